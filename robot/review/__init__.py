"""Looks at each log as a whole, with its partners as witnesses, and proposes repairs to the judges."""

from robot.review.items import review
from robot.review.model import Clue, Effect, Item, Refused

__all__ = ["Clue", "Effect", "Item", "Refused", "review"]

"""The review in words, and as review.csv."""

import csv
import io
from collections.abc import Iterable

from robot.reports.csv_files import as_text
from robot.review import Item
from robot.rules.schema import Contest
from robot.wording import Wording, printable


def evidence(words: Wording, contest: Contest, item: Item) -> str:
    values = {name: printable(value) if isinstance(value, str) else value for name, value in item.values.items()}
    return words.say(f"review.{item.code}", **values)


def item_text(words: Wording, contest: Contest, item: Item) -> str:
    """The whole item as one paragraph."""
    return ": ".join(filter(None, (printable(item.call), evidence(words, contest, item))))


def review_csv(items: Iterable[Item], words: Wording, contest: Contest) -> str:
    rows = [("call", "code", "key", "evidence")]
    rows += [(item.call, item.code, item.key, evidence(words, contest, item)) for item in items]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([map(as_text, row) for row in rows])
    return text.getvalue()

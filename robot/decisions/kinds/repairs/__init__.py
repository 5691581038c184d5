"""Decisions that mend a log without touching it."""

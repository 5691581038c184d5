"""Dates as mail headers, IMAP and mbox files write them."""

from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

_MAX_LENGTH = 200
# Nearer to the ends of the calendar, a change of zone overflows.
_YEARS = range(1900, 9000)


def parse_date(text: str) -> datetime | None:
    """An aware time, taken as UTC where no zone is given."""
    try:
        moment = parsedate_to_datetime(text.strip()[:_MAX_LENGTH])
    except (ValueError, OverflowError, IndexError, TypeError):
        return None
    if moment.year not in _YEARS:
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)

"""Log times as whole minutes since 1970, which compare and subtract fast."""

import re
from datetime import UTC, date, datetime, timedelta

MINUTES_A_DAY = 24 * 60
ANOTHER_YEAR = 300 * MINUTES_A_DAY  # a log so far from a contest is of another edition
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def to_minute(moment: datetime) -> int:
    return (moment - _EPOCH) // timedelta(minutes=1)


def from_minute(minute: int) -> datetime:
    return _EPOCH + timedelta(minutes=minute)


def utc_text(moment: datetime) -> str:
    """A moment that is already in UTC, as the command line shows it."""
    return f"{moment:%Y-%m-%d %H:%M} UTC"


def typed_date(text: str) -> date | None:
    """A date as a person types it, year first or day first; with a time of day, a datetime."""
    text = re.sub(r"\s*(?:г(?:ода)?|р(?:оку)?|UTC)\b\.?", "", text).strip()
    if found := re.match(r"(\d\d?)\.(\d\d?)\.(\d{4}|\d\d)\b", text):
        text = (
            f"{found[3] if len(found[3]) == 4 else '20' + found[3]}-{found[2]:0>2}-{found[1]:0>2}{text[found.end() :]}"
        )
    try:
        return date.fromisoformat(text) if len(text) <= 10 else datetime.fromisoformat(text)
    except ValueError:
        return None

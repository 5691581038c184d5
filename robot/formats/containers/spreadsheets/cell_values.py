"""A typed cell as the text that its author meant, in one spelling whatever the spreadsheet's language."""

import re
from collections.abc import Mapping
from datetime import date, timedelta

_SECONDS_A_DAY = 86_400
_LAST_DAY = 100_000
_FIRST_DAY_OF_LOGS = 10_000  # a smaller number with a date's format is a time
_LITERALS = re.compile(r'"[^"]*"|\[(?![hms]+\])[^\]]*\]|[\\_*].|general', re.IGNORECASE)
_DATE_OR_TIME = re.compile(r"[dmyhs]", re.IGNORECASE)
_DURATION = re.compile(r"PT([0-9]{1,9})H([0-9]{1,2})M([0-9.]{1,12})S")


def excel_number(value: float, number_format: str, from_1904: bool) -> str:
    code = _LITERALS.sub("", number_format.partition(";")[0])
    if _DATE_OR_TIME.search(code) and 0 <= value < _LAST_DAY and not _is_typed_time(value):
        days, seconds = divmod(round(value * _SECONDS_A_DAY), _SECONDS_A_DAY)
        if days < _FIRST_DAY_OF_LOGS:
            return _clock(seconds)
        day = (date(1904, 1, 1) if from_1904 else date(1899, 12, 30)) + timedelta(days)
        return f"{day} {_clock(seconds)}" if seconds else str(day)
    if not value.is_integer():
        return f"{value:.12g}"
    if "#,##" in code:
        return f"{int(value):,}".replace(",", " ")  # `599 001`, typed where a space parts thousands
    return str(int(value)).zfill(code.partition(".")[0].count("0"))


def _is_typed_time(value: float) -> bool:
    """1602 typed into a cell that is formatted for times."""
    return value.is_integer() and 1 < value < _FIRST_DAY_OF_LOGS


def odf_value(about: Mapping[str, str], shown: str) -> str:
    """`about` has the cell's attributes. A number is taken as shown, with its leading zeros."""
    if moment := about.get("date-value"):
        day, _, time = moment.partition("T")
        if day < "1970":
            return time[:5] or shown
        return f"{day} {time[:5]}" if time.strip("0:.") else day
    if found := _DURATION.fullmatch(about.get("time-value", "")):
        seconds = int(found[1]) * 3600 + int(found[2]) * 60 + round(float(found[3]))
        return excel_number(seconds / _SECONDS_A_DAY, "h", from_1904=False)
    return shown if shown.strip("#") else about.get("value", "")


def _clock(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}"

"""The band that a PBand line names, however it is worded."""

import re

from robot.formats.words.fields import FREQUENCIES
from robot.radio.bands import band_named

_FIGURE = re.compile(r"([0-9]+(?:[.,][0-9]+)?)[\s-]*([^\W\d_]*)")
# How the name of each unit begins, in English, Russian and Ukrainian. The first that fits counts.
_UNITS = {
    "MHZ": ("MH", "МГ", "MEG", "МЕГ", "MC", "МH"),
    "GHZ": ("G", "Г"),
    "KHZ": ("KH", "КГ"),
    "CM": ("CM", "СМ", "CМ", "СM", "CENT", "САНТ"),
    "MM": ("MM", "ММ"),
    "M": ("M", "М"),
}
_NICKNAMES = {"VHF": "144", "ДВОЙКА": "144", "ДВІЙКА": "144", "UHF": "432", "СЕМИДЕСЯТКА": "432"}


def band_in_words(text: str) -> str:
    """As in `144 MHz (2m)`, `2 метра` or `144-146`; empty if the text names no band, or several."""
    text = text[:200].upper()
    if (frequency := FREQUENCIES[text.replace(" ", "")]) and frequency.band:
        return frequency.band
    bands = {_band(number, word) for number, word in _FIGURE.findall(text)} - {""}
    if not any(map(str.isdigit, text)):
        bands = {_NICKNAMES[word] for word in re.findall(r"\w+", text) if word in _NICKNAMES}
    return bands.pop() if len(bands) == 1 else ""


def _band(number: str, word: str) -> str:
    if word.startswith(("W", "ВТ", "ВАТ")):
        return ""  # the power
    unit = next((unit for unit, beginnings in _UNITS.items() if word.startswith(beginnings)), "")
    if band := band_named(number + unit):
        return band
    if unit in ("CM", "MM") or (not unit and len(number) < 3):
        return ""
    frequency = FREQUENCIES[f"{float(number.replace(',', '.')) * 1000:.0f}MHZ" if unit == "GHZ" else number]
    return frequency.band if frequency else ""

"""Modes, under one name each."""

import re

from robot.radio.calls import fold

# The two ends of an EDI cross-mode QSO both log it as this.
CROSS_MODE = "CW/SSB"

_SPELLINGS = {
    "CW": ("CW", "A1A", "A1", "A2A", "ТЛГ", "ТГ", "ТЕЛЕГРАФ", "ТЭЛЕГРАФ", "TLG", "MORSE", "МОРЗЕ", "TELEGRAPHY", "ЦВ"),
    "SSB": (
        *("SSB", "PH", "USB", "LSB", "PHONE", "PHO", "FONE", "VOICE", "J3E", "A3J", "R3E", "H3E", "TLF"),
        *("ТЛФ", "ТФ", "ТЕЛЕФОН", "ТЭЛЕФОН", "ОБП", "ВБП", "НБП", "ССБ"),
    ),
    "FM": ("FM", "NFM", "WFM", "NBFM", "F3E", "G3E", "F3", "ЧМ", "ФМ"),
    "AM": ("AM", "A3E"),
    "DIGI": (
        *("DIGI", "DG", "RY", "RTTY", "DIG", "DIGITAL", "DATA", "MGM", "FT8", "FT4", "MFSK", "SSTV", "ATV"),
        *("PM", "PS", "PK", "PSK", "PSK31", "PSK63", "PSK125", "BPSK", "BPSK31", "BPSK63", "BPSK125"),
        *("FSK", "AFSK", "PKT", "QPSK", "F1B", "J2B", "G1B", "J2D", "ЦИФРА", "РТТИ", "JT65", "Q65", "MSK144"),
    ),
}
MODES = tuple(_SPELLINGS)
CABRILLO_MODE = {"CW": "CW", "SSB": "PH", "FM": "FM", "AM": "PH", "DIGI": "DG", CROSS_MODE: "PH", "": "PH"}
_BY_SPELLING = {fold(spelling): mode for mode, spellings in _SPELLINGS.items() for spelling in spellings}
# What a radio's display adds to a mode: the sideband, reversal, or the filter's width.
_VARIANT = re.compile(r"(CW|RTTY|FSK|PSK|FM|AM|SSB)(?:R|REV|REVERSE|[UL]|[UL]SB|N|NAR|W|NR|RN)|[ULRN](CW)")
# A voice mode with the radio's data input switched on.
_DATA = re.compile(r"(?:[UL]SB|FM)(?:D[1-3]?|DATA|DIG)|(?:DATA|PKT|DIGI?|D)(?:[UL]SB|FM)|(?:DATA|PKT|DIGI?)[ULR]")
_PUNCTUATION = re.compile(r"[-–_.() ]|/(?=.$)")


def mode_named(text: str) -> str:
    """One of MODES, or empty if the text names no mode."""
    name = _PUNCTUATION.sub("", fold(text).strip())
    if found := _VARIANT.fullmatch(name):
        name = found[1] or found[2]
    return "DIGI" if _DATA.fullmatch(name) else _BY_SPELLING.get(name, "")

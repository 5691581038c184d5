"""Modes, under one name each."""

from robot.radio.calls import fold

# The two ends of an EDI cross-mode QSO both log it as this.
CROSS_MODE = "CW/SSB"

_SPELLINGS = {
    "CW": ("CW", "A1A", "ТЛГ", "ТЕЛЕГРАФ"),
    "SSB": ("SSB", "PH", "USB", "LSB", "PHONE", "FONE", "J3E", "ТЛФ", "ТЕЛЕФОН", "ОБП"),
    "FM": ("FM", "NFM", "F3E", "ЧМ"),
    "AM": ("AM",),
    "DIGI": (
        *("DIGI", "DG", "RY", "RTTY", "DIG", "DIGITAL", "DATA", "MGM", "FT8", "FT4", "MFSK", "SSTV", "ATV"),
        *("PM", "PS", "PK", "PSK", "PSK31", "PSK63", "PSK125", "BPSK", "BPSK31", "BPSK63", "BPSK125"),
    ),
}
MODES = tuple(_SPELLINGS)
CABRILLO_MODE = {"CW": "CW", "SSB": "PH", "FM": "FM", "AM": "PH", "DIGI": "DG", CROSS_MODE: "PH", "": "PH"}
_BY_SPELLING = {fold(spelling): mode for mode, spellings in _SPELLINGS.items() for spelling in spellings}


def mode_named(text: str) -> str:
    """One of MODES, or empty if the text names no mode."""
    return _BY_SPELLING.get(fold(text).replace("-", "").strip(), "")

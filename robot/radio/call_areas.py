"""The zones of call areas, which the short edition of the country table leaves out.

The facts are those of the full cty.dat by Jim Reisert, AD1C (country-files.com, MIT licence), of 2 May 2023.
"""

import re
from typing import NamedTuple

CANADA, ASIATIC_RUSSIA, LORD_HOWE, AUSTRALIA, UNITED_STATES, CHINA, INDONESIA = 1, 15, 147, 150, 291, 318, 327

# Prefixes that the short edition gives to a neighbour.
OMITTED_PREFIXES = {LORD_HOWE: ("AX9L", "VI9L", "VK9L", "VK9ZL", "VZ9L")}

_RUSSIAN = "[RU][A-Z]?"
_RUSSIAN_MAINLAND = f"(?!RI){_RUSSIAN}"  # RI is for islands, whose letters mostly name no oblast
_AMERICAN = "[AKNW][A-OQ-Z]?"  # after P, a digit names an island
_CANADIAN = "(?:C[FGJK]|V[ABCEGX]|X[LM])"
_CHINESE = "(?:3[H-U]|B[A-Z]?|XS)"
_INDONESIAN = "(?:[78][A-I]|Y[B-H])"

# For each DXCC entity: how a call begins, its CQ zone and its ITU zone. The first that fits counts.
_AREAS = {
    UNITED_STATES: (
        (_AMERICAN + "[05]", 4, 7),
        (_AMERICAN + "[67]", 3, 6),
        (_AMERICAN + "[89]", 4, 8),
    ),
    CANADA: (
        (_CANADIAN + "3", 4, 4),
        (_CANADIAN + "[45]", 4, 3),
        (_CANADIAN + "6", 4, 2),
        (_CANADIAN + "7", 3, 2),
        (_CANADIAN + "8", 1, 3),
    ),
    ASIATIC_RUSSIA: (
        (_RUSSIAN_MAINLAND + "[89][JK]|RI9K", 17, 20),
        (_RUSSIAN_MAINLAND + "(?:9[HOUYZ]|0W)", 18, 31),
        (_RUSSIAN + "0[ABH]", 18, 32),
        (_RUSSIAN_MAINLAND + "0[ORSUV]", 18, 32),
        (_RUSSIAN + "0[CFL]", 19, 34),
        (_RUSSIAN_MAINLAND + "0[EMN]", 19, 34),
        (_RUSSIAN + "0I", 19, 24),
        (_RUSSIAN + "0K", 19, 25),
        (_RUSSIAN + "0Q", 19, 23),
        (_RUSSIAN + "0[XZ]", 19, 35),
        (_RUSSIAN_MAINLAND + "0Y", 23, 32),
        (_RUSSIAN + "0", 19, 33),
    ),
    AUSTRALIA: (
        ("[A-Z]{2}6", 29, 58),
        ("[A-Z]{2}8", 29, 55),
    ),
    CHINA: (
        (_CHINESE + "2[A-P]", 24, 33),
        (_CHINESE + "3[G-L]", 23, 33),
        (_CHINESE + "(?:6[Q-X]|7[A-HQ-X]|8[A-X]|9[A-F])", 24, 43),
        (_CHINESE + "(?:9[S-X]|0)", 23, 42),
        (_CHINESE + "9", 23, 43),
    ),
    # That edition has all of area 9 in ITU zone 51. Later ones keep there only calls with these letters, in the east.
    INDONESIA: ((_INDONESIAN + "9[RU-Y]", 28, 51),),
}


class Area(NamedTuple):
    prefix: str
    cq_zone: int
    itu_zone: int


def area_of(dxcc: int, call: str) -> Area | None:
    for start, cq_zone, itu_zone in _AREAS.get(dxcc, ()):
        if found := re.match(start, call):
            return Area(found[0], cq_zone, itu_zone)
    return None

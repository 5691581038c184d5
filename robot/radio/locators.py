"""Maidenhead locators and the distance between them."""

import math
import re
from functools import lru_cache

IARU_KM_PER_DEGREE = 111.2
_LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}(?:[A-X]{2})?")
_COORDINATES = re.compile(r"([0-9]{1,2})([NS])([0-9]{1,3})([EOW])")


def is_locator(text: str) -> bool:
    return _LOCATOR.fullmatch(text) is not None


def coordinates(text: str) -> tuple[int, int] | None:
    """Latitude and longitude from whole degrees such as 57N85O. East is O or E; south and west are negative."""
    found = _COORDINATES.fullmatch(text)
    if not found or int(found[1]) > 90 or int(found[3]) > 180:
        return None
    return int(found[1]) * (-1 if found[2] == "S" else 1), int(found[3]) * (-1 if found[4] == "W" else 1)


@lru_cache(maxsize=1 << 15)
def centre(locator: str) -> tuple[float, float]:
    """Latitude and longitude of the middle of a four- or six-character locator."""
    east, north = (ord(letter) - ord("A") for letter in locator[:2])
    latitude, longitude = north * 10 - 90 + int(locator[3]), east * 20 - 180 + int(locator[2]) * 2
    if len(locator) == 4:
        return latitude + 0.5, longitude + 1
    east, north = (ord(letter) - ord("A") for letter in locator[4:6])
    return latitude + (north + 0.5) / 24, longitude + (east + 0.5) / 12


def distance_km(one: str, other: str, km_per_degree: float = IARU_KM_PER_DEGREE) -> float:
    (lat1, lon1), (lat2, lon2) = centre(one), centre(other)
    north, east = math.sin(math.radians(lat2 - lat1) / 2), math.sin(math.radians(lon2 - lon1) / 2)
    haversine = north**2 + math.cos(math.radians(lat1)) * math.cos(math.radians(lat2)) * east**2
    # Rounded so that an exact 139 km does not come out as 138.999...
    return round(math.degrees(2 * math.asin(math.sqrt(min(haversine, 1)))) * km_per_degree, 6)

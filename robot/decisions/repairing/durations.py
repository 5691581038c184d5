"""A shift of time as judges type it: `-3 ч`, `+7 минут`, `на час назад`, `-1:30`."""

import re

from robot.decisions.orders import OrderError
from robot.radio.minutes import MINUTES_A_DAY

_LONGEST = 100 * 366 * MINUTES_A_DAY  # a logger without a clock may date everything 1970
_TOKEN = re.compile(r"[0-9]{1,9}(?:[.,][0-9]{1,2})?|[^\W\d_]+|[^\s.,'’]")
_BACK = re.compile(r"[-−–—]|минус|мінус|minus|назад|раньше|раніше|back\w*|earlier|спеш\w+|поспіша\w+|fast")
_FORWARD = re.compile(r"\+|плюс|plus|вперед|уперед|позже|позднее|пізніше|forwards?|later|отста\w+|відста\w+|slow")
_FILLER = re.compile(r"на|и|і|та|by|and|an?|часы|годинник|clock|is")
_UNITS = {
    re.compile(r"м|мин|минут\w*|хв|хвилин\w*|m|mins?|minutes?"): 1,
    re.compile(r"ч|час|часа|часов|годин\w*|h|hrs?|hours?"): 60,
    re.compile(r"д|дн|день|дня|дней|дні|днів|сут|сутки|суток|доб[ауи]|діб|d|days?"): MINUTES_A_DAY,
    re.compile(r"недел\w+|тиж\w+|weeks?"): 7 * MINUTES_A_DAY,
}
_NUMBERS = {
    **dict.fromkeys(("один", "одну", "одна", "одни", "one"), 1.0),
    **dict.fromkeys(("два", "две", "дві", "двое", "two"), 2.0),
    **dict.fromkeys(("три", "трое", "three"), 3.0),
    **dict.fromkeys(("четыре", "чотири", "four"), 4.0),
    **dict.fromkeys(("пол", "пів", "half"), 0.5),
    **dict.fromkeys(("полтора", "півтори"), 1.5),
}


def minutes_typed(typed: str, language: str) -> int:
    """The minutes to add. A bare number is minutes; a shift with no direction is refused, not guessed."""
    text = re.sub(r"\b(пол|пів)(?=час|годин)", r"\1 ", typed[:200].lower().replace("ё", "е"))
    if language == "uk":
        text = re.sub(r"(?<![^\W\d])год\b", "годин", text)  # in Russian it is a year
    text = re.sub(r"([0-9]):([0-5][0-9])(?![0-9])\s*(?:ч|час\w*|годин\w*|h|hours?)?", r"\1 h \2 min ", text)
    directions: list[int] = []
    total, count, last_unit = 0.0, None, 0
    for token in _TOKEN.findall(text):
        unit = next((minutes for name, minutes in _UNITS.items() if name.fullmatch(token)), 0)
        if _BACK.fullmatch(token) or _FORWARD.fullmatch(token):
            directions.append(-1 if _BACK.fullmatch(token) else 1)
        elif unit:
            total, count, last_unit = total + unit * (1 if count is None else count), None, unit
        elif count is None and (token in _NUMBERS or token[0] in "0123456789"):
            count = _NUMBERS.get(token) or float(token.replace(",", "."))
        elif not _FILLER.fullmatch(token):
            raise OrderError("repairs.time", value=typed)
    total += count or 0
    is_unit_unclear = count is not None and last_unit > 60
    if is_unit_unclear or total != int(total) or not 0 < total <= _LONGEST:
        raise OrderError("repairs.time", value=typed)
    if len(set(directions)) != 1:
        raise OrderError("repairs.direction", value=typed)
    return directions[0] * int(total)

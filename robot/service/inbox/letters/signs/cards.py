"""Tells a greeting card from a photographed log."""

import re

from robot.radio.calls import station_of
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.inbox.letters.courtesy import is_courtesy, is_polite
from robot.service.inbox.letters.mentions import ordinary_call_in, stations_in
from robot.service.register.files import logs_of
from robot.service.register.versions import standing, versions_of

_MOST_STATIONS = 50
_FESTIVE = re.compile(
    r"\b(?:поздравл|наступающ|нов(?:ым|ого|ом) год|новогодн|рождеств|праздник|открытк|прийдешн|нов(?:им|ого|ому) ро[кц]"
    r"|новорічн|різдв|свят(?:ом|ами)\b|листівк|new year|christmas|xmas|season.s greetings|happy holidays|hny\b)",
    re.IGNORECASE,
)
_BRINGS_A_LOG = re.compile(
    r"(?<![^\W\d_])(?:отч[её]т|звіт|лог[иа]?\b|logs?(?![a-z])|журнал|qso|связ(?:и|ей)\b|зв.?язк|от руки|від руки"
    r"|otch[eyo]+t|zvit|handwrit|(?:страниц|сторін|лист|page)\w* ?\d)",
    re.IGNORECASE,
)


def is_festive(text: str) -> bool:
    return bool(_FESTIVE.search(text)) and not _BRINGS_A_LOG.search(text)


def is_card(robot: Robot, contest: Contest, labels: str, body: str, sender: str, expected: list[str]) -> bool:
    """`labels` are the subject and the files' names; `sender` is the name and address in From."""
    everything = f"{labels}\n{body}"
    is_greeting = is_courtesy(body, [*expected, *stations_in(body)])
    if is_festive(everything):
        telling = labels if is_greeting else f"{everything}\n{sender}"
        if _names_station_without_log(robot, contest, telling):
            return False
    elif _BRINGS_A_LOG.search(everything) or ordinary_call_in(labels) or not (is_greeting and is_polite(body)):
        return False
    # One who sends a page with a bare "good day" is known by the log that the contest still lacks.
    return not _is_awaited(robot, contest, set(stations_in(f"{body}\n{sender}")))


def _names_station_without_log(robot: Robot, contest: Contest, text: str) -> bool:
    stations = [station for station in stations_in(text)[:_MOST_STATIONS] if ordinary_call_in(station)]
    return any(not standing(versions_of(robot.store, contest, station)) for station in stations)


def _is_awaited(robot: Robot, contest: Contest, stations: set[str]) -> bool:
    entries = standing(versions_of(robot.store, contest)) if stations else {}
    absent = stations - set(entries)
    for parts in entries.values() if absent else ():
        for log in logs_of(robot.store, parts):
            if any(station_of(qso.worked) in absent for qso in log.qsos):
                return True
    return False

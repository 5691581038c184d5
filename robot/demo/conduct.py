"""Keeps invented stations within a contest's rules on repeats and its limits, whomever those are for."""

import math
from collections import defaultdict

from msgspec import Struct

from robot.rules.schema import Contest
from robot.rules.terms import tour_length
from robot.rules.timetable import Timetable

_LEAST_GAP = 10  # minutes between two stations' QSOs on different bands


class _Operator(Struct):
    began: int
    channel: tuple[str, str]
    arrived: int  # on that band and mode


class Conduct:
    def __init__(self, contest: Contest) -> None:
        self._contest, self._timetable = contest, Timetable(contest)
        repeats = contest.repeats
        self._gap = max(_LEAST_GAP, repeats.min_gap_minutes)
        self._apart = math.inf if contest.periods else max(tour_length(contest), repeats.after_minutes or 0)
        self._least_stay = self._stay_within_limits()
        self._longest = min((limit.operating_minutes or math.inf for limit in contest.limits), default=math.inf)
        self._last_met: dict[tuple[object, ...], int] = {}
        self._operators: dict[str, _Operator] = {}
        self._worked: dict[str, list[str]] = defaultdict(list)

    def admit(self, one: str, other: str, minute: int, band: str, mode: str) -> bool:
        """Whether the two may make this QSO, which is then noted. QSOs must come in time order."""
        pair = (one, other) if one < other else (other, one)
        slot = (*pair, self._slot(minute, band, mode))
        for key, least in ((slot, self._apart), (pair, self._gap)):
            if key in self._last_met and minute - self._last_met[key] < least:
                return False
        if not (self._is_free(one, other, minute, (band, mode)) and self._is_free(other, one, minute, (band, mode))):
            return False
        self._last_met[slot] = self._last_met[pair] = minute
        for call, worked in (pair, pair[::-1]):
            operator = self._operators.setdefault(call, _Operator(minute, (band, mode), minute))
            if operator.channel != (band, mode):
                operator.channel, operator.arrived = (band, mode), minute
            self._worked[call].append(worked)
        return True

    def _slot(self, minute: int, band: str, mode: str) -> object:
        per = self._contest.repeats.per
        if not self._contest.periods:
            return band if "band" in per else ""
        window = self._timetable.window_of(minute, band, mode)
        scopes = {"band": band, "mode": mode, "period": window.name, "tour": window.tour_at(minute)}
        return tuple(scopes[scope] for scope in per)

    def _is_free(self, call: str, worked: str, minute: int, channel: tuple[str, str]) -> bool:
        operator, between = self._operators.get(call), self._contest.repeats.gap_lifted_by_qsos
        if operator is None:
            return True
        if minute - operator.began >= self._longest or (between and worked in self._worked[call][-between:]):
            return False
        return channel == operator.channel or minute - operator.arrived >= self._least_stay

    def _stay_within_limits(self) -> float:
        """Minutes on a band and mode that keep to every least time, and to every limit for an hour or a period."""
        spans = {"hour": 60, "period": max(len(window.minutes) for window in self._timetable.windows)}
        stays: list[float] = [limit.min_minutes or 0 for limit in self._contest.limits]
        for limit in self._contest.limits:
            if limit.per in spans:
                stays.append(spans[limit.per] / limit.at_most if limit.at_most else math.inf)
        return max(stays, default=0)

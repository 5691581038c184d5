"""Which column is the date, the time, the frequency, the mode and the calls, by what each holds down the log."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise, zip_longest

from robot.formats.cabrillo.tables.cells import (
    BAND_CELLS,
    DATE_CELLS,
    TIME_CELLS,
    band_taken_for_date,
    is_blank,
)
from robot.formats.cabrillo.tables.headings import SIDES, Label
from robot.formats.words.calls import LOOKS, SURE_CALLS, Look
from robot.formats.words.fields import FOLDED, FREQUENCIES, MODES
from robot.radio.calls import home_call

MINUTES_ALONE = re.compile(r"[-:.]?([0-5]?[0-9])")
_MOST = 0.6  # of a column's filled cells
_ROW_NUMBER = re.compile(r"[№#]? ?([0-9]{1,5})[.):]?")
_REPORT = re.compile(r"[3-5][5-9]9?|5NN")
_SERIAL = re.compile(r"0[0-9]{2}")
_NOT_THE_HEAD: tuple[Label, ...] = (*SIDES, "report", "field", "points", "remark")


def is_row_number(cell: str) -> bool:
    return _ROW_NUMBER.fullmatch(cell) is not None


def is_call_cell(cell: str) -> bool:
    return " " not in cell and LOOKS[FOLDED[cell]] >= Look.MISCOPY and FOLDED[cell].isascii()


def is_frequency_cell(cell: str) -> bool:
    """A slip may put a frequency outside every band."""
    return bool(BAND_CELLS[cell]) or (cell.isdecimal() and 4 <= len(cell) <= 5)


class Survey:
    """`roles` has the column of each of: number, date, time, minute, frequency, band, mode, own, worked."""

    def __init__(self, rows: Sequence[Sequence[str]], labels: Sequence[Label], log_call: str) -> None:
        columns = zip_longest(*rows, fillvalue="")
        self.filled = [[cell for cell in column if not is_blank(cell)] for column in columns]
        self.labels: list[Label] = [*labels[: len(self.filled)]]
        while len(self.labels) < len(self.filled):
            self.labels.append(self.labels[-1] if self.labels and self.labels[-1] in SIDES else "")
        self.roles: dict[str, int] = {}
        self._rows = len(rows)
        self._find_calls(log_call)
        if "worked" in self.roles:
            self._first_call = min(self.roles.values())
            self._find_number()
            self._take("mode", lambda cell: MODES[cell], lambda place: -place / 1000)
            self._take("date", DATE_CELLS.__getitem__, self._date_merit)
            self._take("time", self._is_time, self._time_merit)
            self._find_minutes()
            self._take("frequency", is_frequency_cell, self._frequency_merit)
            self._find_band()

    def has_hours_once(self, place: int) -> bool:
        """Whether a column gives a whole time and then mostly minutes. Around midnight they may be 0005 as a number."""
        cells = self.filled[place]
        first = TIME_CELLS[cells[0]] if cells else ""
        return first[:2] not in ("", "00", "23") and self.share(place, MINUTES_ALONE.fullmatch) >= 0.5

    def free(self) -> list[int]:
        """The columns that hold something and have no role."""
        return [place for place, cells in enumerate(self.filled) if cells and place not in self.roles.values()]

    def share(self, place: int, fits: Callable[[str], object]) -> float:
        cells = self.filled[place]
        return sum(map(bool, map(fits, cells))) / len(cells) if cells else 0.0

    def _find_calls(self, log_call: str) -> None:
        places = [
            place
            for place in self.free()
            if self.labels[place] != "remark"
            and 2 * len(self.filled[place]) > self._rows
            and self.share(place, is_call_cell if self.labels[place] == "call" else SURE_CALLS.__getitem__) >= 0.5
        ]
        places = [place for place in places if self.labels[place] == "call"] if self._names_calls(places) else places
        home = home_call(log_call)
        own = [place for place in places if self.share(place, lambda cell: home_call(FOLDED[cell]) == home) >= _MOST]
        others = [place for place in places if place not in own]
        if own:
            self.roles["own"] = own[0]
        elif len(others) > 1 and not (others[0] and self.share(others[0] - 1, _REPORT.fullmatch) >= _MOST):
            # The call that never changes; in a listener's log, the first station heard.
            steady = [place for place in others if len(set(self.filled[place])) == 1]
            self.roles["own"] = (steady or others)[0]
            others.remove(self.roles["own"])
        # RAEM and the like have no call's shape.
        others = others or [place for place in self.free() if own and self.share(place, is_call_cell) >= _MOST]
        if others:
            self.roles["worked"] = others[0]

    def _names_calls(self, places: list[int]) -> bool:
        """Whether headings tell the calls from an exchange that holds something like one."""
        labels = [self.labels[place] for place in places]
        return "call" in labels and any(label in SIDES for label in labels)

    def _find_number(self) -> None:
        place = next(iter(self.free()), None)
        if place is None or place > self._first_call or self.labels[place] not in ("", "number"):
            return
        numbers = [int(found[1]) for cell in self.filled[place] if (found := _ROW_NUMBER.fullmatch(cell))]
        steps = sum(abs(later - earlier) == 1 for earlier, later in pairwise(numbers))
        counts = numbers == [1] or (2 * steps >= len(numbers) > 1 and min(numbers) < 100)
        if counts or self.labels[place] == "number":
            self.roles["number"] = place

    def _take(self, role: Label, fits: Callable[[str], object], merit: Callable[[int], float]) -> None:
        places = self.free()
        if role == "time" and "date" in self.roles and len(self.filled[self.roles["date"]][0]) > 10:
            places.append(self.roles["date"])  # one cell may hold both
        scores = {}
        for place in places:
            label, share = self.labels[place], self.share(place, fits)
            if label == role and (share or role != "date"):
                scores[place] = 10 + share + merit(place)
            elif share >= _MOST and label not in _NOT_THE_HEAD and (label, role) != ("frequency", "date"):
                scores[place] = share + merit(place)
        if scores and max(scores.values()) > 0:
            self.roles[role] = max(scores, key=scores.__getitem__)

    def _is_time(self, cell: str) -> bool:
        return bool(TIME_CELLS[cell]) and not _SERIAL.fullmatch(cell)

    def _date_merit(self, place: int) -> float:
        """Six digits may be a date, a time or an exchange, but only a date stays the same."""
        cells = self.filled[place]
        could_be_time = self.share(place, lambda cell: len(cell) <= 8 and TIME_CELLS[cell]) >= _MOST
        if could_be_time and (len(set(cells)) > max(1, len(cells) // 3) or not self._has_other_time(place)):
            return -2.0
        return -place / 1000

    def _has_other_time(self, place: int) -> bool:
        return any(other != place and self.share(other, self._is_time) >= _MOST for other in self.free())

    def _time_merit(self, place: int) -> float:
        """1830 may be a frequency and 432 a band, but only a time keeps rising, and it stands by the date."""
        times = [time for cell in self.filled[place] if (time := TIME_CELLS[cell])]
        falls = sum(later < earlier for earlier, later in pairwise(times))
        merit = 0.6 * self.share(place, lambda cell: ":" in cell) + 0.2 * self.share(place, lambda cell: len(cell) > 3)
        merit += 0.5 * (len(set(times)) > 1 and 5 * falls < len(times))
        merit += 0.3 * (abs(place - self.roles.get("date", -9)) <= 1)
        merit += 0.6 * (place < self._first_call)
        merit -= 0.4 * self.share(place, BAND_CELLS.__getitem__)
        merit -= 2.0 * (len(times) > 3 and len(set(times)) == 1 and place == self.roles.get("date"))
        merit -= 1.0 * (2 * len(self.filled[place]) <= self._rows)
        return merit - place / 1000

    def _frequency_merit(self, place: int) -> float:
        """A zone or a serial may spell a band too, but stands among the exchange."""
        if self.share(place, BAND_CELLS.__getitem__) < 0.3:
            return -2.0
        beside = any(abs(place - self.roles.get(role, -9)) == 1 for role in ("mode", "date", "time"))
        if not beside and place > self._first_call and self.share(place, lambda cell: len(cell) > 3) < _MOST:
            return -2.0
        exact = self.share(place, lambda cell: (frequency := FREQUENCIES[BAND_CELLS[cell]]) and frequency.khz)
        return 0.5 * (place < self._first_call) + 0.3 * exact - place / 1000

    def _find_minutes(self) -> None:
        """Under its heading, the time may take two columns."""
        places = [place for place, label in enumerate(self.labels) if label == "time"]
        is_pair = len(places) == 2 and places[0] + 1 == places[1]
        if is_pair and all(self.share(place, lambda cell: len(cell) <= 2) >= _MOST for place in places):
            self.roles["time"], self.roles["minute"] = places

    def _find_band(self) -> None:
        """A logbook may have a column for the band beside that for the frequency."""
        for place in self.free():
            beside = abs(place - self.roles.get("frequency", -9)) == 1 and place < self._first_call
            is_band = self.share(place, lambda cell: BAND_CELLS[cell] or band_taken_for_date(cell)) >= _MOST
            if is_band and (beside or self.labels[place] == "frequency"):
                self.roles["band"] = place
                return

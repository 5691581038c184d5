"""Cabrillo QSO lines and table rows to Qsos: a fast path for regular lines, a careful one for all others."""

from __future__ import annotations

from collections.abc import Sequence
from operator import add
from typing import TYPE_CHECKING

from robot.formats import limits
from robot.formats.cabrillo import columns
from robot.formats.cabrillo.columns import TRANSMITTERS
from robot.formats.cabrillo.qso_head import DITTO, Head, read_head, words_of
from robot.formats.faults import Fault, RefusedError, set_aside, warn
from robot.formats.model import Log, Qso
from robot.formats.words.calls import LOOKS, SURE_CALLS, Look
from robot.formats.words.fields import BLANK, DATES, EXCHANGES, FOLDED, FREQUENCIES, MODES, SURE_TIMES, TIMES, Frequency
from robot.formats.words.grid import NO_MINUTE, batches, joined, split_grid
from robot.formats.writing import date_text, qso_line
from robot.memo import NUMBERS, Memo
from robot.radio.calls import is_call
from robot.radio.minutes import MINUTES_A_DAY

if TYPE_CHECKING:
    from robot.formats.cabrillo.tables.plan import Row
    from robot.formats.cabrillo.tables.table import Table

_HEAD_WORDS = 5  # tag, frequency, mode, date, time
_LINES_SAMPLED = 9
_SLIP_MINUTES = 10  # a row may be so much earlier than the one above, and yet of the same hour
_MOST_TRIED_ALONE = 100  # failures; the search is slow, and junk would fail it on every line
_OF_ORDER = ("qso-bad-frequency", "qso-bad-time")  # what a line in an order of its own seems to have
_SURE_DAYS = Memo[str, int](lambda word: day.minute if (day := DATES[word]) and not day.ambiguous else NO_MINUTE)
_BANDS = Memo[str, str](lambda word: frequency.band if (frequency := FREQUENCIES[word]) else "")
_KHZ = Memo[str, float](lambda word: frequency.khz if (frequency := FREQUENCIES[word]) else 0.0)


class QsoReader:
    """Reads the QSO lines of one log, whose call and format are already known."""

    def __init__(self, log: Log, texts: Sequence[str]) -> None:
        self._log = log
        self._texts = texts
        self._sample = texts[:: len(texts) // _LINES_SAMPLED + 1]
        self._layout = columns.dominant_layout([words for text in self._sample if (words := self._sample_words(text))])
        self._irregular = 0
        self._first_day: int | None = None
        self._table: Table | None = None
        self._left_out: list[tuple[int, str, list[str]]] = []

    def is_in_standard_order(self) -> bool:
        """Whether most lines are a tag, a frequency, a mode, a date, a time and the own call, parted by spaces."""
        standard = 0
        for text in self._sample:
            words = text.split(maxsplit=40)
            if len(words) > 6 and DATES[words[3]] and TIMES[words[4]] is not None and FREQUENCIES[words[1]]:
                # A lone call after the time, if it is not the log's own, is the station worked.
                standard += FOLDED[words[5]] == self._log.call or any(map(SURE_CALLS.__getitem__, words[6:]))
        return self._log.format != "table" and 2 * standard >= len(self._sample)

    def use_table(self, table: Table, numbers: Sequence[int]) -> None:
        """`numbers` are those of the lines that the reader was made for."""
        self._table = table
        step = len(numbers) // _LINES_SAMPLED + 1
        rows = filter(None, map(table.read, numbers[::step], self._sample))
        if words := [self._row_words(row, []) for row in rows]:
            self._layout = columns.dominant_layout(words)

    def read(self, numbers: Sequence[int], texts: Sequence[str]) -> list[Qso]:
        qsos: list[Qso] = []
        for batch in batches(numbers, texts):
            regular = self._read_regular(*batch)
            if all(regular):
                qsos += filter(None, regular)
                continue
            for number, text, qso in zip(*batch, regular, strict=True):
                if found := qso or self._read_carefully(number, text, qsos[-1] if qsos else None):
                    qsos.append(found)
        self._name_left_out()
        return qsos

    def _name_left_out(self) -> None:
        """Once for the log: a column of remarks or points is no fault of each line."""
        if self._left_out:
            number, text, words = self._left_out[0]
            fault = Fault("columns-left-out", value=" ".join(words), lines=str(len(self._left_out)))
            warn(self._log, fault, number, text, severity="info")
            self._left_out = []

    def _read_regular(self, numbers: Sequence[int], texts: Sequence[str]) -> Sequence[Qso | None]:
        """None for each line that departs from the log's layout or leaves any doubt."""
        width, column, transmitter = self._layout
        if self._table or self._log.format == "table" or not 0 < column < width:
            return [None] * len(texts)
        _, frequencies, modes, dates, times, *stations = split_grid(texts, _HEAD_WORDS + width)
        if transmitter and not set(stations.pop()) <= {*TRANSMITTERS, "?"}:
            return [None] * len(texts)
        sent, received = (
            EXCHANGES.column(joined(part)) if part else [""] * len(texts)
            for part in (stations[1:column], stations[column + 1 :])
        )
        minutes = NUMBERS.column(list(map(add, _SURE_DAYS.column(dates), SURE_TIMES.column(times))))
        bands, khz, mode_names = _BANDS.column(frequencies), _KHZ.column(frequencies), MODES.column(modes)
        own, worked = SURE_CALLS.column(stations[0]), SURE_CALLS.column(stations[column])
        qsos = list(
            map(Qso, NUMBERS.column(numbers), texts, minutes, bands, khz, mode_names, own, sent, worked, received)
        )
        if min(minutes) >= 0 and all(map(all, (bands, mode_names, own, worked))):
            return qsos
        return [qso if qso.minute >= 0 and qso.band and qso.mode and qso.own and qso.worked else None for qso in qsos]

    def _sample_words(self, text: str) -> list[str]:
        words = text.split(maxsplit=40)
        if len(words) > 6 and _SURE_DAYS[words[3]] > 0 and SURE_CALLS[words[5]] and not SURE_CALLS[words[6]]:
            return columns.unglued([FOLDED[word] for word in words[_HEAD_WORDS:]], self._log.call)
        try:
            return self._station_words(read_head(words_of(text)), [])
        except Fault:
            return []

    def _read_carefully(self, number: int, text: str, previous: Qso | None) -> Qso | None:
        self._irregular += 1
        if self._irregular > limits.MAX_IRREGULAR_LINES:
            raise RefusedError("too-many-bad-lines", limit=limits.MAX_IRREGULAR_LINES)
        row = self._table.read(number, text) if self._table else None
        try:
            return self._read_line(number, text, row, previous)
        except Fault as fault:
            from robot.formats.cabrillo.tables.table import read_alone

            may_be_reordered = fault.code in _OF_ORDER and not row and len(self._log.unreadable) < _MOST_TRIED_ALONE
            if may_be_reordered and (alone := read_alone(text, self._log.call)):
                return self._read_line(number, text, alone, previous)
            set_aside(self._log, fault, number, text)
            return None

    def _read_line(self, number: int, text: str, row: Row | None, previous: Qso | None) -> Qso:
        guesses: list[Fault] = []
        head = row.head if row else read_head(words_of(text))
        band, khz = self._frequency(head, previous, guesses)
        minute = self._day(head, text, previous, guesses) + self._time(head)
        if row and row.lacks_hour:
            minute += self._hour_above(minute % 60, previous)
        mode = self._mode(head, previous, guesses)
        if row and row.worked_at:
            words = [FOLDED[word] for word in head.rest]
            found: columns.Columns | None = self._placed(words, row.worked_at, text, guesses)
        else:
            words = self._row_words(row, guesses) if row else self._station_words(head, guesses)
            found = columns.split_columns(words, self._layout)
        if not found:
            raise Fault("qso-no-call")
        qso = Qso(number, text, minute, band, khz, mode, *found)
        if row and row.left_out:
            self._left_out.append((number, text, row.left_out))
        for guess in guesses:
            warn(self._log, guess, number, text, "" if self._log.format == "table" else qso_line(qso))
        in_place = (row and row.worked_at) or len(words) == self._layout.width
        if not is_call(qso.worked) or not (SURE_CALLS[qso.worked] or in_place):
            warn(self._log, Fault("qso-odd-call", call=qso.worked), number, text)
        return qso

    def _placed(self, words: list[str], worked_at: int, text: str, guesses: list[Fault]) -> columns.Columns:
        own, sent, received = words[0], words[1:worked_at], words[worked_at + 1 :]
        if own == BLANK:
            own = self._log.call
            if self._log.format != "table" and BLANK not in text:
                guesses.append(Fault("qso-no-own-call"))
        return columns.Columns(own, EXCHANGES[" ".join(sent)], words[worked_at], EXCHANGES[" ".join(received)])

    def _frequency(self, head: Head, previous: Qso | None, guesses: list[Fault]) -> Frequency:
        if frequency := FREQUENCIES[head.frequency]:
            return frequency
        if previous and (head.frequency == DITTO or (not head.frequency and self._table)):
            if not head.frequency:
                guesses.append(Fault("qso-band-assumed", band=previous.band))
            return Frequency(previous.band, previous.khz)
        raise Fault("qso-bad-frequency", value=head.frequency)

    def _mode(self, head: Head, previous: Qso | None, guesses: list[Fault]) -> str:
        if previous and head.mode == DITTO:
            return previous.mode
        if previous and previous.mode and not head.mode and self._log.format == "table":
            guesses.append(Fault("qso-mode-assumed", mode=previous.mode))
            return previous.mode
        if not MODES[head.mode]:
            guesses.append(Fault("qso-mode-unknown", value=head.mode.strip("?")))
        return MODES[head.mode]

    def _time(self, head: Head) -> int:
        time = TIMES[head.time]
        if time is None:
            raise Fault("qso-bad-time", value=head.time if head.time[:1].isdigit() else "")
        return time

    def _hour_above(self, minutes: int, previous: Qso | None) -> int:
        """In minutes since midnight. Minutes that start again belong to the next hour."""
        if previous is None:
            raise Fault("qso-bad-time", value=f"{minutes:02}")
        hour, earlier = divmod(previous.minute % MINUTES_A_DAY, 60)
        return 60 * (hour + (minutes + _SLIP_MINUTES < earlier))

    def _day(self, head: Head, text: str, previous: Qso | None, guesses: list[Fault]) -> int:
        if day := DATES[head.date]:
            if day.ambiguous:
                guesses.append(Fault("qso-date-ambiguous", value=head.date, date=date_text(day.minute)))
            return day.minute
        nearby = previous.minute // MINUTES_A_DAY * MINUTES_A_DAY if previous else self._earliest_written_day()
        if head.date and head.date != DITTO:
            fix = text.strip().replace(head.date, date_text(nearby), 1) if nearby else ""
            raise Fault("qso-bad-date", fix=fix, value=head.date)
        if self._log.format != "table":
            guesses.append(Fault("qso-date-assumed", date=date_text(nearby)) if nearby else Fault("qso-no-date"))
        return nearby

    def _earliest_written_day(self) -> int:
        """The first date in the log; day 0 if it has none."""
        if self._first_day is None:
            words = (word for text in self._texts for word in text.split(maxsplit=4)[:4] if len(word) == 10)
            self._first_day = next((day.minute for word in words if (day := DATES[word])), 0)
        return self._first_day

    def _row_words(self, row: Row, guesses: list[Fault]) -> list[str]:
        own, *others = (FOLDED[word] for word in row.head.rest)
        return self._parted([self._log.call if own == BLANK else own, *others], guesses)

    def _station_words(self, head: Head, guesses: list[Fault]) -> list[str]:
        """The folded words from the own call on, with that call put in where the line has none."""
        call = self._log.call
        words = columns.without_listener([FOLDED[word] for word in head.rest], call)
        if words and words[0].startswith(BLANK):
            words[0] = call
        elif not words or (words[0] != call and (self._log.format == "table" or LOOKS[words[0]] is Look.NUMBER)):
            words.insert(0, call)
            if self._log.format != "table":
                guesses.append(Fault("qso-no-own-call"))
        return self._parted(words, guesses)

    def _parted(self, words: list[str], guesses: list[Fault]) -> list[str]:
        parted = columns.unglued(words, self._log.call)
        if parted != words:
            guesses.append(Fault("qso-glued"))
        return parted

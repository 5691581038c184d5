"""In words, how a line disagrees with the other station's log or with the rules."""

from collections.abc import Iterator

from robot.judging.checking.evidence import call_distance, wrong_fields
from robot.judging.checking.observations import ends_of
from robot.judging.checking.omissions import Omissions
from robot.judging.model import Excuse, Line, Results, Sheet
from robot.radio.minutes import MINUTES_A_DAY, from_minute
from robot.rules.timetable import Timetable
from robot.wording import Wording, printable

_NO_EXCUSE = Excuse()


class Reasons:
    def __init__(self, results: Results) -> None:
        self._sheets, self._contest = results.sheets, results.contest
        self._omissions, self._forgives_unsent = Omissions(results.contest), results.contest.forgives_unsent
        self._timetable = Timetable(results.contest)

    def breach(self, sheet: Sheet, line: Line, words: Wording) -> str:
        """Which period, limit or gap a line is at odds with; empty where its verdict says it all."""
        contest = self._contest
        if line.verdict == "over-limit" and line.limit:
            return words.say("schedule.over-limit", limit=words.say("schedule.limit", it=line.limit))
        if line.verdict == "too-soon" and line.repeats and contest.repeats.gap_lifted_by_qsos:
            minutes = line.minute - line.repeats.minute
            return words.say("schedule.too-few-between", minutes=minutes, qsos=contest.repeats.gap_lifted_by_qsos)
        if not contest.periods:
            return ""
        if line.verdict == "out-of-period" and (minutes_off := self._timetable.break_at(line.minute)):
            first, last = from_minute(minutes_off.start), from_minute(minutes_off[-1])
            return words.say("schedule.in-a-break", first=first, last=last)
        if line.verdict == "out-of-band" and not self._timetable.allows(line.minute, line.band, line.mode):
            names = [window.name for window in self._timetable.open_at(line.minute)]
            return " ".join(words.say("schedule.period-takes", name=it, it=contest.periods[it]) for it in names)
        own = contest.categories[sheet.category].periods if sheet.category in contest.categories else ()
        if line.verdict == "out-of-category" and own and line.period not in own:
            return words.say("schedule.category", category=sheet.category, names=own, periods=contest.periods)
        return ""

    def disagreement(self, line: Line, other: Line, words: Wording) -> str:
        said = [
            *self._own_faults(line, other, words),
            *self.their_faults(line, other, words),
            *self._time_band_and_mode(line, other, words),
        ]
        return " ".join(said)

    def their_faults(self, line: Line, other: Line, words: Wording) -> Iterator[str]:
        call = self._sheets[other.station].call
        if other.worked != line.station or other.cross == "busted-call":
            yield words.say("ubn.their-call-miscopy", call=call, logged=printable(other.qso.worked))
        for index in wrong_fields(line.sent, other.received):
            key = "ubn.own-field" if index in self._excuse(line).fields else "ubn.their-miscopy"
            yield self._difference(key, index, line.sent[index], other.received[index], call, words)
        if fields := self._uncopied(other, line, words):
            yield words.say("ubn.their-uncopied", call=call, fields=fields)
        if fields := self._unsent(other, words):
            yield words.say("ubn.their-unsent", call=call, fields=fields)

    def unpaired_miscopy(self, sheet: Sheet, line: Line, words: Wording) -> str:
        """A listener's miscopy, or one that shows without the other station's line."""
        if sheet.listener:
            return " ".join(self._misheard_calls(line, sheet.heard.get(line, []), words))
        if left_out := self._omissions.left_out(line.received):
            return words.say("ubn.your-uncopied", fields=self._names(left_out, words))
        if (worked := self._sheets.get(line.worked)) is None:
            return ""
        said = [words.say("ubn.no-band-file", call=line.worked, band=line.band)]
        for index in self._omissions.steady:
            known, copy = self._omissions.known_values(worked, index), line.received[index]
            if known and copy not in known:
                said.append(self._difference("ubn.known-from-other-band", index, known[0], copy, worked.call, words))
        return " ".join(said)

    def _misheard_calls(self, line: Line, logged: list[Line], words: Wording) -> Iterator[str]:
        if line.verdict != "busted-call" or not logged:
            return
        true_calls = (logged[0].station, logged[0].worked)
        for end in ends_of(line):
            if end.worked not in true_calls:
                _, call = min((call_distance(end.worked, call), call) for call in true_calls)
                yield words.say("ubn.heard-call-miscopy", logged=printable(end.qso.worked), call=printable(call))

    def _own_faults(self, line: Line, other: Line, words: Wording) -> Iterator[str]:
        call = self._sheets[other.station].call
        if line.worked != other.station or line.cross == "busted-call":
            yield words.say("ubn.your-call-miscopy", logged=printable(line.qso.worked), call=call)
        for index in wrong_fields(other.sent, line.received):
            if index not in self._excuse(other).fields:
                yield self._difference("ubn.your-miscopy", index, other.sent[index], line.received[index], call, words)
        if fields := self._uncopied(line, other, words):
            yield words.say("ubn.your-uncopied", fields=fields)
        if fields := self._unsent(line, words):
            yield words.say("ubn.your-unsent", fields=fields)

    def _time_band_and_mode(self, line: Line, other: Line, words: Wording) -> Iterator[str]:
        rules, call = self._contest.cross_check, self._sheets[other.station].call
        excuse = self._excuse(line)
        ahead = excuse.minutes
        gap = abs(ahead or line.minute - other.minute)
        if gap >= MINUTES_A_DAY - rules.tolerance_minutes:
            yield words.say("ubn.dates-differ")
        elif ahead:
            yield words.say("ubn.own-time", minutes=ahead, call=call)
        elif gap > rules.tolerance_minutes:
            yield words.say("ubn.time-gap", minutes=gap, allowed=rules.tolerance_minutes)
        band, mode = excuse.band or line.band, excuse.mode or line.mode
        if band != other.band:
            yield words.say("ubn.logs-differ", yours=band or "?", theirs=other.band or "?", call=call)
        if mode != other.mode and rules.same_mode:
            yield words.say("ubn.logs-differ", yours=mode or "?", theirs=other.mode or "?", call=call)

    def _excuse(self, line: Line) -> Excuse:
        return self._sheets[line.station].excuses.get(line, _NO_EXCUSE)

    def _uncopied(self, copier: Line, sender: Line, words: Wording) -> str:
        """The fields that neither log has."""
        left_out = self._omissions.left_out(copier.received)
        return self._names([it for it in left_out if not sender.sent[it]], words) if left_out else ""

    def _unsent(self, sender: Line, words: Wording) -> str:
        return "" if self._forgives_unsent else self._names(self._omissions.left_out(sender.sent), words)

    def _names(self, indexes: list[int], words: Wording) -> str:
        if not indexes:
            return ""
        return ", ".join(words.field(self._contest, self._contest.exchange[index]) for index in indexes)

    def _difference(self, key: str, index: int, sent: str, copied: str, call: str, words: Wording) -> str:
        name = self._contest.exchange[index]
        kind = self._contest.fields[name].kind
        is_serial = kind == "serial-or-code" and sent.isdigit()
        field = words.say("terms.field-serial") if is_serial else words.field(self._contest, name)
        width = 3 if kind.startswith("serial") else 0
        return words.say(key, field=field, call=call, sent=_shown(sent, width), copied=_shown(copied, width))


def _shown(value: str, width: int) -> str:
    return value.zfill(width) if value.isdigit() else printable(value) or "—"

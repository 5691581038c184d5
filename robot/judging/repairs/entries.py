"""Entries with the judges' repairs made."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations

from msgspec.structs import asdict, replace

from robot.formats.model import Log
from robot.intake.categories import Declared, likeliest_category
from robot.intake.entry import Entry, is_declared_checklog, make_entry
from robot.intake.siblings import can_be_joined
from robot.judging.model import Ruling
from robot.judging.repairs.binding import Place, covered_files, covered_lines
from robot.judging.repairs.calls import TrueCalls
from robot.judging.repairs.headers import tag_in, with_header
from robot.judging.repairs.model import REPAIRS, RepairedEntry, as_sent, lapsed_repairs, sets_call, sets_header
from robot.judging.repairs.qsos import QsoMender
from robot.radio.calls import fold, home_call
from robot.rules.exchange import reader_for
from robot.rules.schema import Contest


def with_repairs(
    entries: Iterable[Entry], contest: Contest, rulings: Sequence[Ruling]
) -> tuple[list[Entry], dict[str, list[Ruling]]]:
    """The repaired entries, and the rulings that bear on each station, under whichever call they were made."""
    originals = [as_sent(entry) for entry in entries]
    calls = TrueCalls(rulings)
    originals = _joined(originals, calls, contest) if calls else originals
    bearers = Counter(calls.station(entry.call) for entry in originals)
    # Two logs cannot bear one call, and neither may be lost.
    clashing = [ruling for ruling in rulings if sets_call(ruling) and bearers[calls.station(ruling.call)] > 1]
    calls = TrueCalls(ruling for ruling in rulings if ruling not in clashing)
    about: dict[str, list[Ruling]] = defaultdict(list)
    for ruling in rulings:
        about[calls.station(ruling.call)].append(ruling)
    repaired_entries = []
    for original in originals:
        station = calls.station(original.call)
        entry = repaired(original, contest, about[station], calls.call(original.call))
        about[station] = [ruling for ruling in about[station] if ruling not in lapsed_repairs(entry)]
        repaired_entries.append(entry)
    return repaired_entries, about


def _joined(entries: list[Entry], calls: TrueCalls, contest: Contest) -> list[Entry]:
    """Entries that now bear one call become one, unless they overlap. The one that always bore it leads."""
    bearers: dict[str, list[Entry]] = defaultdict(list)
    for entry in sorted(entries, key=lambda it: (calls.station(it.call) != it.station, it.call)):
        bearers[calls.station(entry.call)].append(entry)
    joined = []
    for parts in bearers.values():
        if len(parts) == 1 or not all(can_be_joined(one.logs, other.logs) for one, other in combinations(parts, 2)):
            joined += parts
            continue
        logs = [log for part in parts for log in part.logs]
        whole = _understood_anew(parts[0], logs, contest)
        joined.append(replace(whole, shifts=[shift for part in parts for shift in part.shifts]))
    return joined


def repaired(entry: Entry, contest: Contest, rulings: Sequence[Ruling], call: str) -> Entry:
    """`rulings` are this station's, and `call` its true call. The given entry is never changed."""
    repairs = [ruling for ruling in rulings if ruling.kind in REPAIRS]
    if not repairs:
        return entry
    workshop = _Workshop(entry, contest)
    is_renamed = any(map(sets_call, repairs)) and any(log.call != call for log in entry.logs)
    lapsed = []
    for repair in repairs:
        if sets_call(repair):
            holds = is_renamed
        elif sets_header(repair, contest.exchange):
            holds = workshop.set_header(repair)
        else:
            holds = repair.kind == "rank" or workshop.mend_lines(repair)
        if not holds:
            lapsed.append(repair)
    if is_renamed:
        workshop.set_call(call, [repair for repair in repairs if sets_call(repair)][-1])
    new = _understood_anew(entry, workshop.logs, contest)
    ranks = [repair for repair in repairs if repair.kind == "rank"]
    if ranks and new.checklog:
        new = _ranked(new, ranks[-1].value, contest)
    else:
        lapsed += ranks
    return RepairedEntry(**asdict(new), original=entry, lapsed=lapsed)


class _Workshop:
    """Holds the copies. A repair finds its lines in the logs as they were sent, whatever was mended before it."""

    def __init__(self, entry: Entry, contest: Contest) -> None:
        self._sent, self._contest, self._reader = entry.logs, contest, reader_for(contest)
        self.logs = [replace(log) for log in entry.logs]

    def mend_lines(self, repair: Ruling) -> bool:
        places = covered_lines(self._sent, repair)
        for index in {index for index, _ in places}:
            self._mend(index, repair, repair, places)
            log = self.logs[index]
            if repair.kind == "set" and all((index, qso.line) in places for qso in log.qsos):
                if repair.item == "band" and log.format == "edi":
                    log.band = repair.value
                elif repair.item in self._fields_of_kind("locator"):
                    log.locator = fold(repair.value)
        return bool(places)

    def set_header(self, repair: Ruling) -> bool:
        files = covered_files(self._sent, repair)
        for index in files:
            log = self.logs[index] = with_header(self.logs[index], repair.item, repair.value)
            if log.format == "edi":
                self._follow_edi_header(index, repair)
        return bool(files)

    def set_call(self, call: str, repair: Ruling) -> None:
        for index, log in enumerate(self.logs):
            self._mend(index, replace(repair, item="call", value=call), repair)
            log.operators = [
                replace(person, call=home_call(call)) if home_call(person.call) == home_call(log.call) else person
                for person in log.operators
            ]
            log.call = call

    def _follow_edi_header(self, index: int, repair: Ruling) -> None:
        """Every record of an EDI file takes its band, and most of what it sent, from the header."""
        tag = tag_in(self.logs[index], repair.item)
        items = {
            "PBAND": ["band"],
            "PWWLO": self._fields_of_kind("locator"),
            "PEXCH": self._fields_of_kind("code", "number", "serial-or-code"),
        }
        words = repair.value.split() if tag == "PEXCH" else [repair.value]
        for item, value in zip(items.get(tag, ()), words, strict=False):
            self._mend(index, replace(repair, item=item, value=value), repair)
        if tag == "PBAND":
            self.logs[index].band = repair.value

    def _fields_of_kind(self, *kinds: str) -> list[str]:
        return [name for name in self._contest.exchange if self._contest.fields[name].kind in kinds]

    def _mend(self, index: int, change: Ruling, cause: Ruling, places: set[Place] | None = None) -> None:
        log = self.logs[index]
        mender = QsoMender(self._reader, log.call, log.format == "edi")
        log.qsos, log.unscored = (
            [
                mender.mended(qso, change, cause) if places is None or (index, qso.line) in places else qso
                for qso in qsos
            ]
            for qsos in (log.qsos, log.unscored)
        )


def _understood_anew(entry: Entry, logs: list[Log], contest: Contest) -> Entry:
    # Fitted once already; and the time zone stays as it was read, since a shift counts from there.
    new = make_entry([replace(log, fitted=True) for log in logs], contest)
    by_its_logs = make_entry(entry.logs, contest).checklog
    checklog = new.checklog if entry.checklog == by_its_logs else entry.checklog
    return replace(new, shifts=entry.shifts, read_as_utc=entry.read_as_utc, arrived=entry.arrived, checklog=checklog)


def _ranked(entry: Entry, category: str, contest: Contest) -> Entry:
    ranked = {name: it for name, it in contest.categories.items() if not is_declared_checklog(name, contest)}
    if category not in ranked:
        category = entry.category if entry.category in ranked else likeliest_category(entry.logs, ranked, contest)
    return replace(entry, declared=Declared(category), category=category, checklog=False, check_bands=frozenset())

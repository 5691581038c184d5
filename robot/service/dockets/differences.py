"""How one version of a log differs from another."""

from collections import Counter
from collections.abc import Sequence

from msgspec import Struct

from robot.formats.model import Log, Qso


class Change(Struct, frozen=True):
    is_added: bool  # only the later version has it; otherwise only the earlier
    text: str


class Difference(Struct, frozen=True):
    headers: list[Change]
    qsos: list[Change]  # by time, so that a changed line stands under its former self
    same_qsos: int

    @property
    def added(self) -> int:
        return sum(change.is_added for change in self.qsos)


def difference(earlier: Sequence[Log], later: Sequence[Log]) -> Difference:
    """By what the lines say, so that another spacing or encoding is no difference."""
    bands = {log.band for log in later}
    earlier = [log for log in earlier if log.band in bands or "" in (*bands, log.band)]
    old_qsos, new_qsos = ([qso for log in logs for qso in log.qsos] for logs in (earlier, later))
    gone, come = _only_in(old_qsos, new_qsos), _only_in(new_qsos, old_qsos)
    timed = sorted([*((it.minute, False, it.text) for it in gone), *((it.minute, True, it.text) for it in come)])
    old_headers, new_headers = _headers(earlier), _headers(later)
    headers = [(*it, False) for it in old_headers if it not in new_headers]
    headers += [(*it, True) for it in new_headers if it not in old_headers]
    headers.sort(key=lambda it: (it[0], it[2]))
    return Difference(
        [Change(is_added, f"{tag}: {value}") for tag, value, is_added in headers],
        [Change(is_added, text) for _, is_added, text in timed],
        len(new_qsos) - len(come),
    )


def _headers(logs: Sequence[Log]) -> dict[tuple[str, str], None]:
    return dict.fromkeys((it.tag, " ".join(it.value.split())) for log in logs for it in log.headers if it.value)


def _meaning(qso: Qso) -> tuple[object, ...]:
    return qso.minute, qso.band, qso.khz, qso.mode, qso.sent, qso.worked, qso.received


def _only_in(these: list[Qso], those: list[Qso]) -> list[Qso]:
    unmatched, found = Counter(map(_meaning, those)), []
    for qso in these:
        unmatched[_meaning(qso)] -= 1
        if unmatched[_meaning(qso)] < 0:
            found.append(qso)
    return found

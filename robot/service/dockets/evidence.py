"""What a judge looks at to decide on one version of a served log."""

from functools import lru_cache
from typing import NamedTuple

from robot.formats.model import Log
from robot.formats.rereading import thaw
from robot.service.dockets.differences import Difference, difference
from robot.service.dockets.served import ServedDocket
from robot.service.register.versions import Version
from robot.store.database import Store
from robot.store.rows import StoredFile

_Identity = tuple[int, int | None]  # a receipt, and its transcript


class Evidence(NamedTuple):
    version: Version
    files: list[StoredFile]
    rival: Version | None  # the version that counts instead; or, for that one, the one before it
    difference: Difference | None


def evidence_of(docket: ServedDocket, version: Version) -> Evidence:
    store, sent = docket.robot.store, version.submission
    rivals = [it for it in docket.entries.get(sent.station, ()) if docket.counts(it) and it is not version]
    if docket.counts(version):
        earlier = [it for it in docket.by_station[sent.station] if it.has_log and it.submission.id < sent.id]
        rivals = earlier[-1:]
    has_rival = rivals and version.has_log
    changes = _difference(store, tuple(map(_identity, rivals)), _identity(version)) if has_rival else None
    return Evidence(version, _files(store, _identity(version)), next(iter(rivals), None), changes)


def _identity(version: Version) -> _Identity:
    return version.submission.id, version.transcript


@lru_cache(maxsize=2000)
def _files(store: Store, identity: _Identity) -> list[StoredFile]:
    """What came, and any transcript in force. A file that holds several logs is listed once."""
    found = [file for file in store.files.find(submission=identity[0]) if file.transcript in (None, identity[1])]
    return list({file.blob: file for file in found}.values())


@lru_cache(maxsize=200)
def _difference(store: Store, rivals: tuple[_Identity, ...], own: _Identity) -> Difference | None:
    earlier, later = [log for rival in rivals for log in _as_accepted(store, rival)], _as_accepted(store, own)
    return difference(earlier, later) if earlier and later else None


def _as_accepted(store: Store, identity: _Identity) -> list[Log]:
    files = store.files.find(submission=identity[0], transcript=identity[1], reading__not=None)
    return [thaw(store.content(file.reading), b"") for file in files if file.reading]

"""Writes proposed repairs, commented out, into the results' decisions.toml."""

import hashlib
import re
import textwrap
from collections.abc import Sequence
from pathlib import Path

import tomli_w

from robot.decisions.repairing.proposals import order_for
from robot.folders.decisions.reading import HEADING, STAMP, stamp_of
from robot.folders.decisions.records import FolderRecords
from robot.folders.logs import DECISIONS
from robot.judging.model import Ruling
from robot.rules.toml_file import read_text
from robot.wording import Wording, printable

Proposal = tuple[str, Sequence[Ruling]]  # its evidence and effect, and its repairs
_UNEDITED = ".proposed"  # holds the hash of the file as the robot alone wrote it


def write_proposals(folder: Path, proposals: Sequence[Proposal], records: FolderRecords, words: Wording) -> Path:
    """A file that a judge has edited keeps every word, and only gains the proposals that it lacks."""
    path, seal = folder / DECISIONS, folder / _UNEDITED
    is_edited = path.exists() and not (seal.is_file() and seal.read_bytes() == _hash(path))
    text = before = read_text(path) if is_edited else _preamble(words)
    for explanation, repairs in proposals:
        entries = [_entry(repair, records) for repair in repairs]
        if not all(_bare(entry) in _bare(before) for entry in entries):
            commented = [textwrap.indent(entry, "# ") for entry in entries]
            text = "\n".join([text.rstrip("\n"), "", _comment(explanation), "\n".join(commented)])
    if is_edited and text == before:
        return path
    draft = path.with_name(f".{DECISIONS}.new")
    # As Notepad likes it; but with no mark at the start, at which other readers of TOML balk.
    draft.write_bytes(text.replace("\n", "\r\n").encode("utf-8", "replace"))
    draft.replace(path)
    if not is_edited:
        seal.write_bytes(_hash(path))
    return path


def _preamble(words: Wording) -> str:
    sample = {"kind": "shift", "call": "CALL", "time": "-7 min", "lines": "12-30"}
    entry = _table(sample | {"reason": words.say("repairs.file-reason")})
    return f"{_comment(words.say('repairs.file-about'))}\n{textwrap.indent(entry, '##     ')}"


def _entry(repair: Ruling, records: FolderRecords) -> str:
    order = order_for(repair)
    values = {"kind": order.kind, **order.arguments, STAMP: stamp_of(repair, records)}
    return _table({key: value for key, value in values.items() if value})


def _table(values: dict[str, str]) -> str:
    return f"[[{HEADING}]]\n{tomli_w.dumps(values)}"


def _comment(text: str) -> str:
    return "\n".join(f"## {row}" for row in textwrap.wrap(printable(text, longest=5000), 100))


def _bare(text: str) -> str:
    return re.sub(r"[#\s]+", "", text)


def _hash(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).hexdigest().encode()

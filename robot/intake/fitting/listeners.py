"""A listener's lines, which name two stations and may begin with the listener's own ID."""

import re
from collections.abc import Callable, Iterable

from msgspec.structs import replace

from robot.formats.model import Qso
from robot.formats.words.calls import SURE_CALLS

# The ways to part a call from one of these words.
Unglue = Callable[[list[str]], Iterable[list[str]]]


def heard_pairs(qso: Qso, listener: str, unglue: Unglue) -> list[Qso]:
    """The readings of a line that begin with the first station heard; none if it does so already, or cannot."""
    words = [*qso.sent.split(), qso.worked, *qso.received.split()]
    calls = len(_call_places(words))
    is_own_id = _bare(qso.own) in (_bare(listener), "")
    may_be_id = not SURE_CALLS[qso.own] or _bare(listener).startswith(_bare(qso.own))
    if not is_own_id and not (may_be_id and calls == 2):
        return _first_call_parted(qso)
    if _bare(qso.own + words[0]) == _bare(listener):
        del words[0]  # the rest of an ID that was typed in two words, or SWL after it
    spellings = [words] if calls > 1 else unglue(words)
    return [_pair(qso, spelling) for spelling in spellings if len(_call_places(spelling)) == 2]


def _first_call_parted(qso: Qso) -> list[Qso]:
    if qso.sent in ("-", "/"):
        return [replace(qso, sent="")]
    found = re.fullmatch(r"(.*[A-Z])([3-5][3-9][0-9]*|0[0-9]{2}[A-Z]*)", qso.own)
    return [replace(qso, own=found[1], sent=f"{found[2]} {qso.sent}".strip())] if found and SURE_CALLS[found[1]] else []


def _bare(listener: str) -> str:
    return re.sub(r"SWL|\W|_", "", listener).replace("O", "0")


def _call_places(words: list[str]) -> list[int]:
    return [place for place, word in enumerate(words) if SURE_CALLS[word]]


def _pair(qso: Qso, words: list[str]) -> Qso:
    first, second = _call_places(words)
    before, between, after = words[:first], words[first + 1 : second], words[second + 1 :]
    # Either each number stands before its station's call, or what stands first is the listener's own report.
    sent, received = (before, between) if len(before) >= len(between) and before and not after else (between, after)
    if before and sent is not before:
        sent = [*sent, *before]
    return replace(qso, own=words[first], sent=" ".join(sent), worked=words[second], received=" ".join(received))

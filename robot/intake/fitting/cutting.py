"""Where a line parts into what was sent, the call worked and what was received."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from msgspec.structs import replace

from robot.formats.model import Qso
from robot.formats.words.calls import LOOKS, SURE_CALLS, Look
from robot.intake.fitting.listeners import heard_pairs
from robot.intake.fitting.swaps import are_swapped
from robot.radio.calls import fold, is_call
from robot.rules.exchange import ExchangeReader, is_by_voice
from robot.rules.shapes import GARBLED

# `after` and `before` say where both exchanges stand from the call; `paired` is report, report, serial, serial.
Style = Literal["as-read", "moved", "glued", "after", "before", "paired"]
_TOGETHER = ("after", "before", "paired")

_REGULAR_CALL = re.compile(
    r"(?:[0-9]?[A-Z]{1,3}[0-9]?/)?(?:[A-Z]{1,2}|[2-9][A-Z])[0-9]{1,4}[A-Z]{1,4}(?:/[A-Z]{0,4}[0-9]?)?"
)
_REGULAR_CALLS = re.compile(f"(?:{_REGULAR_CALL.pattern} )*+")
_IRREGULAR_CALL, _OWN_CALL = 25, 50
_CHANGE = 15  # the format's reader is believed where the exchange has no better idea
_HALF_EMPTY = 20
_HOPELESS = 250
_HABIT = 25
_CALL_COSTS = {Look.CALL: 0, Look.MISCOPY: 30, Look.EXCHANGE: 80, Look.NUMBER: 200}
_MOST_WORDS = 16
_LONGEST_WORD = 24
_MOST_VAIN_TRIES = 60  # in one log, so that a file of junk holds up no other mail


class Cut(NamedTuple):
    style: Style
    sent: Sequence[str]
    worked: str
    received: Sequence[str]


def recut(qsos: Sequence[Qso], call: str, listener: bool, reader: ExchangeReader) -> list[Qso]:
    """The lines, each cut where its words fit the exchange best. A line that was cut rightly is the same object."""
    if listener:
        qsos = [_heard_pair(qso, call, reader) for qso in qsos]
    else:
        qsos = [qso if qso.own == call else _own_call_parted(qso, call) for qso in qsos]
    weighed, vain_tries = {}, 0
    odd = reader.odd_among([qso.sent for qso in qsos] + [qso.received for qso in qsos])
    any_hides_a_code = may_hide_a_code(qsos, reader)
    for place, qso in enumerate(qsos):
        is_plain = qso.sent not in odd and qso.received not in odd
        if is_plain and not (any_hides_a_code and may_hide_a_code([qso], reader)):
            continue
        if vain_tries < _MOST_VAIN_TRIES or _is_short_and_faulty(qso, reader) or _has_two_calls(qso, reader):
            weighed[place] = cuts = _weigh(qso, reader)
            cost, best = min(cuts, key=lambda it: it[0])
            vain_tries += best.style == "as-read" or cost > _HOPELESS
    styles = Counter(min(cuts, key=lambda it: it[0])[1].style for cuts in weighed.values())
    usual = next((style for style, count in styles.items() if 2 * count > len(qsos)), "as-read")
    together = []
    for place, cuts in weighed.items():
        _, cut = min(cuts, key=lambda it: it[0] - _HABIT * (it[1].style == usual != "as-read"))
        if cut.style != "as-read":
            sent, received = " ".join(cut.sent), " ".join(cut.received)
            qsos[place] = replace(qsos[place], sent=sent, worked=cut.worked, received=received)
        if cut.style in _TOGETHER:
            together.append(place)
    # No standard says which of two exchanges that stand together is the sent one.
    if not listener and are_swapped([qsos[place] for place in together], reader):
        for place in together:
            qsos[place] = replace(qsos[place], sent=qsos[place].received, received=qsos[place].sent)
    return qsos


def may_hide_a_code(qsos: Sequence[Qso], reader: ExchangeReader) -> bool:
    """Where a serial may stand for a code, `599 001 CH05UT4ZZG` looks whole and yet is cut wrongly."""
    if reader.position("serial-or-code") is None:
        return False
    return _REGULAR_CALLS.fullmatch(" ".join([qso.worked for qso in qsos]) + " ") is None


def cut_anew(qso: Qso, words: list[str], reader: ExchangeReader) -> Qso | None:
    """For a line with no call found: None unless a cut leaves both exchanges whole."""
    cuts = [*_other_cuts(words, None, reader)] if len(words) <= _MOST_WORDS else []
    cut = min(cuts, key=lambda cut: _cost(cut, qso, reader), default=None)
    if cut is None or not _is_whole(cut, qso, reader):
        return None
    return replace(qso, sent=" ".join(cut.sent), worked=cut.worked, received=" ".join(cut.received))


def _is_short_and_faulty(qso: Qso, reader: ExchangeReader) -> bool:
    """Whether a line is still worth a try: it lacks a field, and has few ways to be cut."""
    cut = Cut("as-read", qso.sent.split(), qso.worked, qso.received.split())
    return len(cut.sent) + len(cut.received) <= 2 * len(reader.fields) and not _is_whole(cut, qso, reader)


def _has_two_calls(qso: Qso, reader: ExchangeReader) -> bool:
    """Where some stations send a call and some do not, no column tells which call was worked."""
    if not any(field.kind == "call" and field.may_be_absent for field in reader.fields):
        return False
    words = f"{qso.sent} {qso.received}".split()
    return len(words) <= 2 * len(reader.fields) and any(SURE_CALLS[word] for word in words)


def _own_call_parted(qso: Qso, call: str) -> Qso:
    rest = qso.own.removeprefix(call)
    if call and rest != qso.own and len(rest) > 1 and rest[0].isdigit():
        return replace(qso, own=call, sent=f"{rest} {qso.sent}".strip())
    return qso


def _heard_pair(qso: Qso, listener: str, reader: ExchangeReader) -> Qso:
    def unglue(words: list[str]) -> Iterator[list[str]]:
        for place, word in enumerate(words if len(words) <= _MOST_WORDS else ()):
            if not _REGULAR_CALL.fullmatch(word):
                for cut in _unglued(words[:place], word, words[place + 1 :], reader):
                    yield [*cut.sent, cut.worked, *cut.received]

    def cost(pair: Qso) -> int:
        return _cost(Cut("as-read", pair.sent.split(), pair.worked, pair.received.split()), pair, reader)

    return min(heard_pairs(qso, listener, unglue), key=cost, default=qso)


def _weigh(qso: Qso, reader: ExchangeReader) -> list[tuple[int, Cut]]:
    # Where the format's reader parted a word, its cut is as much a guess as any other.
    is_guess = qso.worked not in fold(qso.text).split() or _has_two_calls(qso, reader)
    return [
        (_cost(cut, qso, reader) + _CHANGE * (is_guess or cut.style != "as-read"), cut) for cut in _cuts(qso, reader)
    ]


def _is_whole(cut: Cut, qso: Qso, reader: ExchangeReader) -> bool:
    known = reader.in_mode(qso.mode)
    return not any(reader.faulty_fields[known[" ".join(words)]] for words in (cut.sent, cut.received))


def _cost(cut: Cut, qso: Qso, reader: ExchangeReader) -> int:
    halves = [reader.choices(" ".join(words), is_by_voice(qso.mode)) for words in (cut.sent, cut.received)]
    cost = sum(half.cost for half in halves) + _CALL_COSTS[LOOKS[cut.worked]] + cut.worked[:1].isdigit()
    cost += _OWN_CALL * (cut.worked == qso.own) + _IRREGULAR_CALL * (not _REGULAR_CALL.fullmatch(cut.worked))
    if cut.style in _TOGETHER and not _is_whole(cut, qso, reader):
        cost += _HALF_EMPTY
    return cost + 2 * abs(len(cut.sent) - len(cut.received))  # the two halves of a line are mostly alike


def _cuts(qso: Qso, reader: ExchangeReader) -> Iterator[Cut]:
    sent, received = qso.sent.split(), qso.received.split()
    yield Cut("as-read", sent, qso.worked, received)
    words = [*sent, qso.worked, *received]
    if len(words) > _MOST_WORDS:
        return
    yield from _other_cuts(words, len(sent), reader)
    # Without the exchange, a reader may have parted 001FRR3AB one letter early, or seen a call in 57N85O.
    written = fold(qso.text)
    for place, (first, second) in enumerate(pairwise(words)):
        if first + second in written and f"{first} {second}" not in written:
            yield from _other_cuts([*words[:place], first + second, *words[place + 2 :]], None, reader)


def _other_cuts(words: list[str], as_read: int | None, reader: ExchangeReader) -> Iterator[Cut]:
    for place, word in enumerate(words):
        before, after = words[:place], words[place + 1 :]
        if place == as_read or LOOKS[word] >= Look.MISCOPY:
            if place != as_read:
                yield Cut("moved", before, word, after)
            if not before or not after:
                yield from _halves("before" if before else "after", word, before or after)
        if not _REGULAR_CALL.fullmatch(word):
            yield from _unglued(before, word, after, reader)


def _halves(style: Style, call: str, words: list[str]) -> Iterator[Cut]:
    for size in range(1, len(words)):
        yield Cut(style, words[:size], call, words[size:])
    if len(words) > 2 and not len(words) % 2:
        yield Cut("paired", words[::2], call, words[1::2])


def _unglued(before: list[str], word: str, after: list[str], reader: ExchangeReader) -> Iterator[Cut]:
    """A call with a part of an exchange run into it, on either side or both."""

    def is_exchange(part: str) -> bool:
        options = [reader.shapes.options(it, "", False) for it in reader.shapes.words(part)]
        return all(any(role and it.cost < GARBLED for role, it in each.items()) for each in options)

    if not 4 < len(word) <= _LONGEST_WORD or word.isdigit():
        return
    for start in range(len(word) - 2):
        for end in range(start + 3, len(word) + 1):
            head, call, tail = word[:start], word[start:end], word[end:]
            if _REGULAR_CALL.fullmatch(call) and is_call(call) and is_exchange(head) and is_exchange(tail):
                yield Cut("glued", [*before, *head.split()], call, [*tail.split(), *after])

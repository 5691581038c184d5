"""Lines on which the entrant's side and the partner's have changed places."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from robot.formats.model import Qso
from robot.intake.fitting.voting import ENOUGH_TO_TELL, looks_sent
from robot.rules.exchange import ExchangeReader

_OWN_KINDS = ("serial", "serial-or-code", "code", "locator")


def _columns(qsos: Sequence[Qso], index: int, reader: ExchangeReader) -> tuple[list[str], list[str]]:
    known = {mode: reader.in_mode(mode) for mode in {qso.mode for qso in qsos}}
    return [known[qso.mode][qso.sent][index] for qso in qsos], [known[qso.mode][qso.received][index] for qso in qsos]


def are_swapped(qsos: Sequence[Qso], reader: ExchangeReader) -> bool:
    """Whether it is the received column that runs as a station's own numbers do."""
    index = reader.position(*_OWN_KINDS)
    if index is None or len(qsos) < ENOUGH_TO_TELL:
        return False
    sent, received = _columns(qsos, index, reader)
    if received.count("0") * 2 > len(received) or sent.count("") * 2 > len(sent):
        return False
    return looks_sent(received) and not looks_sent(sent) and len({qso.worked for qso in qsos}) > 2


def with_exchanges_swapped(qsos: Sequence[Qso], reader: ExchangeReader) -> list[Qso]:
    """The lines that have the entrant's own number on the received side."""
    index = reader.position(*_OWN_KINDS)
    if index is None or len(qsos) < ENOUGH_TO_TELL or len({qso.worked for qso in qsos}) <= 2:
        return []
    sent, received = _columns(qsos, index, reader)
    kind = reader.fields[index].kind
    if kind.startswith("serial") and sent == list(map(str, range(1, len(sent) + 1))):
        return []  # as in most logs
    own = _own_values(sent, received, kind)
    lines = list(zip(qsos, own, sent, received, strict=True))
    if are_swapped(qsos, reader):
        return [qso for qso, value, given, _ in lines if given != value and qso.sent != qso.received]
    # A serial that is sent on another line only shows that the lines are out of order.
    accounted_for = {"", *filter(str.isdecimal, sent)}
    suspects = [(qso, value) for qso, value, given, taken in lines if taken == value != given not in ("", "0")]
    return [qso for qso, value in suspects if value not in accounted_for]


def _own_values(sent: list[str], received: list[str], kind: str) -> list[str]:
    """What each line should have sent, if one code or one unbroken count runs through the log; else blanks."""
    starts: Counter[int] = Counter()
    codes: Counter[str] = Counter()
    for place, pair in enumerate(zip(sent, received, strict=True)):
        for value in dict.fromkeys(pair):
            if value.isdecimal() and kind.startswith("serial"):
                starts[int(value[:9]) - place] += 1
            elif value and kind != "serial":
                codes[value] += 1
    runs = [[str(start + place) for place in range(len(sent))] for start, _ in starts.most_common(1)]
    runs += [[code] * len(sent) for code, _ in codes.most_common(1)]
    runs.sort(key=lambda run: -sum(map(str.__eq__, run, sent)))
    for run in runs:
        if sum(value in pair for value, *pair in zip(run, sent, received, strict=True)) >= 0.9 * len(sent):
            return run
    return [""] * len(sent)


def evenness(exchanges: Sequence[str]) -> int:
    """How many words repeat the one above or count on from it, as those that a station sends do."""
    count = 0
    for above, below in pairwise(text.split()[::-1] for text in exchanges):
        for first, second in zip(above, below, strict=False):
            counts_on = first.isdecimal() and second.isdecimal() and int(second[:9]) == int(first[:9]) + 1
            count += first == second or counts_on
    return count

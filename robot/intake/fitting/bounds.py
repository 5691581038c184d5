"""How much fitting one log may ask for, so that a file of readable junk holds up no other mail."""

from collections.abc import Sequence

from msgspec.structs import replace

from robot.formats import limits
from robot.formats.model import Finding, Log, Qso, UnreadableLine
from robot.rules.exchange import ExchangeReader, is_by_voice

_LINES_SAMPLED = 50
_JUNK = 350  # what a line's two exchanges cost when hardly a word of them fits


def refused(log: Log, reader: ExchangeReader) -> Log | None:
    """The log with an error and its odd lines set aside; None if it is within the limits."""
    if len(log.qsos) + len(log.unscored) <= limits.MAX_JUNK_EXCHANGES:
        return None
    qsos = [*log.qsos, *log.unscored]
    odd_texts = reader.odd_among([qso.sent for qso in qsos] + [qso.received for qso in qsos])
    odd = [qso for qso in qsos if qso.sent in odd_texts or qso.received in odd_texts]
    if len(odd) <= limits.MAX_JUNK_EXCHANGES:
        return None
    limit = limits.MAX_JUNK_EXCHANGES if _are_junk(odd, reader) else limits.MAX_ODD_EXCHANGES
    if len(odd) <= limit:
        return None
    lines = {qso.line for qso in odd}
    set_aside = [UnreadableLine(qso.line, qso.text) for qso in log.qsos if qso.line in lines]
    return replace(
        log,
        qsos=[qso for qso in log.qsos if qso.line not in lines],
        unscored=[qso for qso in log.unscored if qso.line not in lines],
        unreadable=[*log.unreadable, *set_aside],
        findings=[*log.findings, Finding("too-many-odd-exchanges", "error", log.file, values={"limit": limit})],
        fitted=True,
    )


def _are_junk(qsos: Sequence[Qso], reader: ExchangeReader) -> bool:
    sample = qsos[:: len(qsos) // _LINES_SAMPLED]
    junk = 0
    for qso in sample:
        junk += sum(reader.choices(text, is_by_voice(qso.mode)).cost for text in (qso.sent, qso.received)) > _JUNK
    return 2 * junk > len(sample)

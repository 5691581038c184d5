"""What a repair does to one QSO."""

from collections.abc import Iterable

from msgspec.structs import asdict, replace

from robot.formats.model import Qso
from robot.judging.model import Line, Ruling
from robot.judging.repairs.model import RepairedQso
from robot.radio.calls import fold, station_of
from robot.rules.exchange import Exchange, ExchangeReader
from robot.rules.shapes import LEFT_OUT

SERIALS = ("serial", "serial-or-code")


def is_serial_step(value: str) -> bool:
    """As in `+1`, which moves every sent number."""
    return value[:1] in ("+", "-") and value[1:].isdecimal()


class QsoMender:
    def __init__(self, reader: ExchangeReader, call: str, is_edi: bool) -> None:
        """`call` is the one that the log gives itself."""
        self._reader, self._station, self._is_edi = reader, station_of(call), is_edi

    def mended(self, qso: Qso, repair: Ruling, credited_to: Ruling | None = None) -> Qso:
        """The same QSO if the repair changes nothing in it. `credited_to` is the ruling from which it follows."""
        old = self._opened(qso)
        new = self._changed(old, repair)
        return qso if new == old else replace(new, repairs=(*old.repairs, credited_to or repair))

    def _opened(self, qso: Qso) -> RepairedQso:
        if isinstance(qso, RepairedQso):
            return qso
        known = self._reader.in_mode(qso.mode)
        sent, received = known[qso.sent], known[qso.received]
        return RepairedQso(**asdict(qso), written=qso, repairs=(), sent_values=sent, received_values=received)

    def _changed(self, qso: RepairedQso, repair: Ruling) -> RepairedQso:
        if repair.kind == "shift":
            return replace(qso, minute=qso.minute + int(repair.value))
        if repair.kind == "forgive":
            return self._forgiven(qso)
        if repair.item == "call":
            return replace(qso, own=repair.value) if station_of(qso.own) == self._station else qso
        if repair.item == "band":
            # A frequency on another band says nothing of where the QSO was made.
            return qso if qso.band == repair.value else replace(qso, band=repair.value, khz=0.0)
        if repair.item == "mode":
            return replace(qso, mode=repair.value)
        if repair.item == "columns":
            return self._with_calls_swapped(qso) if repair.value == "calls" else self._swapped(qso)
        if repair.item in self._reader.names:
            return self._with_field(qso, self._reader.names.index(repair.item), repair.value)
        return qso

    def _with_field(self, qso: RepairedQso, index: int, value: str) -> RepairedQso:
        field, sent = self._reader.fields[index], list(qso.sent_values)
        if field.ignored:
            return qso
        if field.kind in SERIALS and is_serial_step(value):
            if sent[index].isdecimal():
                sent[index] = str(max(0, int(sent[index]) + int(value)))
        else:
            fit = self._reader.shapes.fit(field, fold(value))
            sent[index] = fit.value if fit else fold(value)
        return _sending(qso, tuple(sent))

    def _forgiven(self, qso: RepairedQso) -> RepairedQso:
        sent = list(qso.sent_values)
        for index, field in enumerate(self._reader.fields):
            if field.kind in SERIALS and sent[index] == "0":
                sent[index] = ""
        if all(value or field.ignored for value, field in zip(sent, self._reader.fields, strict=True)):
            return qso
        return replace(qso, sent_values=tuple(sent), forgiven=True)

    def _swapped(self, qso: RepairedQso) -> RepairedQso:
        sent, received = list(qso.sent_values), list(qso.received_values)
        for index, field in enumerate(self._reader.fields):
            # An EDI record has no column for the rest of what was sent, which stands in the header.
            if not self._is_edi or field.kind in ("report", "serial"):
                sent[index], received[index] = received[index], sent[index]
        texts = (_text(sent), _text(received)) if self._is_edi else (qso.received, qso.sent)
        qso = replace(qso, sent=texts[0], received=texts[1], sent_values=tuple(sent), received_values=tuple(received))
        return self._with_calls_swapped(qso)

    def _with_calls_swapped(self, qso: RepairedQso) -> RepairedQso:
        are_swapped = station_of(qso.worked) == self._station != station_of(qso.own)
        return replace(qso, own=qso.worked, worked=qso.own) if are_swapped and qso.own else qso


def _sending(qso: RepairedQso, sent: Exchange) -> RepairedQso:
    return qso if sent == qso.sent_values else replace(qso, sent=_text(sent), sent_values=sent)


def _text(values: Iterable[str]) -> str:
    return " ".join(value or LEFT_OUT for value in values)


def settle_forgiven(incomplete: Iterable[Line], reader: ExchangeReader) -> None:
    """Once the lines are paired, what a forgiven line leaves out is taken to be what its partner copied."""
    for line in incomplete:
        if line.partner and isinstance(line.qso, RepairedQso) and line.qso.forgiven:
            # Where the partner has no copy either, that fault is the partner's alone.
            line.sent = tuple(
                value or copy or ("" if field.ignored else LEFT_OUT)
                for value, copy, field in zip(line.sent, line.partner.received, reader.fields, strict=True)
            )

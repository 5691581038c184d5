"""The way in: a log as a format's reader gave it, read again with the contest's exchange in mind."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING

from msgspec.structs import replace

from robot.formats.model import Finding, Log, NamedFields, Qso, Severity
from robot.formats.words.calls import SURE_CALLS, is_listener
from robot.formats.writing import qso_line
from robot.intake.categories import declared_category
from robot.intake.fitting.dates import with_dates_settled
from robot.intake.fitting.reports import leave_out_reports, may_hide_reports, with_reports_parted
from robot.intake.fitting.voting import Side, fit_side
from robot.lazy import LazyModule
from robot.rules.exchange import ExchangeReader, is_by_voice, reader_for
from robot.rules.layouts import Choices, Fitted
from robot.rules.schema import Contest
from robot.rules.shapes import GARBLED, Fit
from robot.rules.terms import is_for_listeners

if TYPE_CHECKING:
    from robot.intake.fitting import bounds, cutting, named, rescue
else:  # a plain log needs none of them
    bounds, cutting, named, rescue = (
        LazyModule(f"robot.intake.fitting.{name}") for name in ("bounds", "cutting", "named", "rescue")
    )

_SIDES: tuple[Side, ...] = ("sent", "received")
# What the format's reader said of a call that it found without knowing the exchange.
_ABOUT_THE_CUT = ("qso-odd-call", "qso-glued", "qso-no-own-call", "qso-no-call")
_SHOWN_CHARS = 300


def fit_to_exchange(log: Log, contest: Contest) -> Log:
    """The log with each exchange in the contest's order, and with findings on what was moved or left over.

    The given log is never changed. One that needs no fitting, or has had it, is returned as it is.
    """
    reader = reader_for(contest)
    if log.fitted:
        return log
    log = with_dates_settled(log, contest)
    if not reader.fields:
        return log
    if log.unreadable and (found := rescue.rescued(log, reader)):
        log = _with_rescued(log, found)
    qsos = [*log.qsos, *log.unscored]
    if not qsos:
        return log
    odd_sides = [side for side in _SIDES if not _is_plain(log, qsos, side, reader)]
    has_listeners_id = is_listener(log.call) and any(qso.own == log.call for qso in qsos)
    has_codes = reader.position("serial-or-code") is not None
    if not (odd_sides or has_listeners_id or (has_codes and cutting.may_hide_a_code(qsos, reader))):
        return log
    if set_aside := bounds.refused(log, reader):
        return set_aside
    findings = list(log.findings)
    listener = False
    if qsos[0].sent_fields is None:
        listener = is_listener(log.call) or is_for_listeners(contest, declared_category([log], contest).name)
        cut = cutting.recut(qsos, log.call, listener, reader)
        if changed := [new for old, new in zip(qsos, cut, strict=True) if new is not old]:
            findings, odd_sides = _after_recutting(log, changed), list(_SIDES)
        qsos = cut
    idle: list[str] = []
    remarks: dict[Side, list[Finding]] = {side: [] for side in _SIDES}
    for side in reversed(odd_sides):  # what is spare shows best on the received side, where the rest changes
        qsos = with_reports_parted(qsos, side, reader)
        for senders, places in _by_sender(log, qsos, side, reader, listener).items():
            chosen = [qsos[place] for place in places]
            lines = fit_side(_choices(log, chosen, side, senders, remarks[side]), side, senders, idle)
            idle = _always_spare(lines)
            rewritten = _rewritten(log, chosen, lines, side, senders, reader, remarks[side])
            for place, qso in zip(places, rewritten, strict=True):
                qsos[place] = qso
    findings += [*remarks["sent"], *remarks["received"]]
    count = len(log.qsos)
    return replace(log, qsos=qsos[:count], unscored=qsos[count:], findings=findings, fitted=True)


def _with_rescued(log: Log, found: list[Qso]) -> Log:
    lines = {qso.line for qso in found}
    return replace(
        log,
        qsos=sorted([*log.qsos, *found], key=attrgetter("line")),
        unreadable=[line for line in log.unreadable if line.line not in lines],
        findings=_after_recutting(log, found),
        fitted=True,
    )


def _texts(qsos: Sequence[Qso], side: Side) -> list[str]:
    return [qso.sent for qso in qsos] if side == "sent" else [qso.received for qso in qsos]


def _is_plain(log: Log, qsos: Sequence[Qso], side: Side, reader: ExchangeReader) -> bool:
    if reader.goes_by_sender:
        return False
    if not reader.are_plain(_texts(qsos, side)) or may_hide_reports(qsos, side, reader):
        return False
    if log.format != "adif":
        return True
    # A serial that looks plain may be the logger's own, with the district in a field of its own.
    may_lack_one = reader.has_optional or reader.position("serial-or-code") is not None
    return not may_lack_one or not any(_named(qso, side).others for qso in qsos)


def _by_sender(
    log: Log, qsos: Sequence[Qso], side: Side, reader: ExchangeReader, listener: bool
) -> Mapping[ExchangeReader, Sequence[int]]:
    """The lines to fit, apart for each set of fields that their senders send."""
    if not reader.goes_by_sender:
        places = _worth_fitting(log, qsos, side, reader)
        return {reader: places} if places else {}
    groups: dict[ExchangeReader, list[int]] = defaultdict(list)
    for place, qso in enumerate(qsos):
        if listener and not getattr(qso, side):
            continue  # one side alone was heard
        first_call = qso.own if listener else log.call or qso.own
        groups[reader.for_sender(first_call if side == "sent" else qso.worked)].append(place)
    return groups


def _worth_fitting(log: Log, qsos: Sequence[Qso], side: Side, reader: ExchangeReader) -> Sequence[int]:
    """All the lines; or, of a log that is nearly all plain, the odd ones and enough plain ones to outvote them."""
    texts = _texts(qsos, side)
    odd_texts = reader.odd_among(texts)
    is_plain = [text not in odd_texts for text in texts]
    odd = [place for place, plain in enumerate(is_plain) if not plain]
    if log.format == "adif" or 10 * len(odd) > len(qsos) or may_hide_reports(qsos, side, reader):
        return range(len(qsos))
    voters = [place for place, plain in enumerate(is_plain) if plain][: 3 * len(odd)]
    return sorted([*odd, *voters])


def _named(qso: Qso, side: Side) -> NamedFields:
    return (qso.sent_fields if side == "sent" else qso.received_fields) or NamedFields()


def _after_recutting(log: Log, changed: Sequence[Qso]) -> list[Finding]:
    by_line = {qso.line: qso for qso in changed}
    findings = []
    for finding in log.findings:
        if finding.line is None or finding.line not in by_line:
            findings.append(finding)
        elif finding.code not in _ABOUT_THE_CUT:
            is_whole_line = finding.fix.startswith("QSO:")
            findings.append(replace(finding, fix=qso_line(by_line[finding.line])) if is_whole_line else finding)
    for qso in changed:
        findings.append(_about("exchange-recut", "info", log, qso, call=qso.worked, sent=qso.sent, got=qso.received))
    return findings


def _always_spare(lines: Sequence[Fitted]) -> list[str]:
    counts = Counter(word for line in lines for word in line.spare)
    return [word for word, count in counts.items() if count >= 0.8 * len(lines)]


def _rewritten(
    log: Log,
    qsos: list[Qso],
    lines: list[Fitted],
    side: Side,
    reader: ExchangeReader,
    common: ExchangeReader,
    findings: list[Finding],
) -> list[Qso]:
    """`reader` is that for these lines' senders. The texts are for the `common` one, which knows no sender."""
    leave_out_reports(lines, side, reader)
    if side == "sent":
        _leave_out_zeros(lines, reader)
        _leave_out_unsent(lines, reader)
    is_habit = 2 * sum(bool(line.spare) for line in lines) > len(lines)
    result = []
    for qso, line in zip(qsos, lines, strict=True):
        voice, text = is_by_voice(qso.mode), qso.sent if side == "sent" else qso.received
        spare = [word for word in line.spare if word.strip("?")]
        if qso.sent_fields:
            # Named fields often repeat one another.
            spare = [word for word in spare if not _values_of(word, reader).intersection(reader.values(line.fits))]
        if spare:
            is_doubtful = not is_habit and not qso.sent_fields and _has_rival(line, reader)
            drops_a_call = any(SURE_CALLS[word] and word not in (qso.own, qso.worked, log.call) for word in spare)
            severity: Severity = "warning" if is_doubtful or drops_a_call else "info"
            taken = " ".join(fit.written for fit in line.fits if fit.value)
            code = "sent-extra" if side == "sent" else "received-extra"
            findings.append(_about(code, severity, log, qso, words=" ".join(spare), taken=taken))
        values = reader.values(line.fits)
        if line.spare or not common.reads_as(text, voice, values):
            text = common.written(line.fits, voice, values)
            qso = replace(qso, sent=text) if side == "sent" else replace(qso, received=text)
        result.append(qso)
    return result


def _choices(log: Log, qsos: list[Qso], side: Side, reader: ExchangeReader, findings: list[Finding]) -> list[Choices]:
    if qsos[0].sent_fields is None:
        return [reader.choices(getattr(qso, side), is_by_voice(qso.mode)) for qso in qsos]
    lines = [_named(qso, side) for qso in qsos]
    words = [named.named_words(fields, reader) for fields in lines]
    if names := named.borrow(lines, words, reader):
        findings.append(Finding("exchange-from-field", "info", log.file, values={"names": ", ".join(names)}))
    return [reader.dealer.choices(line, is_by_voice(qso.mode)) for line, qso in zip(words, qsos, strict=True)]


def _leave_out_unsent(lines: list[Fitted], reader: ExchangeReader) -> None:
    """What a logger puts in a field that the entrant does not send binds no partner."""
    for line in lines:
        for index in reader.unsent:
            if line.fits[index].value and not reader.fields[index].ignored:
                line.spare.append(line.fits[index].written)
                line.fits[index] = Fit("", "", 0)


def _leave_out_zeros(lines: list[Fitted], reader: ExchangeReader) -> None:
    """A logger that keeps no serials writes zeros. They were never sent, so no partner has miscopied them."""
    index = reader.position("serial", "serial-or-code")
    zeros = [line for line in lines if index is not None and line.fits[index].value == "0"]
    if index is not None and 2 * len(zeros) > len(lines):
        for line in zeros:
            line.fits[index] = Fit("", "", 0)


def _values_of(word: str, reader: ExchangeReader) -> set[str]:
    options = reader.shapes.options(word, "", False).values()
    return {fit.value for option in options if option.cost < GARBLED for fit in option.fits}


def _has_rival(line: Fitted, reader: ExchangeReader) -> bool:
    """Whether a word left over could as well be the value that was taken."""
    for field, taken in zip(reader.fields, line.fits, strict=True):
        rivals = [reader.shapes.fit(field, word) for word in line.spare if field.kind != "report"]
        if any(rival and rival.value != taken.value and rival.cost <= taken.cost for rival in rivals):
            return True
    return False


def _about(code: str, severity: Severity, log: Log, qso: Qso, **values: str) -> Finding:
    shown: dict[str, str | int] = {name: value[:_SHOWN_CHARS] for name, value in values.items()}
    return Finding(code, severity, log.file, qso.line, qso.text.strip()[:_SHOWN_CHARS], values=shown)

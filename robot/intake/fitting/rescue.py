"""Lines in which a reader that knows no exchange could find no call."""

from msgspec.structs import replace

from robot.formats.model import Log, Qso
from robot.formats.reading import read_text
from robot.intake.fitting.cutting import cut_anew
from robot.rules.exchange import ExchangeReader

# With a call put at its end, the rest of such a line can be read. No station has a call that begins with Q.
_STAND_IN = "Q0QQQ"
_MOST_LINES = 5000
_MOST_VAIN_TRIES = 60  # beyond one for each line rescued


def rescued(log: Log, reader: ExchangeReader) -> list[Qso]:
    """Those of the unreadable lines in which the exchange shows where the call is."""
    callless = {finding.line for finding in log.findings if finding.code == "qso-no-call"}
    lines = [line for line in log.unreadable if line.line in callless and line.text.lstrip().upper().startswith("QSO")]
    if log.format != "cabrillo" or not 0 < len(lines) <= _MOST_LINES:
        return []
    header = ["START-OF-LOG: 3.0", f"CALLSIGN: {log.call}"]
    text = "\n".join([*header, *(f"{line.text.rstrip()} {_STAND_IN}" for line in lines), "END-OF-LOG:"])
    by_number = dict(enumerate(lines, len(header) + 1))
    qsos: list[Qso] = []
    vain_tries = 0
    for again in read_text(log.file, text).logs:
        guessed = {finding.line for finding in again.findings if finding.code.startswith(("qso-date", "qso-no-date"))}
        for qso in (qso for qso in again.qsos if qso.line in by_number and qso.line not in guessed):
            words = [word for word in f"{qso.sent} {qso.worked} {qso.received}".split() if word != _STAND_IN]
            line = by_number[qso.line]
            if found := cut_anew(replace(qso, line=line.line, text=line.text), words, reader):
                qsos.append(found)
            elif (vain_tries := vain_tries + 1) > _MOST_VAIN_TRIES + len(qsos):
                return qsos
    return qsos

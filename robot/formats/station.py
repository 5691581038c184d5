"""Whose log it is."""

import re
from collections import Counter

from robot.formats.model import Finding, Header, Log
from robot.formats.words.calls import SURE_CALLS
from robot.formats.words.fields import FOLDED
from robot.radio.calls import fold

_STATION_ID = re.compile(r"[A-Z0-9][A-Z0-9/-]{1,23}")
_CALL_IN_NAME = re.compile(
    r"(?<![A-Z0-9])((?:[A-Z]{1,2}|[2-9][A-Z])[0-9]{1,4}[A-Z]{1,4})(?:[-_](P|M|MM|AM|QRP))?(?![A-Z0-9])"
)
# R6AAA/M as people also write it: R6AAA / M, R6AAA-M, R6AAA (mobile).
_WITH_A_MARK = re.compile(
    r"(?P<call>[A-Z0-9]{3,10})[\s/\\|(_,–-]+"
    rf"(?:(?P<short>M|MM|AM|P|QRP)|(?P<mobile>MOB(?:ILE?)?|{fold('МОБ')}\w*)|(?P<portable>PORTABLE))[\s.)]*"
)
# A listener's R3A-101 as people also write it: R3A 101, SWL R3A - 101.
_LISTENER = re.compile(r"(?:SWL[\s:-]*)?(?P<id>[A-Z]{1,2}[0-9][A-Z]?(?:[\s–-]+[0-9]{1,5}){1,3})")


def station_id(text: str) -> str:
    """The folded call or listener's ID; empty if the text cannot be one."""
    folded = FOLDED[text]
    return folded if _STATION_ID.fullmatch(folded) else ""


def declared_call(header: Header | None) -> str:
    if header is None:
        return ""
    marked = _WITH_A_MARK.fullmatch(FOLDED[header.value[:60]])
    if marked and SURE_CALLS[marked["call"]]:
        mark = "M" if marked["mobile"] else "P" if marked["portable"] else marked["short"]
        return f"{marked['call']}/{mark}"
    if listener := _LISTENER.fullmatch(FOLDED[header.value[:60]]):
        return re.sub(r"[\s–-]+", "-", listener["id"])
    return station_id(header.value)


def call_in_file_name(log: Log) -> str:
    """Empty unless the name holds just one call, and that is no station worked."""
    stem = FOLDED[log.file.rpartition(".")[0] or log.file]
    calls = {"/".join(filter(None, found)) for found in _CALL_IN_NAME.findall(stem)}
    calls = {call for call in calls if SURE_CALLS[call] and not call.endswith("HZ")}
    calls -= {qso.worked for qso in log.qsos}
    return calls.pop() if len(calls) == 1 else ""


def settle_call(log: Log, tag: str) -> None:
    """Give a log whose header names no call the one that most of its QSO lines name, or else its file."""
    if log.call:
        return
    header = log.header(tag)
    line, written = (header.line, header.value[:40]) if header else (None, "")
    call, count = next(iter(Counter(qso.own for qso in log.qsos if qso.own).most_common(1)), ("", 0))
    separator = "=" if log.format == "edi" else ": "
    text = f"{tag}{separator}{written}" if written else ""
    values: dict[str, str | int] = {"tag": tag, "value": written}
    # In a listener's log the first call changes from line to line, and none of them is the listener's.
    if 2 * count > len(log.qsos) and station_id(call):
        log.call = call
        fix = f"{tag}{separator}{call}"
        log.findings.append(Finding("call-from-qsos", "warning", log.file, line, text, fix, values | {"call": call}))
        for qso in log.qsos:
            qso.own = qso.own or call
    elif log.format in ("adif", "edi") and (named := call_in_file_name(log)):
        log.call = named
        fix = f"PCall={named}" if log.format == "edi" else ""
        log.findings.append(Finding("call-from-file", "warning", log.file, line, text, fix, values | {"call": named}))
        for qso in log.qsos:
            qso.own = named
    else:
        log.findings.append(Finding("no-call", "error", log.file, line, text, values=values))

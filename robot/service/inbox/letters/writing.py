"""All that a person put into a mail, wherever in it that stands."""

import re

from msgspec import Struct

from robot.formats.model import Log
from robot.mail.file_types import type_for
from robot.mail.parsing import parse_message
from robot.mail.reading.quoting import added_text, may_quote, without_copied_lines
from robot.radio.calls import station_of
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.protests import takes_protests
from robot.service.inbox.letters.courtesy import DISPUTE, has_thanks, is_courtesy, is_polite
from robot.service.inbox.letters.forwards import is_marked_as_forward
from robot.service.inbox.letters.mentions import (
    names_contest,
    ordinary_call_in,
    signature_of,
    speaks_of_logs,
    titles_of,
)
from robot.service.inbox.letters.origin import Origin, call_meant, entries_named
from robot.service.inbox.letters.signs.cards import is_card, is_festive
from robot.service.inbox.letters.signs.circulars import is_circular
from robot.service.inbox.letters.signs.grievances import is_grievance, is_own_grievance
from robot.service.inbox.letters.signs.remarks import remarks_in
from robot.service.inbox.message import Contents, Incoming
from robot.store.rows import OutgoingMail

_QUOTABLE_MAILS = 3
_PREFIXES = re.compile(r"^(?:\s*(?:re|fwd?|ответ|отв|відп|ha|на|aw)(?:\[\d+\])?\s*:)+", re.IGNORECASE)
_LOG_SYNTAX = re.compile(r"\s*(?:(?:X-)?QSO:|START-OF-LOG|END-OF-LOG:?\s*$|\[\w+(?:;.*)?\]\s*$|<\w+(?::\d+)?>)")
_HEADER = re.compile(r"\s*(?!SOAPBOX)[A-Za-z][\w-]{2,}\s*[:=]", re.ASCII)
_LOGGERS_SUBJECT = re.compile(r"[\w/-]+\.(?:cbr|log|edi|txt|adi|zip|rar)\b", re.IGNORECASE)


class Writing(Struct, frozen=True):
    origin: Origin
    call: str  # the entry that it belongs to, if that can be told
    text: str  # for the judges: the subject too, if that says something
    direct: str  # the subject and what stands above any quotation: only this is ever acted on
    files: list[str]  # those attached that are not simply logs
    says_something: bool  # its words go beyond a greeting or thanks
    from_entrant: bool
    is_tied: bool  # to the contest, so that a picture in it may be a log
    whole: str = ""  # the mail with its quotation, if the sender's own words could not be found in it
    is_festive: bool = False  # good wishes and nothing else, whatever picture comes with them
    is_retold: bool = False  # a judge passes on a grievance, and its author's address is not known


def read_writing(robot: Robot, incoming: Incoming, origin: Origin, contents: Contents) -> Writing:
    message, logs, contest = incoming.message, contents.reading.logs, origin.contest
    ours = _quotable(robot, incoming, origin)
    written = _without_logs(message.text, logs) if contents.pasted else message.text
    may_be_reply = bool(message.text) and (may_quote(written) or may_quote(message.own_text))
    copied = [parse_message(robot.store.content(mail.blob)).text for mail in ours] if may_be_reply else []
    subject = "" if incoming.stored.handed_over else _own_subject(message.subject, ours)
    body = added_text(written, copied)
    unquoted = "\n".join(line for line in body.splitlines() if not line.startswith(">")) or body

    expected = [message.sender_name, message.sender, *origin.own.values(), *titles_of(contest)]
    expected += [origin.answered.call] if origin.answered else []
    for log in logs:
        expected += [log.call, log.name, log.category, log.file, log.band, *(it.name for it in log.operators)]
    brings_log = bool(logs or contents.scans)
    subject_is_idle = is_courtesy(_LOGGERS_SUBJECT.sub(" ", subject), expected, beside_log=True)
    is_idle = subject_is_idle and is_courtesy(unquoted, expected, brings_log) and "\n>" not in f"\n{body}"
    if not contents.pasted and (remarks := _remarks_as_letter(robot, incoming, contest, logs)):
        body, is_idle = f"{body}\n{remarks}".strip(), False
    files = [file.name for file in contents.others]
    if not brings_log:
        is_blank = not (message.subject.strip() or message.text.strip() or message.attachments or contents)
        is_idle = is_blank or (is_idle and is_polite(f"{subject}\n{unquoted}"))
        if not has_thanks(unquoted):  # a small picture may be a screenshot as well as a logo
            files += [file.name for file in message.attachments if file.inline_image]

    everything = "\n".join([subject, unquoted, *(file.name for file in message.files)])
    signature = signature_of(message.sender_name, message.sender)
    # The names of a coach's logs say nothing of whom his words are about.
    naming = "\n".join([subject, unquoted, *files]) if logs else everything
    call = call_meant(robot, origin, naming, [log.call for log in logs if log.call], signature)
    is_judge = message.sender in robot.config.judges_of(contest.id)
    is_known = bool(origin.own) or origin.answers_result
    is_tied = is_known or bool(origin.answered) or incoming.stored.handed_over or speaks_of_logs(everything)
    is_tied = is_tied or names_contest(everything, contest) or bool(ordinary_call_in(f"{everything}\n{signature}"))
    is_tied = is_tied or bool(entries_named(robot, contest, everything))
    if is_tied and contents.scans and not logs and not incoming.stored.handed_over:
        labels = "\n".join([subject, *files])
        is_tied = not is_card(robot, contest, labels, unquoted, " ".join([signature, *origin.own]), expected)
    words = f"{subject}\n{unquoted}"
    is_retold = is_judge and not is_known and _retells(incoming, origin, words, call, brings_log)
    from_entrant = is_known or is_retold
    if not from_entrant and not is_judge:
        from_entrant = _is_from_second_address(robot, incoming, contest, everything, call, brings_log)
    only_pictures = all(type_for(file.name).startswith("image/") for file in message.files)
    return Writing(
        origin,
        call,
        text=body if subject_is_idle and body else f"{subject}\n{body}".strip(),
        direct=f"{subject}\n{without_copied_lines(message.own_text, copied)}",
        files=files,
        says_something=not is_idle,
        from_entrant=from_entrant,
        is_tied=is_tied,
        whole="" if body or logs or not message.text else f"{subject}\n{message.text}".strip(),
        is_festive=is_idle and only_pictures and is_festive(everything) and not DISPUTE.search(everything),
        is_retold=is_retold,
    )


def _retells(incoming: Incoming, origin: Origin, words: str, call: str, brings_log: bool) -> bool:
    if origin.answered and not call:
        return False  # judges talk among themselves in replies to the robot's mail
    if DISPUTE.search(words):
        return True
    if brings_log:
        return False
    if is_marked_as_forward(incoming.message.subject):
        return bool(call) or is_grievance(words)
    return bool(call) and is_grievance(words)


def _is_from_second_address(
    robot: Robot, incoming: Incoming, contest: Contest, words: str, call: str, brings_log: bool
) -> bool:
    """Whether mail from an address that has sent no log is an entrant's all the same."""
    message = incoming.message
    if DISPUTE.search(words) or (not brings_log and is_own_grievance(words)):
        return True
    if not call and (brings_log or not is_grievance(words)):
        return False
    if brings_log or entries_named(robot, contest, signature_of(message.sender_name, message.sender)):
        return True
    return not is_circular(robot, incoming, words)


def _remarks_as_letter(robot: Robot, incoming: Incoming, contest: Contest, logs: list[Log]) -> str:
    """New words inside a log are a letter if they declare a protest, or if it is resent in the time for protests."""
    lines, received = remarks_in(logs, titles_of(contest)), incoming.stored.received
    if not lines:
        return ""
    calls = [log.call for log in logs]
    if not DISPUTE.search(" ".join(lines)):
        if not takes_protests(robot, contest, received):
            return ""
        sent = robot.store.submissions.find(contest=contest.id, station=[station_of(call) for call in calls])
        if all(it.message == incoming.stored.id for it in sent):
            return ""
    notes = robot.store.notes.find(contest=contest.id, kind=["remark", "check-request"], call=calls)
    shown = " ".join(note.detail for note in notes if note.at < received)
    return "\n".join(line for line in lines if line not in shown)


def _quotable(robot: Robot, incoming: Incoming, origin: Origin) -> list[OutgoingMail]:
    recipient, received = incoming.message.reply_to.lower(), incoming.stored.received
    recent = robot.store.outbox.find(
        recipient=recipient, queued_at__upto=received, order="id DESC", limit=_QUOTABLE_MAILS
    )
    return [origin.answered, *recent] if origin.answered else recent


def _own_subject(subject: str, ours: list[OutgoingMail]) -> str:
    for mail in ours:
        subject = subject.replace(mail.subject, "")
    return _PREFIXES.sub("", subject).strip()


def _without_logs(text: str, logs: list[Log]) -> str:
    numbers: set[int] = set()
    lines = text.split("\n")
    for log in logs:
        qso_lines = [qso.line for qso in (*log.qsos, *log.unscored)]
        numbers.update(qso_lines)
        last = min(max(qso_lines, default=0), len(lines))
        numbers.update(it.line for it in log.headers if 0 < it.line <= last and _HEADER.match(lines[it.line - 1]))
    return "\n".join(
        line for number, line in enumerate(lines, 1) if number not in numbers and not _LOG_SYNTAX.match(line)
    )

"""A judge's command by mail. It needs a judge's address and a token; one that decides works once."""

import re
from itertools import islice

from msgspec.structs import replace

from robot.decisions.kinds.editions.sign import Sign
from robot.decisions.lists import as_ranges, list_in_form
from robot.decisions.orders import AttachmentFailedError, Order, OrderError
from robot.radio.calls import station_of
from robot.reports.letters import write_letter
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.deciding import carry_out_all
from robot.service.desk.links import COMMAND_MARK, Cases, form_labels
from robot.service.desk.lookups.finding import look_up
from robot.service.desk.lookups.kinds import LOOKUPS, Lookup
from robot.service.desk.protests import open_protests
from robot.service.desk.tokens import LOOKING, Matter, find_token
from robot.service.inbox.letters.signatures import without_signature
from robot.service.inbox.message import Incoming, error_for
from robot.service.inbox.restoring.links import adopt, check_typed_numbers
from robot.service.inbox.restoring.reporting import note_refusal, note_trust
from robot.service.outbox.provenance.marks import MARK, read_mark
from robot.service.outbox.provenance.restores import Refusal
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import MAX_ATTACHED_BYTES, reply
from robot.service.register.versions import standing, versions_of
from robot.store.rows import Decision, Token
from robot.wording import Wording, printable

_COMMAND = re.compile(rf"^[ \t\xa0]*{COMMAND_MARK}\s+(\w+)\s+([a-z]+)\b(?:\s+{MARK.pattern})?", re.MULTILINE)
_LONGEST_REASON = 100_000
_MOST_COMMANDS = 50


def take_decision(robot: Robot, incoming: Incoming) -> Contest | None:
    """Returns the contest if the mail's own, unquoted text holds a command. Each command is carried out in turn."""
    text = incoming.message.own_text
    commands = list(islice(_COMMAND.finditer(text), _MOST_COMMANDS))
    contest = None
    for command in commands:
        written = text[command.end() :].partition(COMMAND_MARK)[0][:_LONGEST_REASON]
        contest = _take_command(robot, incoming, command, written)
        if incoming.message.sender not in robot.config.judges_of(contest.id):
            break
    return contest


def _take_command(robot: Robot, incoming: Incoming, command: re.Match[str], written: str) -> Contest:
    message, mailbox, word = incoming.message, incoming.stored.mailbox, command[2]
    token = find_token(robot.store, robot.config.contest_ids, command[1])
    mark = read_mark(robot, command[3] or "")
    contest = robot.contest(token.contest) if token else incoming.current
    words = robot.words(contest)
    from_judge = message.sender in robot.config.judges_of(contest.id) and not incoming.forged
    try:
        if not from_judge:
            raise OrderError("not-a-judge")
        if token and not token.id:
            token = adopt(robot, token, mark)
        if token and Matter.of_token(token) == LOOKING and word in LOOKUPS:
            _show(robot, incoming, contest, LOOKUPS[word], written)
            return contest
        order = _order(incoming, words, token, word, written)
        series, trusted = None, 0
        if token and not (matter := Matter.of_token(token)).fixed and (series := matter.series):
            trusted = check_typed_numbers(robot, mark, series, order.given(next(iter(order.arguments))))
        with robot.store.transaction():
            decisions = carry_out_all(robot, contest, order)
            if series and trusted:
                note_trust(robot, series, trusted, decisions)
            if token:
                robot.store.tokens.update(token, used=True)
    except AttachmentFailedError as error:
        raise error_for(error.failure) from None
    except OrderError as error:
        cause = error.worded(words)
        if not from_judge or token is None:
            robot.note(contest.id, "refused-decision", message.sender, f"{cause}\n{written.strip()}")
        if from_judge:
            is_lost = token is None or error.key.startswith("restore.")
            about = (message.sender, robot.now(), message.subject, written)
            note_refusal(robot, Refusal(contest.id, *about, cause, is_lost, word))
        # Fresh links go only to one who has shown both a judge's address and a true token.
        cases = Cases(robot, contest) if from_judge and token and not robot.state(contest.id).final_at else None
        letter = write_letter(
            words, "not-decided", contest=contest, cause=cause, cases=cases, about=message.subject, written=written
        )
        purpose = Purpose.DECIDED if cases else Purpose.NOT_DECIDED
        reply(robot, contest, mailbox, message, "notice", letter, purpose=purpose)
        return contest
    _confirm(robot, incoming, robot.contest(contest.id), decisions)
    return contest


def _confirm(robot: Robot, incoming: Incoming, contest: Contest, decisions: list[Decision]) -> None:
    standings = []
    for station in filter(None, dict.fromkeys(station_of(decision.call) for decision in decisions)):
        standings += standing(versions_of(robot.store, contest, station)).get(station, [])[:1]
    letter = write_letter(
        robot.words(contest),
        "decided" if len(decisions) == 1 else "decided-list",
        contest=contest,
        decision=decisions[0],
        standing=standings[0] if standings else None,
        decisions=decisions,
        standings=standings,
        holding=open_protests(robot, contest) if decisions[0].kind == Sign.name else [],
        numbers=as_ranges([decision.id for decision in decisions]),
        cases=Cases(robot, contest),
    )
    reply(robot, contest, incoming.stored.mailbox, incoming.message, "notice", letter, purpose=Purpose.DECIDED)


def _show(robot: Robot, incoming: Incoming, contest: Contest, lookup: Lookup, written: str) -> None:
    words = robot.words(contest)
    asked = list_in_form(_answers(written, lookup.form_labels(words))[0]) if lookup.argument else ""
    values = {"contest": contest, "cases": Cases(robot, contest), "lookup": lookup, "asked": printable(asked, 60)}
    files, left_out, room = [], [], MAX_ATTACHED_BYTES
    try:
        found = look_up(robot, contest, lookup, asked)
    except OrderError as error:
        letter = write_letter(words, "not-found", cause=error.worded(words), about=incoming.message.subject, **values)
    else:
        for name, data in found.files:
            if len(data) <= room:
                files.append((name, data))
                room -= len(data)
            else:
                left_out.append(name)
        attached = [name for name, _ in files]
        letter = write_letter(words, "found", found=found, attached=attached, left_out=left_out, **values)
    # Only to the judge's own address, whatever Reply-To says: the token for looking is never spent.
    asking = replace(incoming.message, reply_to=incoming.message.sender)
    reply(robot, contest, incoming.stored.mailbox, asking, "notice", letter, purpose=Purpose.DECIDED, attachments=files)


def _order(incoming: Incoming, words: Wording, token: Token | None, word: str, rest: str) -> Order:
    if token is None or word not in (matter := Matter.of_token(token)).kinds:
        raise OrderError("unknown-token")
    if token.used:
        raise OrderError("token-used")
    kind = matter.kinds[word]
    *answers, reason = _answers(rest, form_labels(words, kind, matter))
    values = list(matter.fixed)
    for argument, answer in zip(kind.arguments[len(values) :], answers, strict=True):
        values.append(list_in_form(answer) if argument.listing else answer.strip().partition("\n")[0].strip())
    arguments = {argument.name: value for argument, value in zip(kind.arguments, values, strict=True)}
    files = [(file.name, file.data) for file in incoming.message.files]
    return Order(kind.name, arguments, incoming.message.sender, without_signature(reason), files)


def _answers(text: str, labels: list[str]) -> list[str]:
    """What the judge wrote after each label of the form, however the mail program has wrapped its lines."""
    patterns = [r"\s+".join(map(re.escape, label.split())) + r"\s*:" for label in labels]
    answers: list[str] = []
    for pattern in reversed(patterns):
        *before, answer = re.split(pattern, text, maxsplit=1)
        answers.insert(0, answer if before else "")
        text = before[0] if before else text
    # With the last label deleted, or text typed above it, the free text is still the reason.
    return [*answers[:-1], answers[-1] if without_signature(answers[-1]) or len(labels) > 1 else text]

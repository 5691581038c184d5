"""A decision sent by mail: it needs a judge's address and the case's token, and works once."""

import re
from itertools import islice

from robot.decisions.orders import Order, OrderError
from robot.radio.calls import station_of
from robot.reports.letters import write_letter
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.deciding import carry_out
from robot.service.desk.links import COMMAND_MARK, Cases, form_labels
from robot.service.desk.tokens import Matter
from robot.service.inbox.letters.signatures import without_signature
from robot.service.inbox.message import Incoming
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import reply
from robot.service.register.versions import standing, versions_of
from robot.store.rows import Token
from robot.wording import Wording

_COMMAND = re.compile(rf"^[ \t\xa0]*{COMMAND_MARK}\s+(\w+)\s+([a-z]+)\b", re.MULTILINE)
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
    message, mailbox = incoming.message, incoming.stored.mailbox
    token = robot.store.tokens.first(token=command[1], contest=robot.config.contest_ids)
    contest = robot.contest(token.contest) if token else incoming.current
    words = robot.words(contest)
    from_judge = message.sender in robot.config.judges_of(contest.id) and not incoming.forged
    try:
        if not from_judge:
            raise OrderError("not-a-judge")
        order = _order(incoming, words, token, command[2], written)
        with robot.store.transaction():
            decision = carry_out(robot, contest, order)
            if token:
                robot.store.tokens.update(token, used=True)
    except OrderError as error:
        cause = words.say(error.key, **error.values)
        if not from_judge or token is None:
            robot.note(contest.id, "refused-decision", message.sender, f"{cause}\n{written.strip()}")
        # Fresh links go only to one who has shown both a judge's address and a true token.
        cases = Cases(robot, contest) if from_judge and token and not robot.state(contest.id).final_at else None
        letter = write_letter(
            words, "not-decided", contest=contest, cause=cause, cases=cases, about=message.subject, written=written
        )
        purpose = Purpose.DECIDED if cases else Purpose.NOT_DECIDED
        reply(robot, contest, mailbox, message, "notice", letter, purpose=purpose)
        return contest
    station = station_of(decision.call)
    parts = standing(versions_of(robot.store, robot.contest(contest.id), station)).get(station) if station else None
    values = {"decision": decision, "standing": parts[0] if parts else None, "cases": Cases(robot, contest)}
    letter = write_letter(words, "decided", contest=contest, **values)
    reply(robot, contest, mailbox, message, "notice", letter, purpose=Purpose.DECIDED)
    return contest


def _order(incoming: Incoming, words: Wording, token: Token | None, word: str, rest: str) -> Order:
    if token is None or word not in (matter := Matter.of_token(token)).kinds:
        raise OrderError("unknown-token")
    if token.used:
        raise OrderError("token-used")
    kind = matter.kinds[word]
    *answers, reason = _answers(rest, form_labels(words, kind, matter))
    values = [*matter.fixed, *(answer.strip().partition("\n")[0].strip() for answer in answers)]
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

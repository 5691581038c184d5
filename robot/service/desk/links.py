"""The links by which a judge decides a case. Each opens a ready-made mail that carries the case's token."""

import secrets
from urllib.parse import quote

from robot.decisions.orders import ARGUMENTS
from robot.rules.schema import Contest
from robot.rules.terms import counts_oblasts
from robot.service.context import Robot
from robot.service.outbox.queueing import working_mailbox
from robot.store.rows import DecisionKind, Token

COMMAND_MARK = "#robot"
Link = tuple[str, str]
# The choices of a case about one receipt, which share a token: taking one spends them all.
LOG_CHOICES: tuple[DecisionKind, ...] = ("admit", "checklog", "reject", "transcript")
_ANY_ENTRY: tuple[DecisionKind, ...] = ("category", "verdict", "penalty", "disqualify", "checklog", "admit", "reject")


def log_matter(receipt: int) -> str:
    return f"log|{receipt}"


def powers(token: Token) -> tuple[tuple[str, ...], list[str]]:
    """The kinds of decision that a token allows, and the leading arguments that it fixes."""
    head, *fixed = token.matter.split("|")
    return (LOG_CHOICES if head == "log" else (head,)), fixed


def spend_tokens(robot: Robot, contest: Contest, matter: str) -> None:
    for token in robot.store.tokens.find(contest=contest.id, matter=matter, used=False):
        robot.store.tokens.update(token, used=True)


class Cases:
    """Used by the templates of mail to judges."""

    def __init__(self, robot: Robot, contest: Contest) -> None:
        self._robot, self._contest = robot, contest
        self._words = robot.words(contest)
        self._address = working_mailbox(robot, contest).address

    def about_log(self, receipt: int, call: str, kinds: list[DecisionKind]) -> list[Link]:
        about = f"{call} №{receipt}".strip()
        return [self._link(kind, log_matter(receipt), about) for kind in kinds]

    def about(self, kind: DecisionKind, *fixed: object) -> Link:
        """A link for one kind of decision; the judge fills in the arguments that are not fixed here."""
        values = [str(value).replace("|", " ") for value in fixed]
        label, url = self._link(kind, "|".join([kind, *values]), " ".join(values))
        return " ".join([label, *values]), url

    def general(self) -> list[Link]:
        needs_oblasts = counts_oblasts(self._contest) or self._contest.guests
        kinds: list[DecisionKind] = [*_ANY_ENTRY, "oblast"] if needs_oblasts else [*_ANY_ENTRY]
        return [*map(self.about, kinds), self.about("extend"), self.about("undo")]

    def _link(self, kind: DecisionKind, matter: str, about: str) -> Link:
        words, tokens = self._words, self._robot.store.tokens
        token = tokens.first(contest=self._contest.id, matter=matter, used=False)
        token = token or tokens.add(Token(secrets.token_hex(16), self._contest.id, matter))
        label = words.say(f"judges.do-{kind}")
        blanks = [words.say(f"judges.ask-{name}") for name in ARGUMENTS[kind][matter.count("|") :]]
        blanks.append(words.say("judges.ask-answer" if kind == "answer" else "judges.ask-reason"))
        body = "\r\n".join([f"{COMMAND_MARK} {token.token} {kind}", *(f"{blank}: " for blank in blanks)])
        subject = f"{label} {about}".strip()
        return (
            label,
            f"mailto:{quote(self._address, safe='@')}?subject={quote(subject, safe='')}&body={quote(body, safe='')}",
        )

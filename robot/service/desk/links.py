"""The links by which a judge decides a case. Each opens a ready-made mail that carries the case's token."""

from urllib.parse import quote

from robot.decisions.kind import Kind
from robot.decisions.table import KINDS
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.lookups.kinds import LOOKUPS
from robot.service.desk.tokens import LOOKING, Matter, token_for
from robot.service.outbox.provenance.marks import Marker
from robot.service.outbox.queueing import working_mailbox
from robot.wording import Wording

COMMAND_MARK = "#robot"
Link = tuple[str, str]  # label and URL


def form_labels(words: Wording, kind: type[Kind], matter: Matter) -> list[str]:
    """What the mailed form asks: the arguments that its token leaves open, and last the free text."""
    return [argument.label(words) for argument in (*kind.arguments[len(matter.fixed) :], kind.remark)]


class Cases:
    """Used by the templates of mail to judges."""

    def __init__(self, robot: Robot, contest: Contest) -> None:
        self._store, self._contest = robot.store, contest
        self._words = robot.words(contest)
        self._address = working_mailbox(robot, contest).address
        self._marker = Marker(robot, contest.id)

    def about_log(self, receipt: int, call: str, kinds: list[str]) -> list[Link]:
        about = f"{call} №{receipt}".strip()
        return [self._link(KINDS[kind], Matter.of_log(receipt), about) for kind in kinds]

    def about(self, kind: str, *fixed: object, written: str = "") -> Link:
        """A link for one kind of decision; the judge fills in the arguments that are not fixed here.

        `written` is put in as its free text.
        """
        matter = Matter.of_kind(KINDS[kind], *fixed)
        label, url = self._link(KINDS[kind], matter, " ".join(matter.fixed))
        url += quote(written.replace("\n", "\r\n"), safe="", errors="replace")
        return " ".join([label, *matter.fixed]), url

    def general(self) -> list[Link]:
        menu = [
            (kind.menu_place, kind.name) for kind in KINDS.values() if kind.menu_place and kind.suits(self._contest)
        ]
        return [*(self.about(name) for _, name in sorted(menu)), *self.lookups()]

    def lookups(self) -> list[Link]:
        """They work after the final results too."""
        words = self._words
        return [self._mail(LOOKING, it.name, it.label(words), it.form_labels(words)) for it in LOOKUPS.values()]

    def _link(self, kind: type[Kind], matter: Matter, about: str) -> Link:
        return self._mail(matter, kind.name, kind.label(self._words), form_labels(self._words, kind, matter), about)

    def _mail(self, matter: Matter, word: str, label: str, blanks: list[str], about: str = "") -> Link:
        token = token_for(self._store, self._contest.id, matter)
        command = f"{COMMAND_MARK} {token} {word} {self._marker.mark(matter.series, matter.numbers)}"
        body = "\r\n".join([command, *(f"{blank}: " for blank in blanks)])
        subject = f"{label} {about}".strip()
        return (
            label,
            f"mailto:{quote(self._address, safe='@')}?subject={quote(subject, safe='')}&body={quote(body, safe='')}",
        )

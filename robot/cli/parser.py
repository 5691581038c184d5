"""Every command and option. A handler is named as `module:function`, and imported only when it runs."""

import re
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from robot import __version__

LANGUAGES = ("ru", "uk", "en")


class _Parser(ArgumentParser):
    """Its arguments may be added only when it is used, so that no other command waits for their imports."""

    add_when_used: Callable[[ArgumentParser], None] | None = None

    takes_lists = False

    def take_signed_values(self) -> None:
        """So that `-3h` is a value, as `-3` is, and not an unknown option."""
        self._negative_number_matcher = re.compile(r"-\d")

    def parse_known_args(self, *arguments: Any, **options: Any) -> Any:
        add, self.add_when_used = self.add_when_used, None
        if add:
            add(self)
        if self.takes_lists and arguments and arguments[0]:
            arguments = (_with_lists_joined(arguments[0]), *arguments[1:])
        return super().parse_known_args(*arguments, **options)


def _with_lists_joined(words: list[str]) -> list[str]:
    """The shell splits an unquoted `R6AAA, R6BBB` in two."""
    joined: list[str] = []
    for word in words:
        if joined and re.fullmatch(r"(?=.*\d)\w[\w/:, -]*,", joined[-1]) and not word.startswith("-"):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


Command = Callable[[str, str, str], _Parser]


def moment(text: str) -> datetime:
    try:
        parsed = datetime.fromisoformat(text)
        if not 1980 <= parsed.year <= 2200:
            raise ValueError
    except ValueError:
        raise ArgumentTypeError(f"`{text}` is no time. Write it as 2019-12-24T06:00:00Z") from None
    return parsed.astimezone(UTC) if parsed.tzinfo else parsed.replace(tzinfo=UTC)


def _commands_of(parser: ArgumentParser, required: bool = True) -> Command:
    choices = parser.add_subparsers(metavar="COMMAND", required=required, parser_class=_Parser)

    def command(name: str, handler: str, summary: str) -> _Parser:
        added = choices.add_parser(name, help=summary, description=summary[0].upper() + summary[1:] + ".")
        added.set_defaults(handler=handler)
        return added

    return command


def _add_now(parser: ArgumentParser) -> None:
    parser.add_argument("--now", type=moment, metavar="TIME", help="set the robot's clock, for rehearsals")


def _add_served_contest(parser: ArgumentParser) -> None:
    parser.add_argument("--contest", metavar="ID", help="needed if robot.toml serves several")
    _add_now(parser)


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="contest-robot",
        description="Takes contest logs by e-mail, answers them, cross-checks them and publishes the results.",
        epilog="Exit status: 0 done, 1 the input was refused or something failed, 2 wrong usage or configuration.",
    )
    parser.add_argument("--version", action="version", version=f"contest-robot {__version__}")
    parser.add_argument("--home", type=Path, default=Path(), metavar="DIR", help="the folder of robot.toml and var/")
    command = _commands_of(parser, required=False)
    _without_a_mailbox(command)
    _running(command)
    _for_judges(command)
    _upkeep(command)
    return parser


def _without_a_mailbox(command: Command) -> None:
    it = command("init", "setup:init", "write a commented robot.toml, and a contest's next edition")
    it.add_argument("--contest", metavar="ID", help="the contest to serve")
    it.add_argument("--like", metavar="NAME", help="copy a starting point from `contests --examples`, to edit")
    it.add_argument("--start", metavar="DATE", help="the date of its next edition, as in 2027-12-17")
    it.add_argument("--address", help="the contest's mailbox")
    it.add_argument("--judge", action="append", default=[], metavar="ADDRESS", help="a judge; may be repeated")

    it = command("contests", "rules:contests", "list the contests that the robot knows")
    it.add_argument("--examples", action="store_true", help="list the starting points for a contest of your own")
    rules = _commands_of(command("rules", "", "check a contests.toml, or word a contest's rules"))
    it = rules("check", "rules:check", "validate a contests.toml and run its examples")
    it.add_argument("file", type=Path, nargs="?", help="by default the home's, or else the shipped one")
    it = rules("show", "rules:show", "word a contest's rules in plain language")
    it.add_argument("contest", metavar="ID")
    it.add_argument("--language", choices=LANGUAGES, help="by default the contest's")
    rules("keys", "rules:keys", "print the reference of every configuration key, in Markdown")

    it = command("check", "logs:check", "show what the robot would answer to a log, deadline aside")
    it.add_argument("files", type=Path, nargs="+", metavar="FILE")
    it.add_argument("--contest", metavar="ID", help="without it, only the format is checked")
    it.add_argument("--json", action="store_true", help="print JSON, with an object for each file")
    it.add_argument("--language", choices=LANGUAGES, help="by default the entrant's, or English without a contest")

    it = command("convert", "logs:convert", "turn a log of any format into Cabrillo")
    it.add_argument("file", type=Path, metavar="FILE")
    it.add_argument("--contest", metavar="ID", help="mark the headers that this contest needs")
    it.add_argument("--out", "-o", type=Path, metavar="PATH", help="a file or a folder; by default the screen")

    it = command("judge", "judging:judge", "judge a folder of logs, or with --due what the mailboxes hold")
    it.add_argument("--contest", metavar="ID")
    it.add_argument("--logs", type=Path, metavar="DIR", help="logs and archives, or an export")
    it.add_argument("--out", type=Path, metavar="DIR", help="where the results go")
    it.add_argument(
        "--decisions", type=Path, metavar="FILE", help="judges' decisions, beside any decisions.toml in either folder"
    )
    it.add_argument("--publish", action="store_true", help="also write the site, protocol, certificates and export")
    it.add_argument("--final", action="store_true", help="mark the results as final, not preliminary")
    it.add_argument("--due", action="store_true", help="do the judging that is due and send its mail; for cron")
    it.add_argument("--quiet", action="store_true", help="print only what is wrong")
    _add_now(it)

    it = command("demo", "example_demo:demo", "run a simulated contest by mail on loopback servers")
    it.add_argument("--contest", metavar="ID", help="or an example's name; by default the first shipped one")
    it.add_argument("--out", type=Path, metavar="DIR", help="where its files go; by default a new temporary folder")


def _running(command: Command) -> None:
    it = command("run", "running:run", "serve the mailboxes")
    it.add_argument("--once", action="store_true", help="do everything that is due, then exit")
    it.add_argument("--dry-run", action="store_true", help="read the mailboxes once; change and send nothing")
    it.add_argument("--quiet", action="store_true", help="print only what is wrong")
    _add_now(it)

    it = command("web", "web:web", "serve the public pages and the judges' desk; no mailbox is needed")
    it.add_argument("--listen", default="", metavar="HOST:PORT", help="by default as in robot.toml, or 127.0.0.1:8080")
    it.add_argument("--for-daemon", action="store_true", help=SUPPRESS)
    _add_now(it)
    it = command("sign-in", "web:sign_in", "print a link that opens the judges' desk once")
    it.add_argument(
        "address", nargs="?", default="", metavar="ADDRESS", help="a judge's; by default every contest is open"
    )
    _add_now(it)

    it = command("status", "inspecting:status", "show how things stand; exits with 1 if something needs attention")
    it.add_argument("--json", action="store_true")
    _add_now(it)
    _add_now(command("doctor", "inspecting:doctor", "check the configuration, logins, folders, clock and disk"))

    it = command("allow", "running:allow", "let a contest that closed long ago send its mail")
    it.add_argument("contest", metavar="ID")
    _add_now(it)

    it = command("resend", "running:resend", "queue undelivered mail again, or an entrant's latest mail")
    it.add_argument(
        "mails", nargs="*", metavar="CALL", help="or a mail's number from `status`; by default all that is undelivered"
    )
    it.add_argument("--to", default="", metavar="ADDRESS", help="send it to another address")
    it.add_argument("--contest", metavar="ID", help="by default every contest that is served")
    _add_now(it)

    it = command("ingest", "running:ingest", "take saved mail (.eml, mbox), or logs handed over otherwise")
    it.add_argument("files", type=Path, nargs="+", metavar="FILE")
    it.add_argument("--sender", default="", metavar="ADDRESS", help="where a bare log's receipt and UBN go")
    it.add_argument(
        "--received", type=moment, metavar="TIME", help="when it arrived; by default as the mail says, or now"
    )
    _add_served_contest(it)


def _for_judges(command: Command) -> None:
    _add_served_contest(command("cases", "deciding:cases", "list logs, protests and the decisions so far"))
    command("decide", "", "record a judge's decision").add_when_used = _kinds_of_decision
    _add_served_contest(command("review", "looking:review", "list the review's open items, and how to accept each"))
    command("get", "", "show a log, a UBN or the standings, at any time").add_when_used = _lookups

    it = command("export", "deciding:export", "write the judged logs, rules and decisions for the archive")
    it.add_argument("out", type=Path, metavar="DIR")
    _add_served_contest(it)


def _lookups(parser: ArgumentParser) -> None:
    from robot.service.desk.lookups.kinds import LOOKUPS

    command = _commands_of(parser)
    for lookup in LOOKUPS.values():
        it = command(lookup.name, "looking:get", lookup.summary)
        it.set_defaults(lookup=lookup.name, names=[])
        if argument := lookup.argument:
            it.add_argument("names", nargs="+", metavar=argument.name.upper(), help=f"{argument.help}, or a list")
        it.add_argument("--out", "-o", type=Path, metavar="DIR", help="write the files there; by default the screen")
        _add_served_contest(it)


def _kinds_of_decision(parser: ArgumentParser) -> None:
    from robot.decisions.kind import REASON
    from robot.decisions.table import KINDS

    command = _commands_of(parser)
    for kind in KINDS.values():
        it = command(kind.name, "deciding:decide", kind.summary)
        it.set_defaults(kind=kind.name, files=[])
        it.take_signed_values()
        it.takes_lists = True
        for argument in kind.arguments:
            explained = argument.help.replace("%", "%%") + ("; or a list, with commas" if argument.listing else "")
            shown: dict[str, Any] = {"metavar": argument.name.upper(), "help": explained}
            if argument.optional:
                shown |= {"nargs": "?", "default": ""}
            it.add_argument(argument.name, **shown)
        if kind.attachment:
            it.add_argument("files", type=Path, nargs="+", metavar="FILE", help=kind.attachment)
        if kind.remark == REASON:
            it.add_argument("--reason", default="", help=REASON.help)
        else:
            it.add_argument("reason", metavar="TEXT", help=kind.remark.help)
        it.add_argument("--judge", help="who decides; by default your login name")
        _add_served_contest(it)


def _upkeep(command: Command) -> None:
    it = command("message", "inspecting:message", "list the stored messages, or print one as it came")
    it.add_argument("number", type=int, nargs="?", metavar="NUMBER")
    it = command("replay", "running:replay", "handle set-aside messages again, or refused ones after a change of rules")
    it.add_argument("numbers", type=int, nargs="*", metavar="NUMBER", help="by default all that are set aside")
    it.add_argument("--drop", action="store_true", help="give up on them instead; they stay stored")
    _add_now(it)
    it = command("backup", "upkeep:backup", "write the data and configuration into one file, also while running")
    it.add_argument("file", type=Path, metavar="FILE")
    it = command("restore", "upkeep:restore", "bring a backup back")
    it.add_argument("file", type=Path, metavar="FILE")
    it.add_argument("--force", action="store_true", help="move the present data aside")
    it = command("systemd", "upkeep:systemd", "print the systemd units and the crontab line for this installation")
    it.add_argument("--out", type=Path, metavar="DIR", help="write the units into this folder")
    it.add_argument("--user", help="who runs the robot; by default the owner of the home folder")

"""The `init` command."""

import json
import select
import shlex
import sys
from argparse import Namespace
from collections.abc import Callable
from datetime import UTC, date, datetime
from pathlib import Path
from typing import TypeVar

from robot.cli.examples import copy_of, with_year
from robot.errors import ConfigError, RefusedError
from robot.mail.addresses import safe_address
from robot.mail.servers.providers import MICROSOFT_UNSUPPORTED, is_microsoft_address, provider_for
from robot.radio.minutes import typed_date, utc_text
from robot.rules.rulebook import Rulebook
from robot.rules.schema import Contest
from robot.rules.toml_file import read_text
from robot.service.config import CONFIG
from robot.wording import wording

Answer = TypeVar("Answer")
_PATIENCE = 120  # seconds
_SIGN_OFF = "Should final results wait until a judge signs them off? (yes or no)"


def _is_terminal() -> bool:
    return bool(sys.stdin and sys.stdin.isatty() and sys.stdout.isatty())


def _is_typed(within: float) -> bool:
    """Whether a line waits at the terminal. Windows cannot tell, so there a person is taken to be typing."""
    if sys.platform == "win32":
        return within > 0
    return bool(select.select([sys.stdin], [], [], within)[0])


def _ask(question: str, default: str, read: Callable[[str], Answer]) -> Answer:
    """Only a person at a terminal is asked, and asked again after a slip."""
    while _is_terminal():
        try:
            return read(input(f"{question}{f' [{default}]' if default else ''}: ").strip() or default)
        except ConfigError as error:
            print(error)
        except EOFError:
            break
    return read(default)


def _wants_sign_off(is_scripted: bool) -> bool:
    """A script written before this question existed has no answer to it, and must not hang."""
    while True:
        print(f"{_SIGN_OFF} [no]: ", end="", flush=True)
        if not _is_typed(within=0 if is_scripted else _PATIENCE):
            print("no")
            return False
        answer = sys.stdin.readline().strip().lower()
        if answer in ("y", "yes", "д", "да", "т", "так"):
            return True
        if answer in ("", "n", "no", "н", "нет", "ні"):
            return False
        print(f"`{answer}` is neither yes nor no.")


def _day(text: str) -> date | None:
    day = typed_date(text)
    if text and day is None:
        raise ConfigError(f"`{text}` is no date. Write it as 2027-12-17.")
    return day


def _address(text: str) -> str:
    if not safe_address(text):
        raise ConfigError(f"`{text}` is not a mail address.")
    return safe_address(text)


def _own_address(text: str) -> str:
    if is_microsoft_address(text):
        raise ConfigError(MICROSOFT_UNSUPPORTED)
    return _address(text)


def _addresses(text: str) -> list[str]:
    return [_address(word) for word in text.replace(",", " ").split()]


def init(options: Namespace) -> None:
    if options.like is None:
        _set_up(options)
    else:
        _start_from_example(options)


def _start_from_example(options: Namespace) -> None:
    home, rules, settings = options.home, options.home / "contests.toml", options.home / CONFIG
    if options.contest:
        raise ConfigError("Give either --like or --contest: the copy is the contest to serve.")
    # Whatever is mistyped is refused before the copy is made, so that the command can be given again.
    day = _day(options.start or "")
    if isinstance(day, datetime):
        raise ConfigError(f"With --like, give only the day: --start {day.date()}. Then edit the hours in {rules}.")
    if options.address:
        _own_address(options.address)
    _addresses(" ".join(options.judge))
    copy = copy_of(options.like, day, Rulebook.of_home(home))
    home.mkdir(parents=True, exist_ok=True)
    contest = _add_rules(home, copy.chosen, copy.text)
    print(f"Added {', '.join(copy.ids)} to {rules}.")
    print(f"{contest.id} starts at {utc_text(contest.start)}; logs are due by {utc_text(contest.deadline)}.")
    if copy.left_out:
        print(f"The example also has {', '.join(copy.left_out)}, which --like copies by ID.")
    print("It is a starting point. Edit it by your regulation, above all the dates and the lines marked `Assumed`.")
    command = "contest-robot" if home == Path() else f"contest-robot --home {shlex.quote(str(home))}"
    print(f"Then check it: {command} rules check")
    print(f"And proofread it: {command} rules show {contest.id}")
    if settings.exists():
        print(f'{settings} is left as it is: add "{contest.id}" to its list of contests, and restart the robot.')
    elif options.address:
        _set_up(Namespace(**vars(options) | {"contest": contest.id, "start": None}))
    else:
        judges = " ".join(f"--judge {shlex.quote(judge)}" for judge in options.judge or ["ADDRESS"])
        print(f"To take logs by mail: {command} init --contest {contest.id} --address MAILBOX {judges}")


def _set_up(options: Namespace) -> None:
    home, path = options.home, options.home / CONFIG
    if path.exists() and not options.start:
        raise RefusedError(f"{path} exists and is left as it is. To add a contest's next edition, give --start.")
    is_scripted = _is_terminal() and _is_typed(within=0)
    rulebook = Rulebook.of_home(home)
    question = f"Contest ({', '.join(rulebook.ids)})"
    contest = rulebook.get(options.contest) if options.contest else _ask(question, rulebook.ids[0], rulebook.get)
    is_past = contest.deadline < datetime.now(UTC)
    question = f"{contest.id} is past. Date of its next edition, as YYYY-MM-DD (Enter for none)"
    start = _day(options.start) if options.start else _ask(question, "", _day) if is_past else None
    address, judges = _own_address(options.address) if options.address else "", _addresses(" ".join(options.judge))
    sign_off = False
    if not path.exists():
        is_asking = _is_terminal() and not (options.contest and address and judges)
        address = address or _ask("The contest's mailbox", "contest@example.org", _own_address)
        judges = judges or _ask("The judges' addresses", "judge@example.org", _addresses)
        sign_off = is_asking and not contest.publishing.sign_off and _wants_sign_off(is_scripted)
    home.mkdir(parents=True, exist_ok=True)
    if start:
        contest = _add_edition(home, rulebook, contest, start)
        print(f"Added {contest.id} to {home / 'contests.toml'}.")
        print(f"It starts at {utc_text(contest.start)}; logs are due by {utc_text(contest.deadline)}.")
        print(f"Compare it with this year's regulation: contest-robot rules show {contest.id}")
    elif is_past:
        print(
            f"{contest.id} is past. For its next edition: contest-robot init --contest {contest.id} --start YYYY-MM-DD"
        )
    if sign_off:
        _require_sign_off(home, contest)
    if path.exists():
        print(f'{path} is left as it is: add "{contest.id}" to its list of contests, and restart the robot.')
        return
    provider = provider_for(address)
    values = {"address": address, "judges": judges, "contest": contest.id, "provider": provider}
    path.write_text(wording("en").render("robot.toml", quoted=json.dumps, **values), encoding="utf-8")
    print(
        f"Wrote {path}. Check it, put the mailbox's password into {home / 'password.txt'}, then: contest-robot doctor"
    )
    if provider:
        print(provider.app_password_help)
    else:
        print("The robot does not know this provider: fill in `imap` and `smtp`. Microsoft 365 is not supported.")


def _add_edition(home: Path, rulebook: Rulebook, parent: Contest, day: date) -> Contest:
    name = with_year(parent.id, day.year)
    if name in rulebook.ids:
        raise RefusedError(f"There is a contest `{name}` already. Change its `start` in contests.toml instead.")
    return _add_rules(home, name, f'[{name}]\nextends = "{parent.id}"\nstart = {day.isoformat()}\n')


def _require_sign_off(home: Path, contest: Contest) -> None:
    try:
        _add_rules(home, contest.id, f"[{contest.id}.publishing]\nsign_off = true\n")
    except ConfigError:
        print(f"Add sign_off = true to the `publishing` that {contest.id} has in {home / 'contests.toml'}.")


def _add_rules(home: Path, name: str, table: str) -> Contest:
    """The file changes only if it is valid with the table at its end."""
    path, draft = home / "contests.toml", home / "contests.toml.new"
    earlier = read_text(path).rstrip("\n") + "\n\n" if path.exists() else ""
    draft.write_text(earlier + table, encoding="utf-8")
    try:
        contest = Rulebook(draft).get(name)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    return contest

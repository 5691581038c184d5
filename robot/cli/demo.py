"""The `demo` command."""

import csv
import re
import shlex
import shutil
import sys
import tempfile
from argparse import Namespace
from collections import Counter
from datetime import UTC, datetime
from pathlib import Path

from robot.cli.terminal import print_table
from robot.errors import ConfigError, RefusedError
from robot.rules.rulebook import Rulebook

_MARK = ".demo"
_UBN_LINES = 48


def _fresh_folder(out: Path | None) -> Path:
    """Only an earlier demo's folder is ever cleared."""
    if out is None:
        out = Path(tempfile.mkdtemp(prefix="contest-robot-demo-"))
    elif (out / _MARK).exists():
        shutil.rmtree(out)
    elif out.exists() and any(out.iterdir()):
        raise RefusedError(f"{out} is not empty. Name a new folder with --out.")
    out.mkdir(parents=True, exist_ok=True)
    (out / _MARK).touch()
    return out


def _show(title: str, text: str) -> None:
    print(f"\n──── {title} ────\n{text.rstrip()}\n")


def _tell_of_desk(final: Path, midway: Path, at: datetime) -> None:
    def command(home: Path, *more: str) -> str:
        program = [sys.argv[0]] if Path(sys.argv[0]).stem == "contest-robot" else [sys.executable, "-m", "robot"]
        return "    " + shlex.join([*program, "--home", str(home), "web", *more])

    lines = [
        "To open it as it was before the judges decided, run this and follow the link that it prints:",
        command(midway, "--now", f"{at.astimezone(UTC):%Y-%m-%dT%H:%MZ}"),
        "With the final results, and their public site:",
        command(final),
        "The demo's mail servers have stopped, so mail from the desk waits in the outbox.",
    ]
    _show("The judges' desk", "\n".join(lines))


def demo(options: Namespace) -> None:
    try:
        from robot.demo.post import Received
        from robot.demo.servers import Certificates, PymapServer, SmtpServer
        from robot.demo.story import MIDWAY, Story
    except ModuleNotFoundError as error:
        raise ConfigError(f"The demo needs {error.name}. Install the `demo` extra: pip install '.[demo]'") from None
    rulebook = Rulebook.of_home(options.home)
    contest, home = rulebook.get(options.contest or rulebook.ids[0]), _fresh_folder(options.out)
    if rulebook.own_ids:
        shutil.copyfile(rulebook.file_of(rulebook.own_ids[0]), home / "contests.toml")

    def tell(step: str, sent: list[Received]) -> None:
        counts = ", ".join(f"{count} {kind}" for kind, count in Counter(mail.kind for mail in sent).items())
        print(f"* {step}.\n  The robot sends: {counts}.", flush=True)

    print(f"A simulated {contest.id}, on an IMAP and an SMTP server on this computer.\n")
    certificates = Certificates(home / "tls")
    with PymapServer(certificates) as imap, SmtpServer(certificates) as smtp:
        story = Story(contest, home, imap, smtp)
        story.play(tell)

    faulty = next(mail for mail in story.mail if mail.recipient.startswith(story.entrants[0].call.lower() + "@"))
    _show(f"The receipt for the faulty log, to {faulty.recipient}", faulty.text)
    digest = next(mail for mail in story.mail if mail.links("reject"))
    for paragraph in digest.text.split("\n\n"):
        if paragraph.startswith(f"{story.hasty.call}: "):
            _show("The fast clock, in the judges' digest", re.sub(r"<mailto:\S+>", "<mailto:…>", paragraph))
    results = home / "var" / "results" / contest.id
    with (results / "results.csv").open(encoding="utf-8", newline="") as table:
        head, *rows = csv.reader(table)
    rows.sort(key=lambda row: (row[1], not row[3], row[3].zfill(6)))
    print_table("Standings", head, rows)
    reports = [data.decode("utf-8-sig") for mail in story.mail if mail.kind == "ubn" for data in mail.files.values()]
    _show("The start of a UBN", "\n".join(reports[0].splitlines()[:_UBN_LINES]))
    _tell_of_desk(home, home / MIDWAY, story.midway_at)
    places = {
        "every mail that the robot sent": home / "sent",
        "results and UBNs": results,
        "the site": results / "site" / "index.html",
        "the protocol": results / "protocol.xlsx",
        "a certificate": next(iter(sorted(results.glob("certificates/*.pdf"))), None),
    }
    for what, path in places.items():
        if path:
            print(f"{what + ':':<32}{path.absolute()}")

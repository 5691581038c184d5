"""Backups and deployment."""

import getpass
import sys
from argparse import Namespace
from contextlib import closing
from pathlib import Path

from robot.cli.terminal import warn
from robot.radio.minutes import utc_text
from robot.rules.rulebook import Rulebook
from robot.service.config import load_config
from robot.service.outbox.provenance.restores import restores
from robot.service.outbox.provenance.seals import has_secret
from robot.service.upkeep import backup as backups
from robot.service.upkeep.units import UNITS, credential_source, crontab_line, unit_text
from robot.store.database import Store


def backup(options: Namespace) -> None:
    backups.back_up(options.home, options.file)
    print(f"Wrote {options.file}. It holds entrants' mail and addresses, but no password.")


def restore(options: Namespace) -> None:
    aside = backups.restore(options.home, options.file, options.force)
    print(f"Restored {options.file}." + (f" The earlier data is in {aside}." if aside else ""))
    with closing(Store(options.home / "var")) as store:
        read_at, knows_links = restores(store)[-1].read_at, has_secret(store)
    print(f"It holds the mail up to {utc_text(read_at)}." if read_at else "It was made before any mail was read.")
    print("The next run reads later mail again, judges' decisions included. The last replies may go out twice.")
    print("What happened after the backup and cannot come back:")
    print("- decisions made with `decide`: make them again after that run, by the numbers that `cases` then shows;")
    print("- logs taken with `ingest`: ingest them again after that run, with the same --received;")
    print("- `allow`, `resend`, and edits of the rules and settings, unless this home still has those;")
    print("- mail that has been deleted from the mailbox.")
    if not knows_links:
        print("- decisions by links that were mailed after the backup: it is of format 1, and cannot verify them.")
    print("Numbers stay the same unless one of these is lost. A number that a judge typed into a mail is")
    print("refused only if a link shows that it has shifted; with no proof either way it is taken on trust.")
    print("The judges get a mail that lists what was refused or taken on trust. While a refused decision")
    print("has not been made again, entrants' UBNs and results wait, for up to 48 hours.")


def _owner(home: Path) -> str:
    try:
        return home.owner()
    except (KeyError, NotImplementedError):
        return getpass.getuser()


def systemd(options: Namespace) -> None:
    home = options.home.resolve()
    config = load_config(home, Rulebook.of_home(home))
    script = Path(sys.executable).with_name("contest-robot")
    program = [str(script)] if script.is_file() else [sys.executable, "-P", "-m", "robot"]
    for name in UNITS:
        text = unit_text(name, config, home, program, options.user or _owner(home))
        if options.out:
            options.out.mkdir(parents=True, exist_ok=True)
            (options.out / name).write_text(text, encoding="utf-8")
            print(f"Wrote {options.out / name}")
        else:
            print(f"# /etc/systemd/system/{name}\n{text}")
    print(f"# Or, without systemd, for crontab -e:\n{crontab_line(home, program)}")
    for mailbox in config.mailboxes:
        if not mailbox.password_path:
            warn(f"Put the password of {mailbox.address} into {credential_source(mailbox)}, readable by root alone.")
            warn(f"Cron needs password_file in robot.toml, or {mailbox.settings.password_env} set in the crontab.")
    if not (home / "var").is_dir():
        warn(f"Run `contest-robot doctor` once as the robot's user first: it makes {home / 'var'}.")

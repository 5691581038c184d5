"""Backups and deployment."""

import getpass
import sys
from argparse import Namespace
from pathlib import Path

from robot.cli.terminal import warn
from robot.rules.rulebook import Rulebook
from robot.service.config import load_config
from robot.service.upkeep import backup as backups
from robot.service.upkeep.units import UNITS, credential_source, crontab_line, unit_text


def backup(options: Namespace) -> None:
    backups.back_up(options.home, options.file)
    print(f"Wrote {options.file}. It holds entrants' mail and addresses, but no password.")


def restore(options: Namespace) -> None:
    aside = backups.restore(options.home, options.file, options.force)
    print(f"Restored {options.file}." + (f" The earlier data is in {aside}." if aside else ""))
    print("Mail that came after the backup will be read, and answered, again.")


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

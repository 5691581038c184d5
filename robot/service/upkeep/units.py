"""The systemd units and the crontab line, with this installation's paths."""

import re
import shlex
from collections.abc import Sequence
from pathlib import Path

from robot.resources import SHIPPED
from robot.service.config import Config, Mailbox

UNITS = ("contest-robot.service", "contest-robot-once.service", "contest-robot-once.timer")
_SAMPLE_COMMAND = "/usr/bin/env contest-robot --home /srv/contest-robot"


def credential_source(mailbox: Mailbox) -> Path:
    return (mailbox.password_path or Path("/etc/contest-robot", mailbox.credential)).absolute()


def _quoted(word: str) -> str:
    """As systemd reads a word, in which % and $ are special even in quotes."""
    word = word.replace("%", "%%")
    return word if re.fullmatch(r"[\w/.%@:-]+", word) else '"' + re.sub(r'([\\"])', r"\\\1", word) + '"'


def unit_text(name: str, config: Config, home: Path, program: Sequence[str], user: str) -> str:
    command = " ".join(_quoted(word).replace("$", "$$") for word in (*program, "--home", str(home)))
    own = {
        "User": [user],
        "ReadWritePaths": [_quoted(str(home / "var"))],
        "LoadCredential": [f"{it.credential}:{credential_source(it)}".replace("%", "%%") for it in config.mailboxes],
    }
    lines = []
    for line in _sample(name):
        key = line.partition("=")[0]
        lines += [f"{key}={value}" for value in own[key]] if key in own else [line.replace(_SAMPLE_COMMAND, command)]
    return "\n".join([*lines, ""])


def crontab_line(home: Path, program: Sequence[str]) -> str:
    (line,) = _sample("crontab")
    return line.replace(_SAMPLE_COMMAND, shlex.join([*program, "--home", str(home)]).replace("%", r"\%"))


def _sample(name: str) -> list[str]:
    lines = (SHIPPED / "systemd" / name).read_text(encoding="utf-8").splitlines()
    return [line for line in lines if not line.startswith("#")]

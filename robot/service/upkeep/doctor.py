"""Checks an installation, and says how to mend each fault. It sends nothing and changes no mail."""

import os
import shutil
import sqlite3
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Literal, NamedTuple

from robot.errors import RobotError, cause_of
from robot.mail.servers.errors import MailError
from robot.mail.servers.imap import Inbox
from robot.mail.servers.smtp import Sender
from robot.radio.minutes import utc_text
from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.upkeep.status import notices

_LEAST_FREE_BYTES = 200 << 20
_CLOCK_SLACK = timedelta(minutes=5)
_SET_THE_CLOCK = "Turn on automatic time, as by `timedatectl set-ntp true`. Closing and digests go by this clock."


class Diagnosis(NamedTuple):
    grade: Literal["ok", "note", "fault"]
    subject: str
    text: str


def diagnose(home: Path, now: datetime | None = None) -> Iterator[Diagnosis]:
    try:
        robot = Robot(home, now)
    except (OSError, sqlite3.Error) as error:
        advice = "Run the robot as the user who owns that folder; restore a backup if the database is damaged."
        yield Diagnosis("fault", "data", f"{home / 'var'}: {cause_of(error)} {advice}")
        return
    yield Diagnosis("ok", "configuration", f"serving {', '.join(robot.config.contest_ids)}")
    yield from (Diagnosis("note", "contests", notice) for notice in notices(robot))
    newest: list[datetime] = []
    for mailbox in robot.config.mailboxes:
        yield from _mailbox(robot, mailbox, newest)
    yield _clock(max(newest, default=None))
    free = shutil.disk_usage(robot.store.folder).free
    if free < _LEAST_FREE_BYTES:
        yield Diagnosis("fault", "disk", f"only {free >> 20} MB are free. Make room: the robot keeps every message.")
    else:
        yield Diagnosis("ok", "disk", f"{free >> 20:,} MB free")
    if damage := robot.store.damage():
        yield Diagnosis("fault", "database", f"damaged: {damage}. Stop the robot and restore a backup.")
    else:
        yield Diagnosis("ok", "database", "intact")


def _mailbox(robot: Robot, mailbox: Mailbox, newest: list[datetime]) -> Iterator[Diagnosis]:
    try:
        account = mailbox.account()
    except RobotError as error:
        yield Diagnosis("fault", "mailbox", str(error))
        return
    path = mailbox.password_path
    if path and os.name == "posix" and path.is_file() and path.stat().st_mode & 0o077:
        yield Diagnosis("note", "password", f"other users can read {path}. Run: chmod 600 {path}")
    try:
        with Inbox(account) as inbox:
            yield Diagnosis("ok", "IMAP", f"logged in to {mailbox.imap} as {account.login}")
            folders = inbox.folders()
            for folder in folders:
                uidvalidity = inbox.select(folder)
                seen = robot.store.cursors.first(mailbox=mailbox.address, folder=folder, uidvalidity=uidvalidity)
                newest += [listed.received for listed in inbox.new_messages(max(seen.last_uid - 1, 0) if seen else 0)]
            yield Diagnosis("ok", "folders", f"reading {', '.join(folders)}")
            if len(folders) == 1:
                yield Diagnosis("note", "folders", "no spam folder was found. If there is one, name it Spam or Junk.")
    except MailError as error:
        yield Diagnosis("fault", "IMAP", f"{mailbox.address}: {error.explanation}")
    state = robot.mailbox_state(mailbox)
    if state.paused_until and state.paused_until > robot.now():
        until = utc_text(state.paused_until)
        yield Diagnosis(
            "fault", "SMTP", f"{mailbox.address} is paused until {until}, and not tried: {state.send_error}"
        )
        return
    try:
        with Sender(account) as sender:
            sender.check()
        yield Diagnosis("ok", "SMTP", f"logged in to {mailbox.smtp}; at most {mailbox.daily_cap} mails a day")
    except MailError as error:
        yield Diagnosis("fault", "SMTP", f"{mailbox.address}: {error.explanation}")


def _clock(newest_mail: datetime | None) -> Diagnosis:
    """The robot connects to no time server, so the mail server's stamps are all that it can compare with."""
    now = datetime.now(UTC)
    shown = utc_text(now)
    if newest_mail and newest_mail > now + _CLOCK_SLACK:
        stamp = utc_text(newest_mail)
        return Diagnosis("fault", "clock", f"it shows {shown}, but the server has mail of {stamp}. {_SET_THE_CLOCK}")
    if newest_mail is None:
        return Diagnosis("note", "clock", f"it shows {shown}; there is no mail to compare it with. Check it yourself.")
    return Diagnosis("ok", "clock", f"{shown}, not behind the newest mail; a fast clock would not show here")

"""Checks an installation, and says how to mend each fault. It sends nothing and changes no mail."""

import os
import re
import shutil
import sqlite3
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Literal, NamedTuple

from msgspec.structs import replace

from robot.errors import RobotError, cause_of
from robot.mail.servers.errors import MailError
from robot.mail.servers.folders import incoming_folders, is_spam_folder, passed_over
from robot.mail.servers.imap import Inbox
from robot.mail.servers.providers import MICROSOFT_UNSUPPORTED, is_microsoft_host
from robot.mail.servers.smtp import Sender
from robot.radio.minutes import utc_text
from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.outbox.waiting import setbacks
from robot.service.upkeep.status import notices
from robot.wording import printable

_LEAST_FREE_BYTES = 200 << 20
_CLOCK_SLACK = timedelta(minutes=5)
_REFUSAL_OF_MAIL = re.compile(" answered: |came back undelivered: ")  # a login that works disproves any other failure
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
    if is_microsoft_host(mailbox.imap.host):
        yield Diagnosis("fault", "mailbox", f"{mailbox.address}: {MICROSOFT_UNSUPPORTED}")
        return
    try:
        account = replace(mailbox.account(), rfc_timeouts=False)  # a person is waiting
    except RobotError as error:
        yield Diagnosis("fault", "mailbox", str(error))
        return
    path = mailbox.password_path
    if path and os.name == "posix" and path.is_file() and path.stat().st_mode & 0o077:
        yield Diagnosis("note", "password", f"other users can read {path}. Run: chmod 600 {path}")
    try:
        with Inbox(account) as inbox:
            yield Diagnosis("ok", "IMAP", f"logged in to {mailbox.imap} as {account.login}")
            yield from _folders(robot, mailbox, inbox, newest)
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
    except MailError as error:
        yield Diagnosis("fault", "SMTP", f"{mailbox.address}: {error.explanation}")
    else:
        yield from _sending(robot, mailbox)


def _sending(robot: Robot, mailbox: Mailbox) -> Iterator[Diagnosis]:
    """A blocked account still logs in, so the robot's last attempts have to tell."""
    state, logged_in = robot.mailbox_state(mailbox), f"logged in to {mailbox.smtp}"
    refusals = setbacks(robot, mailbox)
    if state.send_failing_since and _REFUSAL_OF_MAIL.search(state.send_error):
        refusals = [f"{mailbox.address} cannot send since {utc_text(state.send_failing_since)}: {state.send_error}"]
    for refusal in refusals:
        yield Diagnosis("fault", "SMTP", f"{logged_in}, which does not show that mail is taken. {refusal}")
    if not refusals:
        pace = f"at most {mailbox.daily_cap} mails a day, {mailbox.send_interval:g} s apart"
        yield Diagnosis("ok", "SMTP", f"{logged_in}; {pace}")


def _folders(robot: Robot, mailbox: Mailbox, inbox: Inbox, newest: list[datetime]) -> Iterator[Diagnosis]:
    folders, foreign = inbox.all_folders(), inbox.foreign_prefixes()
    readable = []
    for name in incoming_folders(folders, foreign):
        inbox.reconnect_if_lost()
        try:
            seen = robot.store.cursors.first(mailbox=mailbox.address, folder=name, uidvalidity=inbox.select(name))
            newest += [listed.received for listed in inbox.new_messages(max(seen.last_uid - 1, 0) if seen else 0)]
            readable.append(name)
        except MailError as error:
            advice = error.advice if name == "INBOX" else "In web mail, move its mail to the inbox and delete it."
            yield Diagnosis("fault", "folders", printable(f"{name} cannot be read: {str(error).rstrip('.')}. {advice}"))
    if readable:
        yield Diagnosis("ok", "folders", printable(f"reading {', '.join(readable)}"))
    if unread := passed_over(folders, foreign):
        names = ", ".join(f"{name} ({holds})" for name, holds in sorted(unread.items()))
        yield Diagnosis("note", "folders", printable(f"not reading {names}"))
    if not any(map(is_spam_folder, folders)):
        yield Diagnosis("note", "folders", "no spam folder was found. If web mail has one, let it show in IMAP.")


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

"""Copies new mail into the store."""

import logging
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

from robot.formats.limits import MAX_MESSAGE_BYTES
from robot.mail.identity import fingerprint
from robot.mail.servers.errors import MailError, UndeliveredError
from robot.mail.servers.imap import Inbox, Listed
from robot.service.config import Mailbox
from robot.service.context import LONG_AGO, Robot
from robot.service.inbox.side_folders import record_unread_folders, worth_downloading
from robot.store.database import Store
from robot.store.rows import Cursor, StoredMessage

log = logging.getLogger(__name__)
Windows = list[tuple[datetime, datetime]]
_AFTERMATH = timedelta(days=90)
_BATCH_MESSAGES, _BATCH_BYTES = 100, 8 << 20
_ATTEMPTS = 2  # providers drop connections now and then


def store_message(store: Store, mailbox: str, raw: bytes, received: datetime) -> StoredMessage | None:
    """None if this mailbox's message is stored already."""
    identity = fingerprint(raw)
    if store.messages.count(fingerprint=identity, mailbox=mailbox):
        return None
    return store.messages.add(StoredMessage(mailbox, identity, received, store.keep(raw)))


def poll(robot: Robot, mailbox: Mailbox) -> MailError | None:
    """Reads every folder. A failure is recorded and returned; what was stored before it stays."""
    account, store = mailbox.account(), robot.store
    with store.lock(f"poll {mailbox.address}"):
        for _ in range(_ATTEMPTS):
            began, began_by_wall_clock = robot.now(), datetime.now(UTC)
            failure, unread = None, {}
            try:
                with Inbox(account) as inbox:
                    unread = _read_folders(robot, mailbox, inbox)
            except MailError as error:
                failure = error
            may_pass = failure.kind == "connection" if failure else bool(unread)
            if not may_pass or robot.stopping.is_set():
                break
        state = robot.mailbox_state(mailbox)
        if failure:
            since = state.read_failing_since or robot.now()
            store.mailboxes.update(state, read_failing_since=since, read_error=failure.explanation)
            log.error("%s cannot be read: %s", mailbox.address, failure.explanation)
            return failure
        if robot.stopping.is_set():
            return None
        with store.transaction():
            store.mailboxes.update(
                state, read_by_wall_clock=began_by_wall_clock, read_failing_since=None, read_error=""
            )
            if record_unread_folders(robot, mailbox, state, unread):
                store.mailboxes.update(state, read_at=began)
        if not unread:
            return None
        log.error("%s: %s", mailbox.address, state.folders_error)
        return MailError("connection", state.folders_error)


def _wanted(robot: Robot, mailbox: Mailbox) -> Windows:
    """Mail from each contest's time, and all recent mail. A mailbox's years of other mail stay on the server."""
    contests = [robot.rulebook.get(contest_id) for contest_id in mailbox.contests]
    recent = max(min(contest.start for contest in contests), robot.mailbox_state(mailbox).first_served - LONG_AGO)
    return [*((it.start, it.deadline + _AFTERMATH) for it in contests), (recent, datetime.max.replace(tzinfo=UTC))]


def _read_folders(robot: Robot, mailbox: Mailbox, inbox: Inbox) -> dict[str, MailError]:
    """Returns the side folders that could not be read. A failure of INBOX or of the server is raised."""
    windows = _wanted(robot, mailbox)
    failures = {}
    for folder in inbox.folders():
        if robot.stopping.is_set():
            break
        inbox.reconnect_if_lost()  # a server may hang up on a damaged folder
        try:
            _read_folder(robot, mailbox, inbox, folder, windows)
        except MailError as error:
            if folder == "INBOX" and not inbox.is_connected:
                raise
            failures[folder] = error
    if "INBOX" in failures:
        raise failures["INBOX"]
    return failures


def _read_folder(robot: Robot, mailbox: Mailbox, inbox: Inbox, folder: str, windows: Windows) -> None:
    cursors = robot.store.cursors
    uidvalidity, scope = inbox.select(folder), " ".join(f"{first:%Y%m%d%H%M}-{last:%Y%m%d}" for first, last in windows)
    cursor = cursors.first(mailbox=mailbox.address, folder=folder)
    if cursor is None:
        cursor = cursors.add(Cursor(mailbox.address, folder, uidvalidity, 0, scope))
    elif (cursor.uidvalidity, cursor.scope) != (uidvalidity, scope):
        cursors.update(cursor, uidvalidity=uidvalidity, scope=scope, last_uid=0)
    listed = inbox.new_messages(cursor.last_uid)
    wanted = [it for it in listed if any(first <= it.received <= last for first, last in windows)]
    if folder != "INBOX":
        wanted = worth_downloading(robot, mailbox, inbox, wanted)
    withheld = None
    while wanted:
        try:
            _download(robot, mailbox, inbox.fetch(wanted, MAX_MESSAGE_BYTES), None if withheld else cursor)
            break
        except UndeliveredError as error:
            # The later messages are taken now; the cursor stays, so that this one is asked for again.
            withheld, wanted = error, [it for it in wanted if it.uid > error.uid]
    if withheld:
        raise withheld
    if listed and not robot.stopping.is_set():
        cursors.update(cursor, last_uid=listed[-1].uid)


def _download(robot: Robot, mailbox: Mailbox, fetched: Iterable[tuple[Listed, bytes]], cursor: Cursor | None) -> None:
    batch: list[tuple[Listed, bytes]] = []

    def commit() -> None:
        with robot.store.transaction():
            for listed, raw in batch:
                message = store_message(robot.store, mailbox.address, raw, listed.received)
                if message and listed.size > MAX_MESSAGE_BYTES:
                    robot.store.messages.update(message, truncated=True)
            if cursor and batch:
                robot.store.cursors.update(cursor, last_uid=batch[-1][0].uid)
        batch.clear()

    try:
        for item in fetched:
            batch.append(item)
            if robot.stopping.is_set():
                break
            if len(batch) >= _BATCH_MESSAGES or sum(len(raw) for _, raw in batch) > _BATCH_BYTES:
                commit()
    except MailError:
        commit()
        raise
    commit()

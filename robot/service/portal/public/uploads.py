"""Logs that were submitted on the pages. Each waits, as a ready mail, until its sender follows a mailed link."""

import hashlib
import os
import re
import secrets
from datetime import datetime, timedelta
from pathlib import Path

from msgspec import Struct, msgpack

from robot.intake.decision import Decision
from robot.intake.mending.drafts import File
from robot.mail.addresses import safe_address
from robot.mail.composing import compose
from robot.mail.identity import fingerprint
from robot.mail.parsing import parse_message
from robot.reports.letters import write_letter
from robot.rules.schema import Contest
from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.inbox.polling import store_message
from robot.service.outbox.outcomes import is_paused
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import queue
from robot.service.portal.allowance import is_share_spent
from robot.service.portal.portal import Portal
from robot.service.portal.public.checks import LARGEST, Check, StoppedError
from robot.service.portal.tickets import Tickets
from robot.service.register.versions import Version, standing, versions_of
from robot.store.database import make_private
from robot.store.rows import StoredMessage
from robot.wording import Wording

LINK_LIFETIME = timedelta(days=3)
_KEPT_FOR_JUDGES = timedelta(days=30)
_DAY, _RELOAD_WITHIN = timedelta(days=1), timedelta(minutes=10)
_MOST_WAITING, _MOST_BYTES = 300, 50 * LARGEST
_UNCONFIRMED_A_DAY, _UPLOADS_A_DAY = 3, 20  # for one address
_SHARE_OF_DAILY_CAP = 0.2
_SAME_PROVIDER = {"googlemail.com": "gmail.com", "ya.ru": "yandex.ru"}
_SAME_PROVIDER |= {f"yandex.{zone}": "yandex.ru" for zone in ("com", "by", "kz", "ua")}


class UploadedLog(Struct, frozen=True):
    contest: str
    call: str
    category: str
    qsos: int
    decision: Decision  # by the check, which knows nothing of earlier logs


class Upload(Struct, frozen=True):
    fingerprint: str  # of its mail, by which the store tells whether it was confirmed
    mailbox: str
    address: str
    at: datetime
    files: list[str]
    logs: list[UploadedLog]
    digest: str  # of its files
    mailed: datetime  # later than `at`, if its link was asked for again

    @property
    def contest(self) -> str:
        return self.logs[0].contest

    @property
    def expires(self) -> datetime:
        return self.at + LINK_LIFETIME


def takes_uploads(robot: Robot, contest: Contest) -> bool:
    state = robot.state(contest.id)
    return contest.log.web_upload is True and contest.start <= robot.now() and state.may_send and not state.final_at


def may_be_submitted(robot: Robot, check: Check) -> bool:
    has_log = bool(check.reading.logs) or check.verdicts[0].outcome.decision == "held"
    is_taken = all(takes_uploads(robot, verdict.contest) for verdict in check.verdicts)
    return has_log and is_taken and not check.calls_sent_twice


def reader_of(address: str) -> str:
    """The same for the spellings that reach one person: with a +tag, with dots, or at a provider's other domain."""
    local, _, domain = address.lower().rpartition("@")
    return f"{re.sub(r'[.-]', '', local.partition('+')[0])}@{_SAME_PROVIDER.get(domain, domain)}"


def _digest_of(files: list[File]) -> str:
    return hashlib.sha256(msgpack.encode(files)).hexdigest()


def _mixes_alphabets(address: str) -> bool:
    """Such a domain is a slip of the keyboard. Browsers send it already encoded."""
    try:
        domain = address.rpartition("@")[2].encode().decode("idna")
    except UnicodeError:
        return True
    return re.search("[a-z]", domain) is not None and re.search("[а-я]", domain) is not None


class Uploads:
    def __init__(self, portal: Portal) -> None:
        if portal.robot is None:
            raise StoppedError("not-taken")
        self._portal, self._robot = portal, portal.robot
        self._tickets = Tickets(portal.folder / "uploads", Upload, _KEPT_FOR_JUDGES)
        self._mails = portal.folder / "uploaded"
        make_private(self._mails)
        self._listed: tuple[object, list[Upload]] = (None, [])

    def submit(self, check: Check, typed_address: str, words: Wording) -> Upload:
        """Keeps the files, and mails the link."""
        robot, mailbox = self._robot, check.mailbox
        if mailbox is None or not may_be_submitted(robot, check):
            raise StoppedError("not-taken")
        address = safe_address(typed_address).lower()
        raw = self._as_mail(check, mailbox, address)
        logs = [
            UploadedLog(
                contest.id,
                outcome.call,
                ", ".join(outcome.entry.categories) if outcome.entry else "",
                sum(len(log.qsos) for log in outcome.logs),
                outcome.decision,
            )
            for contest, outcome in check.verdicts
        ]
        names, digest = [name for name, _ in check.files], _digest_of(check.files)
        upload = Upload(fingerprint(raw), mailbox.address, address, check.at, names, logs, digest, robot.now())
        robot.begin_serving()
        with robot.store.lock("uploads"):
            if earlier := self._just_sent(upload):
                return earlier
            self._admit(upload, mailbox, len(raw))
            with self._path(upload).open("wb") as file:
                file.write(raw)
                file.flush()
                os.fsync(file.fileno())
            self._mail_link(upload, check.contest, self._tickets.issue(upload), words)
        self._portal.errands.send()
        return upload

    def time_of(self, files: list[File]) -> datetime:
        """Files whose link has not come keep their first time, also if the address is corrected."""
        now, digest = self._robot.now(), _digest_of(files)
        return min([now, *(it.at for it in self.unconfirmed() if it.digest == digest and now - it.at < _DAY)])

    def is_mail_delayed(self, upload: Upload) -> bool:
        state = self._robot.store.mailboxes.first(address=upload.mailbox)
        return state is not None and (is_paused(self._robot, state) or state.send_failing_since is not None)

    def find(self, secret: str) -> Upload | None:
        """One that is confirmed, or still can be. Looking changes nothing."""
        upload = self._tickets.peek(secret)
        if upload is None or upload.contest not in self._robot.config.contest_ids:
            return None
        may_be_confirmed = self._robot.now() <= upload.expires and self._path(upload).is_file()
        return upload if may_be_confirmed or self.message_of(upload) else None

    def confirm(self, upload: Upload) -> bool:
        """Enters it as a mail that came at the moment of upload. Says whether that was news.

        The one write is the store's, and the ticket stays. So this may be cut short anywhere, and done again.
        """
        store, is_news = self._robot.store, False
        served = [mailbox.address for mailbox in self._robot.config.mailboxes_of(upload.contest)]
        with store.transaction():
            if self.message_of(upload) is None:
                mailbox = upload.mailbox if upload.mailbox in served else served[0]
                is_news = store_message(store, mailbox, self._path(upload).read_bytes(), upload.at) is not None
        self._portal.errands.catch_up(upload.contest)
        return is_news

    def message_of(self, upload: Upload) -> StoredMessage | None:
        return self._robot.store.messages.first(fingerprint=upload.fingerprint)

    def versions(self, message: StoredMessage) -> list[Version]:
        """What has become of its logs; nothing until the robot has got to them."""
        robot, found = self._robot, []
        for submission in robot.store.submissions.find(message=message.id):
            history = versions_of(robot.store, robot.contest(submission.contest), submission.station)
            found += [version for version in history if version.submission.id == submission.id]
        return found

    def is_outdated(self, version: Version) -> bool:
        """A later log of its station counts in its place."""
        sent = version.submission
        entries = standing(versions_of(self._robot.store, self._robot.contest(sent.contest), sent.station))
        counting = [part.submission.id for part in entries.get(sent.station, [])]
        return version.decision in ("accepted", "checklog") and sent.id not in counting

    def unconfirmed(self) -> list[Upload]:
        """Of the last 30 days, though a link lasts less. `confirm` also enters one on a judge's word."""
        stamp = (self._tickets.stamp(), self._robot.store.messages.last_id())
        if self._listed[0] != stamp:
            self._listed = (stamp, self._unconfirmed(list(self._tickets)))
        return self._listed[1]

    def files_of(self, upload: Upload) -> list[File]:
        """Empty if the upload has expired and its room was needed."""
        path = self._path(upload)
        return [(it.name, it.data) for it in parse_message(path.read_bytes()).files] if path.is_file() else []

    def _just_sent(self, upload: Upload) -> Upload | None:
        """Reloading the page sends its form again, which must not mail another link."""
        for earlier in self._tickets:
            is_same = (earlier.address, earlier.digest) == (upload.address, upload.digest)
            if is_same and upload.mailed - earlier.mailed < _RELOAD_WITHIN:
                return earlier
        return None

    def _path(self, upload: Upload) -> Path:
        return self._mails / f"{upload.fingerprint}.eml"

    def _unconfirmed(self, uploads: list[Upload]) -> list[Upload]:
        entered = self._robot.store.messages.find(fingerprint=[upload.fingerprint for upload in uploads])
        confirmed = {message.fingerprint for message in entered}
        return [upload for upload in uploads if upload.fingerprint not in confirmed]

    def _as_mail(self, check: Check, mailbox: Mailbox, address: str) -> bytes:
        if not address or _mixes_alphabets(address):
            raise StoppedError("no-address")
        boxes = self._robot.config.mailboxes
        ours = [name for box in boxes for name in (box.address, box.settings.login, *box.groups) if "@" in name]
        if reader_of(address) in map(reader_of, ours):
            raise StoppedError("own-address")
        raw = compose(
            sender=address,
            sender_name="",
            recipient=mailbox.address,
            subject="Log",  # which ties a scan to the contest, and is nothing for the judges to read
            text="",
            attachments=check.files,
            message_id=f"<{secrets.token_hex(16)}@web-upload.invalid>",
            date=check.at,
            auto="no",
        )
        message = parse_message(raw)
        if message.reply_to.lower() != address or message.automatic or message.bounce:
            raise StoppedError("no-address")  # such as mailer-daemon@, which would get no receipt
        return raw

    def _admit(self, upload: Upload, mailbox: Mailbox, size: int) -> None:
        now, kept = self._robot.now(), list(self._tickets)
        waiting = [it for it in self._unconfirmed(kept) if now <= it.expires]

        def todays(uploads: list[Upload]) -> int:
            return sum(now - it.mailed < _DAY and reader_of(it.address) == reader_of(upload.address) for it in uploads)

        if todays(waiting) >= _UNCONFIRMED_A_DAY or todays(kept) >= _UPLOADS_A_DAY:
            raise StoppedError("address-limit")
        if is_share_spent(self._robot, mailbox, Purpose.CONFIRM_UPLOAD, _SHARE_OF_DAILY_CAP):
            raise StoppedError("full")
        if len(waiting) >= _MOST_WAITING or not self._make_room(size, kept, waiting):
            raise StoppedError("full")

    def _make_room(self, size: int, kept: list[Upload], waiting: list[Upload]) -> bool:
        """Files that no link needs go when their ticket does, or the oldest first when room is short."""
        known, needed = set(map(self._path, kept)), set(map(self._path, waiting))
        paths = sorted(self._mails.iterdir(), key=lambda path: path.stat().st_mtime)
        total = size + sum(path.stat().st_size for path in paths)
        for path in paths:
            if path not in known or (total > _MOST_BYTES and path not in needed):
                total -= path.stat().st_size
                path.unlink()
        return total <= _MOST_BYTES

    def _mail_link(self, upload: Upload, contest: Contest, secret: str, words: Wording) -> None:
        """Nothing in it is the uploader's, not even a call: anyone may have it sent to anyone."""
        link = f"{self._portal.place.base}/uploads/{secret}"
        letter = write_letter(words, "confirm-upload", contest=contest, link=link, at=upload.at, until=upload.expires)
        with self._robot.store.transaction():
            # As a notice and not a reply, it uses up none of the address's `max_replies`.
            queue(
                self._robot,
                contest,
                upload.address,
                "notice",
                letter,
                purpose=Purpose.CONFIRM_UPLOAD,
                mailbox=upload.mailbox,
                occasion=upload.fingerprint,
            )

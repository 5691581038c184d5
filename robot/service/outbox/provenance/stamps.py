"""How the contest stood when a mail was written. It comes back in a reply's headers, or in a judge's link."""

import hashlib
import math
import re
import secrets
import struct
from datetime import UTC, datetime
from enum import IntEnum
from typing import Self

from msgspec import Struct

from robot.mail.composing import new_message_id
from robot.service.context import Robot
from robot.service.outbox.provenance.seals import seal, unseal
from robot.store.rows import OutgoingMail

_STAMP = struct.Struct(">IBI")
STAMP_BYTES = _STAMP.size
_TOPIC_BYTES = 3
_STAMPED_ID = re.compile(r"<([a-z2-7]{40})@")
_MOST_IDS = 50


class Stage(IntEnum):
    OPEN = 0
    CLOSED = 1
    RELEASED = 2
    FINAL = 3


class Stamp(Struct, frozen=True):
    contest: str
    at: datetime
    stage: Stage
    since: datetime  # when that stage began

    @classmethod
    def of_now(cls, robot: Robot, contest_id: str) -> Self:
        state, now = robot.state(contest_id), robot.now()
        begun = {Stage.FINAL: state.final_at, Stage.RELEASED: state.released_at, Stage.CLOSED: state.closed_at}
        for stage, since in begun.items():
            if since:
                return cls(contest_id, now, stage, since)
        return cls(contest_id, now, Stage.OPEN, now)

    @classmethod
    def unpacked(cls, contest_id: str, content: bytes) -> Self:
        at, stage, since = _STAMP.unpack_from(content)
        return cls(contest_id, _moment(at), Stage(stage), _moment(since))

    def packed(self) -> bytes:
        return _STAMP.pack(_seconds(self.at), self.stage, _seconds(self.since))


def _seconds(moment: datetime) -> int:
    return min(math.ceil(moment.timestamp()), 0xFFFFFFFF)


def _moment(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)


def stamped_message_id(robot: Robot, sender: str, contest_id: str, kind: str, call: str) -> str:
    content = Stamp.of_now(robot, contest_id).packed() + _topic(kind, call) + secrets.token_bytes(5)
    domain = new_message_id(sender).partition("@")[2]
    return f"<{seal(robot.store, 'mail', contest_id, content)}@{domain}"


def stamps_in(robot: Robot, text: str) -> list[Stamp]:
    """Those of our Message-IDs that a reply or a bounce cites."""
    return [Stamp.unpacked(*found) for found in _unsealed_ids(robot, text)]


def mail_like(robot: Robot, cited: str, candidates: list[OutgoingMail]) -> OutgoingMail | None:
    """The first that stands for one of the cited Message-IDs, whose own mail was lost with the database."""
    for contest_id, content in _unsealed_ids(robot, cited):
        topic = content[STAMP_BYTES : STAMP_BYTES + _TOPIC_BYTES]
        for mail in candidates:
            if mail.contest == contest_id and _topic(mail.kind, mail.call) == topic:
                return mail
    return None


def _topic(kind: str, call: str) -> bytes:
    return hashlib.sha256(ascii((kind, call)).encode()).digest()[:_TOPIC_BYTES]


def _unsealed_ids(robot: Robot, text: str) -> list[tuple[str, bytes]]:
    texts = list(dict.fromkeys(_STAMPED_ID.findall(text)))[:_MOST_IDS]
    return [found for it in texts if (found := unseal(robot.store, "mail", robot.config.contest_ids, it))]

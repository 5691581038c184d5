"""Puts letters into the outbox."""

from collections.abc import Sequence
from datetime import datetime

from msgspec.structs import replace

from robot.mail.composing import compose
from robot.mail.message import Message
from robot.reports.letters import Block, Letter
from robot.rules.schema import Contest
from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.outbox.caps import is_capped
from robot.service.outbox.provenance.stamps import stamped_message_id
from robot.service.outbox.purposes import NOTICE, REPLY, TO_JUDGES
from robot.store.rows import MailKind, OutgoingMail
from robot.wording import printable

Attachments = Sequence[tuple[str, bytes]]
MAX_ATTACHED_BYTES = 8 << 20


def working_mailbox(robot: Robot, contest: Contest, preferred: str = "") -> Mailbox:
    """The preferred mailbox if the contest still has it; otherwise the one in the best state."""

    def trouble(mailbox: Mailbox) -> tuple[bool, ...]:
        state = robot.mailbox_state(mailbox)
        return mailbox.address != preferred, bool(state.send_failing_since), bool(state.read_failing_since)

    mailboxes = robot.config.mailboxes_of(contest.id)
    return mailboxes[0] if len(mailboxes) == 1 else min(mailboxes, key=trouble)


def queue(
    robot: Robot,
    contest: Contest,
    recipient: str,
    kind: MailKind,
    letter: Letter,
    *,
    purpose: str,
    priority: int = NOTICE,
    call: str = "",
    mailbox: str = "",
    attachments: Attachments = (),
    answering: Message | None = None,
    occasion: str = "",
    protest_by: datetime | None = None,
) -> None:
    if not recipient:
        return
    sender, now = working_mailbox(robot, contest, mailbox).address, robot.now()
    message_id = stamped_message_id(robot, sender, contest.id, kind, call)
    raw = compose(
        sender=sender,
        sender_name=robot.words(contest, call).title(contest),
        recipient=recipient,
        subject=letter.subject,
        text=letter.text(),
        html=letter.html(),
        attachments=attachments,
        headers={"X-Contest-Robot": kind},
        in_reply_to=answering.message_id if answering else "",
        references=answering.references if answering else (),
        message_id=message_id,
        date=now,
        auto="auto-replied" if answering else "auto-generated",
    )
    about = (contest.id, sender, recipient.lower(), kind, purpose, call, letter.subject)
    robot.store.outbox.add(
        OutgoingMail(
            *about, priority, message_id, robot.store.keep(raw), now, now, occasion=occasion, protest_by=protest_by
        )
    )


def reply(
    robot: Robot,
    contest: Contest,
    mailbox: str,
    message: Message,
    kind: MailKind,
    letter: Letter,
    *,
    purpose: str,
    call: str = "",
    attachments: Attachments = (),
) -> bool:
    """Answers a mail, unless a machine sent it or its sender has had enough answers. Says whether it did."""
    if message.automatic or not message.reply_to:
        return False
    address = message.reply_to.lower()
    if is_capped(robot, address, kind, purpose, call):
        if not robot.store.notes.count(contest=contest.id, kind="capped", address=address, digested=False):
            robot.note(contest.id, "capped", address)
        return False
    queue(
        robot,
        contest,
        message.reply_to,
        kind,
        letter,
        priority=REPLY,
        attachments=attachments,
        answering=message,
        purpose=purpose,
        call=call,
        mailbox=mailbox,
    )
    return True


def tell_judges(
    robot: Robot,
    contest: Contest,
    kind: MailKind,
    letter: Letter,
    purpose: str,
    attachments: Attachments = (),
    occasion: str = "",
) -> None:
    """Attachments past the size that providers take are left out, the last first, and the mail names them."""
    fitting, left_out, room = [], [], MAX_ATTACHED_BYTES
    for name, data in [*letter.full_lists, *attachments]:
        if len(data) <= room:
            fitting.append((name, data))
            room -= len(data)
        else:
            left_out.append(printable(name))
    if left_out:
        warning = Block("text", letter.words.say("letters.left-out", files=", ".join(left_out)), tone="warning")
        letter = replace(letter, blocks=[*letter.blocks[:1], warning, *letter.blocks[1:]])
    for judge in robot.config.judges_of(contest.id):
        queue(
            robot,
            contest,
            judge,
            kind,
            letter,
            purpose=purpose,
            priority=TO_JUDGES,
            attachments=fitting,
            occasion=occasion,
        )


def was_queued(robot: Robot, contest: Contest, purpose: str, occasion: str = "") -> bool:
    return bool(robot.store.outbox.count(contest=contest.id, purpose=purpose, occasion=occasion))


def withdraw(robot: Robot, contest: Contest, **filters: object) -> int:
    """Takes back mail that a newer one makes pointless, if it has not been tried yet."""
    stale = robot.store.outbox.find(order="id", limit=-1, contest=contest.id, state="queued", attempts=0, **filters)
    for mail in stale:
        robot.store.outbox.update(mail, state="outdated")
    return len(stale)

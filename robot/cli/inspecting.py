"""Commands that only look."""

import sys
from argparse import Namespace

import msgspec

from robot.cli.terminal import print_table
from robot.errors import RefusedError
from robot.service.context import Robot
from robot.service.upkeep import status as health
from robot.service.upkeep.doctor import diagnose


def status(options: Namespace) -> int:
    found = health.status(Robot(options.home, options.now))
    if options.json:
        print(msgspec.json.format(msgspec.json.encode(found)).decode())
        return not found.ok
    print_table(
        "Contests",
        ("contest", "phase", "deadline, UTC", "accepted", "check logs", "held", "rejected", "open protests"),
        [
            (it.id, it.phase, it.deadline, it.accepted, it.checklogs, it.held, it.rejected, it.open_protests)
            for it in found.contests
        ],
    )
    print_table(
        "Mailboxes",
        ("address", "last read, UTC", "messages", "to send", "sent", "undelivered"),
        [
            (it.address, it.last_read or "never", it.messages, it.queued, it.sent, it.undelivered)
            for it in found.mailboxes
        ],
    )
    if found.undelivered:
        print_table(
            "Undelivered mail",
            ("number", "call", "to", "kind", "state", "cause"),
            [(it.number, it.call, it.recipient, it.kind, it.state, it.cause) for it in found.undelivered],
        )
    for line in (*found.notices, *(f"PROBLEM: {problem}" for problem in found.problems)):
        print(line)
    if found.ok:
        print("Nothing needs attention.")
    return not found.ok


def doctor(options: Namespace) -> int:
    faults = 0
    for grade, subject, text in diagnose(options.home, options.now):
        print(f"{grade.upper() if grade == 'fault' else grade:<6}{subject}: {text}", flush=True)
        faults += grade == "fault"
    return bool(faults)


def message(options: Namespace) -> None:
    store = Robot(options.home).store
    if options.number is None:
        rows = [
            (it.id, it.received, it.sender, it.kind or it.state, it.subject[:60])
            for it in store.messages.find(order="received, id")
        ]
        print_table("Messages", ("number", "received, UTC", "from", "kind", "subject"), rows)
    elif 0 < options.number < 2**63 and (stored := store.messages.first(id=options.number)):
        sys.stdout.buffer.write(store.content(stored.blob))
    else:
        raise RefusedError(f"There is no message {options.number}. `contest-robot message` lists them.")

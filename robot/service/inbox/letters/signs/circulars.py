"""Newsletters and advertisements, which may name an entrant without being his."""

import re
from email.parser import BytesHeaderParser

from robot.service.context import Robot
from robot.service.inbox.message import Incoming

_ADVERTISING = re.compile(
    r"\b(?:продам|прода[юеёє]\w*|куплю|купите|купуйте|покупайте|скидк\w+|знижк\w+|распродаж\w+|розпродаж\w*"
    r"|отписаться|відписатися|for sale|discounts?|unsubscribe)\b",
    re.IGNORECASE,
)


def is_circular(robot: Robot, incoming: Incoming, words: str) -> bool:
    if incoming.message.via_list in incoming.mailbox.groups:
        return False  # the contest's own group puts a list's marks on every entrant's mail
    if _ADVERTISING.search(words):
        return True
    head = re.split(rb"\r?\n\r?\n", robot.store.content(incoming.stored.blob), maxsplit=1)[0]
    return "List-Unsubscribe" in BytesHeaderParser().parsebytes(head)

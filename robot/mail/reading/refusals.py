"""What the words of a refusal or a bounce put the blame on. Most words leave that open."""

import re

SENDING_LIMIT = re.compile(
    r"limit for sending|(?:sending|relay|submission) ?(?:quota|limit)|max(?:imum)? e-?mails per (?:hour|day)"
    r"|(?<![\d.])5\.4\.5(?!\.?\d)|(?:лимит|ограничени|ліміт|обмеженн)\w* (?:на )?(?:отправк|надсиланн|відправ)",
    re.I,
)
_THIS_MAIL = re.compile(
    r"(?<![\d.])(?:5\.1\.(?:[1236]|10)|5\.3\.4|5\.2\.3)(?!\.?\d)"
    r"|no such (?:user|mailbox|recipient|address|domain)|(?:unknown|invalid) (?:user|mailbox|recipient)"
    r"|(?:user|recipient|mailbox|address|domain|host)(?: \S+)? (?:unknown|not found|does ?n[o']t exist)"
    r"|unroute?able address|too (?:big|large)|message size|size limit|gr[ae]y-?list"
    r"|recipient \S* ?has exceeded|receiving mail",
    re.I,
)
# Said after the whole mail, these may as well be about the sender's own mailbox.
_THIS_MAILBOX = re.compile(r"(?<![\d.])[45]\.2\.[12](?!\.?\d)|over ?quota|mailbox (?:is )?(?:full|disabled)", re.I)


def tells_of_sending_limit(text: str) -> bool:
    return bool(SENDING_LIMIT.search(text))


def blames_the_mail(text: str, *, names_recipient: bool) -> bool:
    """Whether the words plainly mean this mail's address or size, and so say nothing of other mail."""
    return bool(_THIS_MAIL.search(text) or (names_recipient and _THIS_MAILBOX.search(text)))

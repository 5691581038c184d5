"""One class for each table."""

from datetime import datetime
from typing import Literal

from msgspec import Struct

from robot.intake.decision import Decision as LogDecision

MailKind = Literal["accepted", "checklog", "held", "rejected", "ubn", "notice", "digest", "results"]
MessageKind = Literal[
    "", "log", "letter", "protest", "decision", "bounce", "automatic", "early", "own", "copy", "dropped"
]
NoteKind = Literal[
    "letter",
    "comment",
    "late-protest",
    "bounce",
    "undelivered",
    "capped",
    "refused-decision",
    "unconfirmed",
    "remark",
    "check-request",
    "auto-reply",
]
LONGEST_SHOWN = 30_000  # characters of a letter


class Row(Struct, kw_only=True):
    id: int = 0


class Blob(Row):
    data: bytes


class MailboxState(Row):
    address: str
    first_served: datetime
    read_at: datetime | None = None  # when the last complete reading began
    read_by_wall_clock: datetime | None = None  # the same, whatever --now said
    read_failing_since: datetime | None = None
    read_error: str = ""
    paused_until: datetime | None = None
    send_failing_since: datetime | None = None
    send_error: str = ""
    sent_by_wall_clock: datetime | None = None
    failing_folders: str = ""  # a line each: those that could not be read, though INBOX could
    folders_failing_since: datetime | None = None
    folders_error: str = ""


class Cursor(Row):
    mailbox: str
    folder: str
    uidvalidity: int
    last_uid: int
    scope: str  # the dates that were wanted; when they change, the folder is listed again


class ContestState(Row):
    contest: str
    first_served: datetime
    may_send: bool
    start: datetime  # as the rules last gave it, so that a correction is noticed
    digest_at: datetime | None = None
    closed_at: datetime | None = None
    released_at: datetime | None = None
    final_at: datetime | None = None
    published_inputs: str = ""  # a hash of all that the published files were made from
    error: str = ""
    looked_back: bool = False  # for logs that came before it was configured
    edition: int = 1  # of the final results; reopening them begins the next
    waits_for: Literal["", "review", "signature"] = ""  # what the judges owe before the next step


class StoredMessage(Row):
    mailbox: str
    fingerprint: str
    received: datetime
    blob: int
    truncated: bool = False  # too large: only its header is here
    handed_over: bool = False  # made by the operator from a file
    state: Literal["new", "done", "set-aside"] = "new"
    attempts: int = 0
    contest: str = ""
    kind: MessageKind = ""  # what it turned out to be
    sender: str = ""
    subject: str = ""
    error: str = ""


class Submission(Row):
    """One station's log, or a scan, from one message. Its id is the receipt number."""

    contest: str
    message: int
    mailbox: str
    sender: str
    received: datetime
    dated: datetime | None
    station: str
    call: str
    category: str
    qsos: int
    bands: str  # of an entry with a file for each band
    lines_hash: str
    timely_decision: LogDecision  # lateness aside, since judges may move the deadline
    faultless: bool  # lateness aside too
    findings: str  # JSON
    digested: bool = False


class StoredFile(Row):
    submission: int
    transcript: int | None  # the decision by which a judge entered it
    name: str
    is_log: bool
    part: int  # its place among the file's logs, to the reader that accepted it
    blob: int
    reading: int | None = None  # the blob of the log as it was read then; none yet in data of format 1


class Decision(Row):
    """The file of its kind in robot/decisions/kinds names the columns from `target` to `bands`, and `details`."""

    contest: str
    kind: str
    judge: str
    at: datetime
    reason: str
    call: str = ""
    target: int = 0
    value: str = ""
    text: str = ""
    bands: str = ""
    undone: bool = False
    digested: bool = False
    details: str = ""  # JSON


class Token(Row):
    token: str
    contest: str
    matter: str  # what it lets a judge decide: a desk.tokens.Matter
    used: bool = False


class Protest(Row):
    """Any numbered letter. One that an entrant wrote in the time for protests holds the final results."""

    contest: str
    message: int
    call: str
    sender: str
    text: str
    received: datetime
    holds_results: bool = True
    files: str = ""  # a line each: the attachments that are not simply logs
    receipt: int = 0  # by which its pictures can be transcribed as a log
    withdrawal: int = 0  # the decision that the robot recorded at its wish
    copies: str = ""  # where a UBN or receipt that it asked for was sent

    @property
    def shown(self) -> str:
        """A longer text is attached whole."""
        return self.text[:LONGEST_SHOWN]


class Note(Row):
    """Something for the next digest."""

    contest: str
    kind: NoteKind
    at: datetime
    address: str = ""
    call: str = ""
    detail: str = ""
    digested: bool = False
    letter: int = 0  # its number, if it is one


class StoredResult(Row):
    contest: str
    station: str
    call: str
    summary: str  # JSON
    mailed: str = ""  # the address and the summary that it was last sent


class StoredReview(Row):
    """The last review, kept to save judging again."""

    contest: str
    inputs: str  # a hash of all that it was made from
    items: str  # JSON


class OutgoingMail(Row):
    contest: str
    mailbox: str
    recipient: str
    kind: MailKind
    purpose: str  # an outbox.purposes.Purpose
    call: str
    subject: str
    priority: int  # the lowest goes first
    message_id: str
    blob: int
    queued_at: datetime
    not_before: datetime
    state: Literal["queued", "sent", "failed", "bounced", "outdated"] = "queued"
    attempts: int = 0
    sent_at: datetime | None = None
    error: str = ""
    occasion: str = ""  # tells apart the mails of one purpose that are each sent only once
    doubts: int = 0  # how often the server was given all of it and no answer was heard
    refusals: int = 0  # those in words that may be about the whole account
    first_refused_at: datetime | None = None
    last_refused_at: datetime | None = None  # only while it counts towards refusals in a row
    singled_out: bool = False  # the server refused it and took the next mail
    returns: int = 0  # how often it was queued again after a bounce
    protest_by: datetime | None = None  # the time that a UBN's text names

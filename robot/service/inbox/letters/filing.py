"""A letter gets its number, and is put where the judges will see it."""

from robot.intake.decision import Outcome
from robot.intake.header.check_marks import check_files
from robot.service.context import Robot
from robot.service.inbox.letters.mentions import titles_of
from robot.service.inbox.letters.signs.remarks import asks_to_be_check_log, remarks_in, words_to_judges
from robot.service.inbox.letters.writing import Writing
from robot.service.inbox.message import Contents, Incoming
from robot.store.rows import Note, NoteKind, Protest, StoredFile, Submission

_LONGEST_REMARK = 500  # characters; the judges can ask for the log itself


def file_letter(robot: Robot, incoming: Incoming, writing: Writing, holds_results: bool) -> Protest:
    store, stored = robot.store, incoming.stored
    # A log that a judge forwarded is the entrant's, and so are the words beside it.
    authors = {it.sender for it in store.submissions.find(message=stored.id, contest=writing.origin.contest.id)}
    sender = authors.pop() if len(authors) == 1 else ""
    letter = Protest(
        writing.origin.contest.id,
        stored.id,
        writing.call,
        sender or incoming.message.reply_to,
        writing.whole or writing.text,
        stored.received,
        holds_results=holds_results,
        files="\n".join(writing.files),
    )
    return store.protests.add(letter)


def note_letter(robot: Robot, letter: Protest, kind: NoteKind) -> None:
    """For the next digest, or for the gathered mail if that comes first."""
    robot.store.notes.add(
        Note(letter.contest, kind, robot.now(), letter.sender, letter.call, letter.text, letter=letter.id)
    )


def note_remarks(robot: Robot, log: Submission, outcome: Outcome) -> None:
    """Words inside a log are shown once, however often it is sent. Those that address the judges stand first."""
    addressed = words_to_judges(outcome.logs)
    remarks = remarks_in(outcome.logs, titles_of(robot.contest(log.contest)))
    words = " ".join([addressed, *(line for line in remarks if line not in addressed)]).strip()
    shown = words if len(words) <= _LONGEST_REMARK else f"{words[:_LONGEST_REMARK]}…"
    is_ranked = outcome.decision == "accepted" and not check_files(outcome.logs)
    kind: NoteKind = "check-request" if is_ranked and asks_to_be_check_log(words) else "remark"
    if words and not robot.store.notes.count(contest=log.contest, kind=kind, call=log.call, detail=shown):
        # A remark that asks nothing needs no address to answer to, and the digest puts those without one last.
        is_chat = kind == "remark" and not addressed and bool(log.call)
        robot.note(log.contest, kind, "" if is_chat else log.sender, shown, log.call)


def keep_for_transcript(robot: Robot, incoming: Incoming, letter: Protest, contents: Contents) -> None:
    """Its pictures get a receipt number that counts for nothing, so that a judge can still type them in as a log."""
    store, stored = robot.store, incoming.stored
    submission = Submission(
        contest=letter.contest,
        message=stored.id,
        mailbox=stored.mailbox,
        sender=letter.sender.lower(),
        received=stored.received,
        dated=incoming.message.date,
        station="",
        call="",
        category="",
        qsos=0,
        bands="",
        lines_hash="",
        timely_decision="rejected",
        faultless=False,
        findings="[]",
        digested=True,
    )
    store.submissions.add(submission)
    for scan in contents.scans:
        store.files.add(StoredFile(submission.id, None, scan.name, False, 0, store.keep(scan.data)))
    store.protests.update(letter, receipt=submission.id)

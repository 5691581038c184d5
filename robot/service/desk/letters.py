"""Entrants' letters on their way to the judges, and the answers on their way back."""

from collections.abc import Iterable
from datetime import timedelta

from robot.mail.parsing import parse_message
from robot.radio.calls import file_stem
from robot.reports.letters import write_letter
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.links import Cases
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.queueing import Attachments, queue, tell_judges
from robot.store.rows import LONGEST_SHOWN, Decision, Note, Protest

_DAY = timedelta(days=1)
_BETWEEN_GATHERINGS = timedelta(minutes=45)  # within the hour, also if cron runs each quarter of one
_AT_ONCE_A_DAY = 10  # from one address; the rest are gathered, or a flood would spend the mailbox's daily limit


def letters_in(robot: Robot, notes: Iterable[Note]) -> dict[int, Protest]:
    return {note.letter: robot.store.protests.get(note.letter) for note in notes if note.letter}


def files_in(robot: Robot, letters: Iterable[Protest], numbered: bool = True) -> list[tuple[str, bytes]]:
    """What was attached to them, and any text that is too long to stand in a mail."""
    files = []
    for letter in letters:
        prefix = f"letter-{letter.id}-" if numbered else ""
        if len(letter.text) > LONGEST_SHOWN:
            files.append((f"letter-{letter.id}.txt", letter.text.encode("utf-8-sig", "replace")))
        if letter.files or letter.holds_results:
            message = parse_message(robot.store.content(robot.store.messages.get(letter.message).blob))
            wanted = [it for it in message.attachments if letter.holds_results or it.name in letter.files.split("\n")]
            files += [(prefix + file.name, file.data) for file in wanted]
    return files


def tell_of_protest(robot: Robot, contest: Contest, protest: Protest, is_late: bool = False) -> bool:
    """Says whether it went at once."""
    recent = {"contest": contest.id, "sender": protest.sender, "received__after": protest.received - _DAY}
    if robot.store.protests.count(holds_results=True, **recent) > _AT_ONCE_A_DAY:
        return False
    evidence = files_in(robot, [protest], numbered=False)
    report = robot.results_folder(contest.id) / "ubn" / f"{file_stem(protest.call)}.txt"
    evidence += [(report.name, report.read_bytes())] if report.is_file() else []
    values = {"protest": protest, "cases": Cases(robot, contest), "has_ubn": report.is_file(), "is_late": is_late}
    letter = write_letter(robot.words(contest), "protest", contest=contest, **values)
    tell_judges(robot, contest, "notice", letter, Purpose.PROTEST, evidence, occasion=str(protest.id))
    return True


def gather_letters_if_due(robot: Robot, contest: Contest) -> None:
    """From the last day before the deadline until the results are final, a letter cannot wait for the digest."""
    store, state, now = robot.store, robot.state(contest.id), robot.now()
    if not state.may_send or state.final_at or now < contest.deadline - _DAY:
        return
    notes = store.notes.find(contest=contest.id, digested=False, letter__after=0)
    notes += store.notes.find(contest=contest.id, digested=False, kind="check-request")
    if not notes:
        return
    if store.outbox.count(contest=contest.id, purpose=Purpose.LETTERS, queued_at__after=now - _BETWEEN_GATHERINGS):
        return
    with store.transaction():
        letters = letters_in(robot, notes)
        values = {"notes": notes, "letters": letters, "cases": Cases(robot, contest)}
        mail = write_letter(robot.words(contest), "gathered", contest=contest, **values)
        only_letter = str(notes[0].letter) if len(notes) == 1 else ""
        tell_judges(robot, contest, "notice", mail, Purpose.LETTERS, files_in(robot, letters.values()), only_letter)
        for note in notes:
            store.notes.update(note, digested=True)


def mail_answer(robot: Robot, contest: Contest, asked: Protest, answer: Decision, files: Attachments) -> None:
    stored = robot.store.messages.get(asked.message)
    message = parse_message(robot.store.content(stored.blob))
    is_direct = message.reply_to.lower() == asked.sender.lower()  # a forward may hold a judge's remarks
    words = robot.words(contest, asked.call)
    queue(
        robot,
        contest,
        asked.sender,
        "notice",
        write_letter(words, "answer", contest=contest, protest=asked, decision=answer, is_direct=is_direct),
        purpose=Purpose.ANSWER,
        call=asked.call,
        mailbox=stored.mailbox,
        attachments=files,
        answering=message if is_direct else None,
    )

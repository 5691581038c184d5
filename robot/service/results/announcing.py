"""The mail that follows each judging: results to the judges, and to each entrant whose result is new."""

from collections import defaultdict
from datetime import datetime, timedelta
from pathlib import Path

import msgspec

from robot.folders.results import Edition, zipped
from robot.radio.calls import file_stem
from robot.reports import review as review_words
from robot.reports.letters import write_letter
from robot.reports.phrases import prize_line
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.desk.links import Cases
from robot.service.desk.protests import protests_end
from robot.service.desk.reviewing import draft_stamp, review_wait_ends
from robot.service.outbox.purposes import BULK, Purpose
from robot.service.outbox.queueing import MAX_ATTACHED_BYTES, Attachments, queue, tell_judges, was_queued, withdraw
from robot.service.outbox.undelivered import missed_ubns
from robot.service.register.versions import Version
from robot.service.results.correcting import changes_since_earlier, correction_for, earlier_folder, tell_the_removed
from robot.service.results.summaries import Change, Summary
from robot.store.rows import ContestState, StoredResult, Submission


def announce(
    robot: Robot,
    state: ContestState,
    edition: Edition,
    entries: dict[str, list[Version]],
    held: list[Version],
    released: bool,
    attachments: Attachments | None = None,
) -> None:
    store, results, now = robot.store, edition.results, robot.now()
    contest, first_round, newly_released = results.contest, not state.closed_at, released and not state.released_at
    store.contests.update(
        state,
        closed_at=state.closed_at or now,
        released_at=state.released_at or (now if released else None),
        final_at=now if edition.final else None,
    )
    changes: list[Change] | None = _record(robot, edition)
    is_corrected = state.edition > 1
    if is_corrected:
        changes = changes_since_earlier(robot, state)
    elif first_round or ((newly_released or edition.final) and not changes):
        changes = None
    # Entrants hear nothing of a corrected edition until it is signed.
    is_public = released and (edition.final or not is_corrected)
    folder, end = robot.results_folder(contest.id), protests_end(robot, contest)
    missed = missed_ubns(robot, contest)
    never_reached = {it.mail.call for it in missed if it.had_none}
    for row in store.results.find(contest=contest.id, summary__not="") if is_public else ():
        submission = entries[row.station][0].submission
        told = f"{submission.sender} {row.summary}"
        correction = correction_for(robot, state, row, entries[row.station][0]) if is_corrected else None
        if is_corrected and not correction:
            continue
        if entries[row.station][0].decision != "held" and (edition.final or row.mailed != told):
            # A UBN that still waits in the outbox would now be wrong.
            unsent = withdraw(robot, contest, kind="ubn", recipient=submission.sender, call=row.call)
            is_update = bool(row.mailed) and not unsent and row.call not in never_reached
            is_first = newly_released or (not is_update and entries[row.station][0].firm)
            ubn = edition.ubns.make(results.sheets[row.station], robot.words(contest, row.call))
            values = {"contest": contest, "ubn": ubn, "final": edition.final, "is_update": is_update}
            values["correction"] = correction
            own_end = max(end, now + timedelta(days=contest.publishing.protest_days)) if end and is_first else end
            purpose = Purpose.FINAL if edition.final else Purpose.FIRST_UBN if is_first else Purpose.LATER_UBN
            _write_to_entrant(robot, edition, submission, purpose, values, own_end)
            store.results.update(row, mailed=told)
    if is_corrected and edition.final:
        tell_the_removed(robot, state, edition, entries)
    for version in held if newly_released or edition.final else ():
        _tell_of_no_decision(robot, contest, version.submission, version in entries.get(version.submission.station, ()))
    letter = write_letter(
        robot.words(contest),
        "results",
        contest=contest,
        results=results,
        final=edition.final,
        released=released,
        end=end,
        changes=changes,
        review=edition.review,
        wait_ends=review_wait_ends(contest) if state.waits_for == "review" else None,
        edition=state.edition,
        stamp=draft_stamp(robot, contest),
        earlier_folder=earlier_folder(robot, state),
        review_words=review_words,
        held=held,
        entries={station: parts for station, parts in entries.items() if parts[0].decision != "held"},
        folder=folder,
        missed=[it.mail for it in missed] if edition.final else [],
        cases=Cases(robot, contest),
    )
    attachments = attachments or files_for_judges(folder, is_public, edition.final)
    tell_judges(robot, contest, "results", letter, Purpose.RESULTS, attachments)


def _tell_of_no_decision(robot: Robot, contest: Contest, submission: Submission, stands_in: bool) -> None:
    """A UBN goes only to an address whose log was accepted, but nobody is left waiting in silence."""
    occasion, call = str(submission.id), submission.call
    if not was_queued(robot, contest, Purpose.UNDECIDED, occasion):
        letter = write_letter(
            robot.words(contest, call), "undecided", contest=contest, log=submission, stands_in=stands_in
        )
        queue(
            robot,
            contest,
            submission.sender,
            "notice",
            letter,
            purpose=Purpose.UNDECIDED,
            occasion=occasion,
            call=call,
            mailbox=submission.mailbox,
        )


def _record(robot: Robot, edition: Edition) -> list[Change]:
    table, contest_id = robot.store.results, edition.results.contest.id
    stored = {row.station: row for row in table.find(contest=contest_id)}
    awards: dict[str, list[str]] = defaultdict(list)
    for prize in (prize for prize in edition.results.prizes if prize.award.places):
        awards[prize.sheet.entry.station].append(prize_line(edition.words(), prize))
    changes: list[Change] = []
    for station in sorted({*stored, *edition.results.sheets}):
        sheet = edition.results.sheets.get(station)
        row = stored.get(station) or table.add(StoredResult(contest_id, station, station, ""))
        old = msgspec.json.decode(row.summary, type=Summary) if row.summary else None
        new = Summary.of(sheet, awards[station]) if sheet else None
        call = sheet.call if sheet else row.call
        if old != new or call != row.call:
            table.update(row, call=call, summary=msgspec.json.encode(new).decode() if new else "")
        if old != new:
            changes.append((call, old, new))
    return changes


def _write_to_entrant(
    robot: Robot,
    edition: Edition,
    submission: Submission,
    purpose: Purpose,
    values: dict[str, object],
    end: datetime | None,
) -> None:
    contest, call = edition.results.contest, edition.results.sheets[submission.station].call
    folder, stem = robot.results_folder(contest.id), file_stem(call)
    paths = [folder / "ubn" / f"{stem}.txt", *([folder / "certificates" / f"{stem}.pdf"] if edition.final else [])]
    files = [(path.name, path.read_bytes()) for path in paths if path.is_file()]
    letter = write_letter(robot.words(contest, call), "ubn", has_certificate=len(files) > 1, end=end, **values)
    queue(
        robot,
        contest,
        submission.sender,
        "notice" if edition.final else "ubn",
        letter,
        purpose=purpose,
        priority=BULK,
        call=call,
        mailbox=submission.mailbox,
        attachments=files,
        protest_by=end,
    )


def files_for_judges(folder: Path, with_site: bool, final: bool) -> Attachments:
    names = ["protocol-judges.xlsx", "protocol.xlsx", "results.csv", "awards.csv"]
    files = [(name, (folder / name).read_bytes()) for name in names]
    for name in ["ubn", *(["site"] if with_site else []), *(["export"] if final else [])]:
        # One that is past the limit is only named in the mail, so it need not be finished.
        files.append((f"{name}.zip", zipped(folder / name, MAX_ATTACHED_BYTES)))
    return files

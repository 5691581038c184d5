"""The reply to a log."""

from datetime import datetime

from msgspec import Struct

from robot.intake.decision import Outcome
from robot.judging.scoring import Scorer
from robot.reports.letters import Letter, write_letter
from robot.rules.schema import Contest
from robot.wording import Wording

# Claimed lines that score nothing, for a reason that no finding names.
_UNEXPLAINED = ("dupe", "too-soon", "over-limit", "barred-station")


class Registration(Struct, frozen=True):
    """What the robot's records add to a receipt."""

    number: int
    received: datetime
    standing: tuple[int, datetime] | None  # the receipt number and arrival of the version that counts
    replaces: int | None = None
    kept_bands: str = ""
    private: bool = False  # the version that counts came from another address


def receipt(words: Wording, contest: Contest | None, outcome: Outcome, record: Registration | None = None) -> Letter:
    entry = outcome.entry
    sheet = Scorer(contest).claimed(entry) if contest and entry else None
    unscored = {
        verdict: numbers
        for verdict in _UNEXPLAINED
        if sheet and (numbers := sorted(line.qso.line for line in sheet.lines if line.verdict == verdict))
    }
    return write_letter(
        words,
        "receipt",
        contest=contest,
        outcome=outcome,
        entry=entry,
        claimed=sheet.score if sheet and sheet.status == "scored" and sheet.score.confirmed else None,
        unscored=unscored,
        qsos=sum(len(log.qsos) for log in (entry.logs if entry else outcome.logs)),
        record=record,
    )

"""The reply to a log."""

from datetime import datetime
from urllib.parse import quote

from msgspec import Struct
from msgspec.structs import replace

from robot.formats.model import Finding, Operator
from robot.formats.people.headers import named_people
from robot.formats.people.roster import matched
from robot.intake.decision import Outcome
from robot.judging.scoring import Scorer
from robot.reports.letters import Letter, write_letter
from robot.rules.schema import Contest
from robot.wording import Wording

WITHDRAWAL = "#log {receipt} withdraw"  # the first line of the mail by which an entrant takes a log back
# Claimed lines that score nothing, for a reason that no finding names.
_UNEXPLAINED = ("dupe", "too-soon", "over-limit", "barred-station")
# Warnings that tell why another finding about the same line came about, and are shown in its place.
_CAUSES = {
    "letters-lost": ("header-missing", "fact-missing", "not-in-russian", "operator-incomplete"),
    "sent-column-wrong": ("category-exchange",),
}


class Registration(Struct, frozen=True):
    """What the robot's records add to a receipt."""

    number: int
    received: datetime
    standing: tuple[int, datetime] | None  # the receipt number and arrival of the version that counts
    replaces: int | None = None
    kept_bands: str = ""
    private: bool = False  # the version that counts came from another address
    ruling: str = ""  # checklog or disqualify, if the judges keep the entry out of the ranking
    withdraw_at: str = ""  # the mailbox, while the log may be withdrawn


def _with_causes(findings: list[Finding]) -> list[Finding]:
    shown = list(findings)
    for cause in (finding for finding in findings if finding.code in _CAUSES):
        places = [(cause.file, line) for line in (cause.line, *cause.more_lines)]
        effects = [it for it in shown if it.code in _CAUSES[cause.code] and (it.file, it.line) in places]
        if any(effect.severity == "error" for effect in effects):
            shown[shown.index(cause)] = replace(cause, severity="error")
        shown = [finding for finding in shown if finding not in effects]
    return shown


def _people(outcome: Outcome) -> list[tuple[str, Operator]]:
    """Each person with a role. Only from the files just sent: bands kept from before may be another sender's."""
    logs = outcome.entry.logs[: len(outcome.logs)] if outcome.entry else outcome.logs
    log = next((log for log in logs if log.operators), None)
    if log is None:
        return []
    named = named_people(log)
    places = matched(named, log.operators)
    people = [("coach" if person.coach else "operator", person) for person in log.operators]
    return people + [
        ("named", person) for index, person in enumerate(named) if index not in places and person.birth_year
    ]


def _withdrawal_link(words: Wording, call: str, record: Registration) -> tuple[str, str]:
    label = words.say("letters.withdraw-link", call=call)
    subject, body = quote(label, safe=""), quote(WITHDRAWAL.format(receipt=record.number), safe="")
    return label, f"mailto:{quote(record.withdraw_at, safe='@')}?subject={subject}&body={body}"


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
        outcome=replace(outcome, findings=_with_causes(outcome.findings)),
        people=_people(outcome),
        entry=entry,
        claimed=sheet.score if sheet and sheet.status == "scored" and sheet.score.confirmed else None,
        unscored=unscored,
        qsos=sum(len(log.qsos) for log in (entry.logs if entry else outcome.logs)),
        record=record,
        withdrawal=_withdrawal_link(words, outcome.call, record) if record and record.withdraw_at else None,
    )

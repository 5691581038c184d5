"""Short phrases that every report words in the same way."""

from typing import Protocol

from robot.judging.model import Prize, Ruling, Score, Table
from robot.judging.repairs.model import REPAIRS
from robot.reports.clauses import Clauses
from robot.rules.schema import Award, Contest, Multiplier
from robot.wording import Wording, number, printable


def arithmetic(score: Score) -> str:
    """As in `(53 + 35 × 3) × 12 = 1896`."""
    terms = score.working or _usual_working(score)
    if score.judges_penalty:
        terms += f" − {number(score.judges_penalty)}"
    return terms if terms == number(score.total) else f"{terms} = {number(score.total)}"


def _usual_working(score: Score) -> str:
    terms = number(score.qso_points)
    for bonus in (tally for tally in score.bonuses if tally.applies):
        terms += f" + {number(bonus.count)} × {number(bonus.each_worth)}"
    if score.qso_penalty:
        terms += f" − {number(score.qso_penalty)}"
    factor = " + ".join(
        number(tally.count) + ("" if tally.each_worth == 1 else f" × {number(tally.each_worth)}")
        for tally in score.multipliers
        if tally.applies
    )
    return " × ".join(f"({part})" if " " in part else part for part in (terms, factor)) if factor else terms


def counted_thing(words: Wording, contest: Contest, rule: Multiplier) -> str:
    """As in `stations, on each band`."""
    return Clauses(words, contest).counted(rule)


def band_name(words: Wording, band: str) -> str:
    """As in `144 MHz` or `80 m`."""
    if band.isdigit():
        return words.say("terms.band-megahertz", band=band)
    return words.say("terms.band-metres", band=band[:-1]) if band.endswith("m") and band[:-1].isdigit() else band


def table_title(words: Wording, table: Table) -> str:
    return ": ".join(filter(None, (words.text(table.title), table.category)))


def award_name(words: Wording, award: Award) -> str:
    kind, title = words.say(f"terms.award-{award.kind}"), words.text(award.title)
    return words.say("terms.award-titled", kind=kind, title=title) if title else kind


def prize_line(words: Wording, prize: Prize) -> str:
    """As in `Medal: place 2, SOAB-CW`."""
    name = award_name(words, prize.award)
    if prize.award.places is None:
        return name
    return f"{name}: {words.say('terms.place', place=prize.place)}, {table_title(words, prize.table)}"


def ruling_line(words: Wording, ruling: Ruling) -> str:
    """A judge's decision and its reason, without the judge's address."""
    if ruling.kind in REPAIRS:
        from robot.reports.repairs import public_phrase  # which a receipt need not load

        what = public_phrase(words, ruling)
    else:
        value = words.say(f"terms.{ruling.value}").lower() if ruling.kind == "verdict" else ruling.value
        what = words.say(f"terms.ruling-{ruling.kind}", value=value, line=ruling.line)
    return words.say("terms.ruling", what=what, reason=printable(ruling.reason))


class Decided(Protocol):
    @property
    def kind(self) -> str: ...

    call: str
    target: int
    value: str


def decision_line(words: Wording, decision: Decided) -> str:
    """Any decision of the judges, as in `log 17 of R6AXA is admitted`."""
    from robot.decisions.table import from_columns  # which a receipt need not load

    return from_columns(decision).wording(words)

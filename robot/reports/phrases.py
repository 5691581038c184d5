"""Short phrases that every report words in the same way."""

from datetime import MAXYEAR
from typing import TYPE_CHECKING, NamedTuple, Protocol

from robot.judging.model import Prize, Ruling, Score, Table
from robot.judging.repairs.model import REPAIRS
from robot.reports.clauses import Clauses
from robot.reports.masking import masked
from robot.rules.schema import Award, Contest, Multiplier, Need, TeamStanding
from robot.wording import Wording, number, printable

if TYPE_CHECKING:
    from robot.reports.ubn import Case, Ubn


def arithmetic(score: Score) -> str:
    """As in `(53 + 35 × 3) × 12 = 1896`; for a log with several entries, each after its category."""
    if score.of_entries:
        return "; ".join(f"{category}: {arithmetic(its)}" for category, its in score.of_entries)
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
    return ": ".join(filter(None, (words.text(table.title), table_part(table), table.category)))


def table_part(table: Table) -> str:
    """It may be an entrant's own text, such as a club's name."""
    return masked(table.part, MAXYEAR) if table.part else ""


def ranking_rule(words: Wording, contest: Contest, need: Need | None) -> str:
    """A condition for being ranked as a sentence; without a need, `ranking.when`."""
    clauses = Clauses(words, contest)
    if need is None:
        return words.say("entries.ranked-if", when=clauses.when(contest.ranking.when, "station"))
    return words.say(
        "entries.need",
        count=need.min_confirmed,
        per=", ".join(words.say(f"terms.per-{scope}") for scope in need.per),
        when=clauses.when(need.when, "station"),
        counting=clauses.when(need.counting),
    )


def team_rule(words: Wording, contest: Contest, rule: TeamStanding) -> str:
    """How a team's result is made, in a few sentences."""
    clauses = Clauses(words, contest)
    quotas = [words.say("entries.quota", best=it.best, when=clauses.when(it.when, "station")) for it in rule.members]
    sentences = [words.say(f"entries.team-{rule.sum}", members="; ".join(quotas))]
    if rule.when:
        sentences.append(words.say("entries.team-when", when=clauses.when(rule.when, "station")))
    if rule.min_members > 1:
        sentences.append(words.say("entries.team-min", count=rule.min_members))
    return " ".join(sentences)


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
        value = ruling.value
        if ruling.kind == "verdict":
            value = words.say("ubn.removed" if ruling.removed else f"terms.{value}").lower()
        what = words.say(f"terms.ruling-{ruling.kind}", value=value, line=ruling.line)
    return words.say("terms.ruling", what=what, reason=printable(ruling.reason))


class LossGroup(NamedTuple):
    anchor: str
    title: str
    about: str
    cases: list["Case"]


def loss_groups(words: Wording, ubn: "Ubn") -> list[LossGroup]:
    """A UBN's losses by cause. Lines that the judges merely removed come last, under no verdict."""
    removed = {line for line, ruling in ubn.sheet.overruled.items() if ruling.removed}
    groups, struck = [], []
    for verdict, cases in ubn.losses.items():
        struck += [case for case in cases if case.line in removed]
        is_heard = ubn.sheet.listener and words.has(f"ubn.heard-{verdict}")
        about = words.say(f"ubn.heard-{verdict}" if is_heard else f"ubn.about-{verdict}")
        with_cause = [case for case in cases if case.line not in removed]
        groups.append(LossGroup(verdict, words.say(f"terms.{verdict}"), about, with_cause))
    groups.append(LossGroup("removed", words.say("ubn.removed"), words.say("ubn.about-removed"), struck))
    return [group for group in groups if group.cases]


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

"""Judging passes over lines whose fate is settled. The long way must give the same."""

import random

import pytest
from msgspec.structs import replace

from robot.demo.log_files import log_file
from robot.demo.simulation import simulate
from robot.formats.reading import read_file
from robot.intake.entry import make_entry
from robot.judging.checking import systematic
from robot.judging.checking.cross_check import CrossChecker
from robot.judging.contest import judge
from robot.judging.scoring import Scorer
from robot.resources import SHIPPED
from robot.rules.rulebook import Rulebook

EXAMPLES = ("cq", "nrau-baltic", "russia-championship", "ukraine-championship", "russian-dx", "raem", "wake-up-qrp")
BOOKS = [Rulebook(), *(Rulebook.of_home(SHIPPED / "examples" / name) for name in EXAMPLES)]
CONTESTS = {name: book.get(name) for book in BOOKS for name in book.ids}


def disordered(log, chance):
    """With repeats, stray times and bands, and now and then a sent field left out."""
    qsos = []
    for qso in log.qsos:
        other = chance.choice(log.qsos)
        slips = [
            [qso, replace(qso, minute=qso.minute + chance.randrange(40))],
            [replace(qso, minute=qso.minute + chance.randrange(-300, 300))],
            [replace(qso, band=other.band, khz=other.khz)],
            [replace(qso, worked=f"{qso.worked}/M")],
        ]
        qsos += chance.choice(slips) if chance.random() < 0.15 else [qso]
    if qsos and chance.random() < 0.2:
        qsos[0] = replace(qsos[0], sent=qsos[0].sent.rpartition(" ")[0])
    return replace(log, qsos=qsos)


def entries_of(contest):
    chance = random.Random(1)
    stations = [it for it in simulate(contest, 14, 60, faults=0.15, absent=0.15) if it.sends_log]
    readings = [read_file(*log_file(contest, station)) for station in stations]
    return [make_entry([disordered(log, chance) for log in it.logs], contest) for it in readings if it.logs]


def fates(sheet):
    return sheet.score, [(line.qso, line.cross, line.verdict, line.credit, line.worth) for line in sheet.lines]


@pytest.mark.parametrize("contest", CONTESTS.values(), ids=CONTESTS)
def test_a_claim_drawn_from_a_judged_sheet_is_that_of_its_log(contest):
    sheets = judge(contest, entries_of(contest)).sheets.values()
    before, scorer = list(map(fates, sheets)), Scorer(contest)
    assert any(line.verdict != "ok" for sheet in sheets for line in sheet.lines)
    for sheet in sheets:
        assert fates(scorer.claimed_by(sheet)) == fates(scorer.claimed(sheet.entry))
    assert list(map(fates, sheets)) == before


@pytest.mark.parametrize("contest", CONTESTS.values(), ids=CONTESTS)
def test_comparing_every_line_with_its_partner_changes_no_verdict(contest, monkeypatch):
    entries, check = entries_of(contest), CrossChecker.check
    quickly = list(map(fates, judge(contest, entries).sheets.values()))
    monkeypatch.setattr(CrossChecker, "check", lambda checker, sheet, inexact: check(checker, sheet))
    monkeypatch.setattr(systematic, "_with_agreement_shortened", lambda lines, inexact: lines)
    assert list(map(fates, judge(contest, entries).sheets.values())) == quickly

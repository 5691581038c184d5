"""What repairs do to judging."""

import copy

import pytest
from msgspec.structs import replace

from robot.folders.export import Archive, export_files, reload
from robot.folders.results import write_files
from robot.judging.contest import judge
from robot.judging.model import Ruling
from robot.judging.repairs.model import lapsed_repairs
from robot.rules.rulebook import Rulebook
from tests.builders import contest, edi, entry, judged, verdicts
from tests.repairs.scene import CALL, FIRST_LINE, KUBAN, bound, log, partners, qsos

SOUTH = contest("south-russia-2016")
STRETCH = {"line": FIRST_LINE + 2, "last_line": FIRST_LINE + 4}
SLIPS = {
    "clock": (log(qsos(late=180)), Ruling("shift", CALL, "-180")),
    "clock for a stretch": (log(qsos(range(2, 5), late=20)), Ruling("shift", CALL, "-20", **STRETCH)),
    "band": (log(qsos(khz=1830)), Ruling("set", CALL, "80m", item="band")),
    "mode": (log(qsos(mode="PH")), Ruling("set", CALL, "CW", item="mode")),
    "serials": (log(qsos(range(2, 5), step=1)), Ruling("set", CALL, "-1", item="serial", **STRETCH)),
    "columns": (log(qsos(sent="{received}", received="{sent}")), Ruling("set", CALL, "swapped", item="columns")),
    "call": (log(call="R6AA"), Ruling("set", "R6AA", CALL, item="call")),
}


def lost(results):
    return [line.verdict for sheet in results.sheets.values() for line in sheet.lines if line.verdict != "ok"]


@pytest.mark.parametrize("slip", SLIPS)
def test_a_repair_brings_back_both_ends_and_changes_no_entry(slip):
    text, repair = SLIPS[slip]
    entries = [entry(KUBAN, it) for it in (text, *partners())]
    untouched = copy.deepcopy(entries)
    results = judge(KUBAN, entries, [bound(repair, text)])
    assert lost(results) == []
    assert results.sheets[CALL].score == judged(KUBAN, log(), *partners()).sheets[CALL].score
    assert all(line.qso.text in text for line in results.sheets[CALL].lines)
    assert entries == untouched
    assert len(lost(judge(KUBAN, entries))) >= 3


@pytest.mark.parametrize("slip", SLIPS)
def test_a_repair_leaves_a_mended_log_alone(slip):
    text, repair = SLIPS[slip]
    results = judged(KUBAN, log(), *partners(), rulings=[repair := bound(repair, text)])
    assert lost(results) == []
    assert lapsed_repairs(results.sheets[CALL].entry) == [repair]
    assert results.sheets[CALL].rulings == []


@pytest.mark.parametrize("slip", SLIPS)
def test_an_export_has_the_log_as_sent_and_judges_alike(slip, tmp_path):
    text, repair = SLIPS[slip]
    results = judged(KUBAN, text, *partners(), rulings=(rulings := [bound(repair, text)]))
    archive = Archive(Rulebook().table(KUBAN.id), rulings)
    write_files(tmp_path, export_files(KUBAN, [it.entry for it in results.sheets.values()], archive, False))
    again = reload(tmp_path, KUBAN.id)
    assert again.entries[-1].logs == entry(KUBAN, text).logs
    assert lost(judge(KUBAN, again.entries, again.archive.rulings)) == []


def test_a_repair_follows_its_lines_when_a_resent_log_moves_them():
    text, repair = SLIPS["clock for a stretch"]
    resent = log(qsos(range(2, 5), late=20), SOAPBOX=["one", "two"])
    assert lost(judged(KUBAN, resent, *partners(), rulings=[bound(repair, text)])) == []


def test_a_line_that_the_entrant_has_mended_is_not_shifted_with_the_rest():
    repair = bound(Ruling("shift", CALL, "-20"), log(qsos(late=20)))
    assert lost(judged(KUBAN, log(qsos({0, 1, 2, 4, 5}, late=20)), *partners(), rulings=[repair])) == []


def test_two_shifts_add_up():
    text = log(qsos(late=187))
    rulings = [bound(Ruling("shift", CALL, minutes), text) for minutes in ("-180", "-7")]
    assert lost(judged(KUBAN, text, *partners(), rulings=rulings)) == []


@pytest.mark.parametrize("sent", ["599", "599 000"])
def test_missing_numbers_are_forgiven_at_both_ends(sent):
    strict = replace(KUBAN, cross_check=replace(KUBAN.cross_check, forgive_unsent=False))
    logs = [log(qsos({1, 2}, sent=sent)), *partners()]
    assert len(lost(judged(strict, *logs))) == 4
    assert lost(judged(strict, *logs, rulings=[Ruling("forgive", CALL)])) == []


def test_rulings_under_either_call_reach_the_entry():
    text, repair = SLIPS["call"]
    rulings = [Ruling("penalty", "R6AA", "1"), repair, Ruling("penalty", CALL, "2")]
    sheet = judged(KUBAN, text, *partners(), rulings=rulings).sheets[CALL]
    assert (sheet.call, sheet.score.judges_penalty, sheet.entry.operators[0].call) == (CALL, 3, CALL)


def test_a_call_that_another_log_bears_loses_neither_log():
    text, repair = SLIPS["call"]
    results = judged(KUBAN, text, log(), rulings=[repair])
    assert list(results.sheets) == ["R6AA", CALL]
    assert lapsed_repairs(results.sheets["R6AA"].entry) == [repair]


def test_a_declared_check_log_is_ranked_by_its_qsos_or_as_the_judges_say():
    logs = [log(category="CHECKLOG"), *partners()]
    by_qsos = judged(KUBAN, *logs, rulings=[Ruling("rank", CALL)]).sheets[CALL]
    assert (by_qsos.status, KUBAN.categories[by_qsos.category].modes) == ("scored", ("CW",))
    named = next(iter(KUBAN.categories))
    assert judged(KUBAN, *logs, rulings=[Ruling("rank", CALL, named)]).sheets[CALL].category == named


def test_a_name_is_set_for_the_operator_too_who_keeps_the_birth_year():
    ruling = Ruling("set", CALL, "Примеров Пётр Ильич", item="NAME")
    repaired = judged(KUBAN, log(), rulings=[ruling]).sheets[CALL].entry
    assert repaired.name == "Примеров Пётр Ильич"
    assert [(it.name, it.birth_year) for it in repaired.operators] == [("Примеров Пётр Ильич", 1961)]


@pytest.mark.parametrize(
    ("locator", "band", "repair"),
    [
        ("KN95AB", 144, Ruling("set", CALL, "KN95AA", item="PWWLO")),
        ("KN95AA", 432, Ruling("set", CALL, "144", item="PBAND", band="432")),
    ],
)
def test_the_records_of_an_edi_file_follow_its_header(locator, band, repair):
    ours = edi(CALL, locator, band, ["2310 R6BBB 001 001 KN96AA"])
    theirs = edi("R6BBB", "KN96AA", 144, [f"2310 {CALL} 001 001 KN95AA"])
    assert verdicts(judged(SOUTH, ours, theirs), "R6BBB") != ["ok"]
    assert lost(judged(SOUTH, ours, theirs, rulings=[repair])) == []

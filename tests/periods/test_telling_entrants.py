"""What the receipt and the UBN say of periods and limits."""

import pytest

from robot.reports.receipts import receipt
from robot.wording import wording
from tests.builders import examined
from tests.periods.timing import ROUNDS, TWO_DAYS, log, written
from tests.rig import command


@pytest.mark.parametrize(
    ("text", "qso", "code", "phrase"),
    [
        (ROUNDS, "3520 CW 1640 R3CCC", "in-a-break", "(03.03 16:30 – 03.03 16:59 UTC)"),
        (ROUNDS, "3650 PH 1620 R3CCC", "not-in-this-period", "“Morse” was on, which allows only CW"),
        (ROUNDS + 'categories.A = { periods = ["cw"] }', "3650 PH 1700 R3CCC", "period-not-scored", "periods: Morse"),
        (TWO_DAYS, "3520 CW 0500 R3CCC", "date-of-period", "2027-03-04 0500"),
        (TWO_DAYS, "3520 CW 1300 R3CCC", "out-of-period", "before the start"),
    ],
)
def test_the_receipt_names_a_misplaced_qso(tmp_path, text, qso, code, phrase):
    rules = written(tmp_path, text)
    outcome = examined(rules, log(rules, "R6AAA", "3520 CW 1500 R3AAA", "3520 CW 1625 R3BBB", qso))
    assert [it.severity for it in outcome.findings if it.code == code] == ["warning"]
    letters = {it: " ".join(receipt(wording(it), rules, outcome).text().split()) for it in ("ru", "uk", "en")}
    assert phrase in letters["en"]


def test_the_ubn_and_the_site_name_the_limit_and_the_break(tmp_path):
    rules = written(tmp_path, ROUNDS + 'language = "en"\nlimits = [{ stay_on = "band", min_minutes = 5 }]')
    (tmp_path / "logs").mkdir()
    text = log(rules, "R6AAA", "3520 CW 1500 R3AAA", "7020 CW 1501 R3BBB", "7020 CW 1640 R3CCC")
    (tmp_path / "logs" / "R6AAA.cbr").write_text(text, "utf-8")
    where = ("--logs", tmp_path / "logs", "--out", tmp_path / "out")
    assert command("--home", tmp_path, "judge", "--contest", "test", *where, "--publish").status == 0
    site = "".join(path.read_text("utf-8") for path in tmp_path.glob("out/site/**/*.html"))
    for report in ((tmp_path / "out" / "ubn" / "R6AAA.txt").read_text("utf-8"), site):
        assert "must stay on a band for at least 5 min" in " ".join(report.split())
        assert "logged in a break" in report

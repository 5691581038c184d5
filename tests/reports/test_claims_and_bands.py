import io
import re

from openpyxl import load_workbook

from robot.judging.model import Ruling
from robot.judging.scoring import Scorer
from robot.reports.protocol import protocol_xlsx
from robot.reports.site.pages import site_pages
from robot.reports.ubn import UbnMaker
from robot.wording import wording
from tests.builders import cabrillo, contest, edi, judged

FLIGHT, SOUTH, WORDS = contest("first-flight-2021"), contest("south-russia-2016"), wording("en")


def test_the_claimed_score_is_the_receipts_and_the_ubn_says_what_that_could_not_know():
    ours = cabrillo(FLIGHT, "R3LAA", ["3520 CW 0506 599 001 R9CBB/3 599 001"], "A-CW")
    theirs = cabrillo(FLIGHT, "R9CBB/3", ["3520 CW 0506 599 001 R3LAA 599 001"], "A-CW", LOCATION="TL")
    results = judged(FLIGHT, ours, theirs)
    ubn = UbnMaker(results).make(sheet := results.sheets["R3LAA"], WORDS)
    assert (Scorer(FLIGHT).claimed(sheet.entry).score.total, ubn.claimed.total, sheet.score.total) == (1, 1, 2)
    assert "in the score after checking: R9CBB/3." in UbnMaker(results).text(sheet, WORDS).decode()
    assert UbnMaker(results).make(results.sheets["R9CBB/3"], WORDS).claim_notes == []


def test_a_claim_in_the_category_that_the_judges_set_names_the_receipts():
    qsos = ["3520 CW 0506 599 001 DL1AA 599 001", "3620 PH 0516 59 002 DL1AA 59 002"]
    results = judged(FLIGHT, cabrillo(FLIGHT, "R3LAA", qsos, "A-CW"), rulings=[Ruling("category", "R3LAA", "A-MIX")])
    ubn = UbnMaker(results).make(results.sheets["R3LAA"], WORDS)
    assert ubn.claimed.total == 2
    assert ubn.claim_notes[0].startswith("The receipt gave a claimed score of 1;")


def test_each_band_has_its_result_in_the_ubn_the_protocol_and_the_site():
    ours = [edi("R6AAA", "LN05IK", band, ["2205 R6BBB 001 001 KN95MA"]) for band in (144, 1296)]
    results = judged(SOUTH, ours, edi("R6BBB", "KN95MA", 144, ["2205 R6AAA 001 001 LN05IK"]))
    text = UbnMaker(results).text(results.sheets["R6AAA"], WORDS).decode()
    assert re.search(r"on 144 MHz +139 +139\s+on 432 MHz +0 +0\s+on 1296 MHz +556 +278\s", text)
    book = load_workbook(io.BytesIO(protocol_xlsx(results, WORDS, final=True, for_judges=False)))
    ends = [row[-4:] for row in book.worksheets[0].values]
    assert (*(f"Points, {band}\N{NO-BREAK SPACE}MHz" for band in (144, 432, 1296)), "Score") in ends
    assert (139, None, 278, 417) in ends
    pages = dict(site_pages(results, WORDS, final=True))
    assert "1296 MHz: 278" in pages["index.html"].decode()
    assert re.search(r"on 1296 MHz</th><td[^>]*>556</td><td[^>]*>278<", pages["calls/R6AAA.html"].decode())

import io
import re
import zipfile

from robot.reports.ubn import UbnMaker
from robot.wording import wording
from tests.builders import judged
from tests.language.writing import written
from tests.rig import DAY, address, only
from tests.standings.contests import LOW_AND_HIGH, OPENING, entrant, qsos_on

OFFICIAL = (
    LOW_AND_HIGH
    + """categories.SO-TB = { best_bands = 2 }
ranking.when = { country = "Russia" }
standings.lands = { title = "По областям", each = "oblast" }
team_standings.subjects = { title = "Субъекты РФ", each = "oblast", members = [{ best = 3 }] }
awards = [{ kind = "diploma", places = 1 }, { kind = "diploma", standing = "subjects", places = 1 }]
[test.protocol]
calendar_number = 12345
discipline = "радиосвязь на КВ — телефон"
discipline_code = "1450061811Я"
place = "Краснодар"
columns = ["oblast"]
judges = [
    { role = "Главный судья", name = "Примеров П. П.", category = "ССВК", call = "R6AZZ" },
    { role = "Главный секретарь", name = "Пробная А. А.", category = "СС1К" },
    { role = "Судья", name = "Третьяков Т. Т." },
]
"""
)
LOGS = {"R6AAA": ("SO-80, SO-20", "80:3 40:1 20:2"), "RA9CAA": ("SO-TB", "80:1 40:2 20:2"), "DL1ZZA": ("SO-20", "20:4")}


def test_the_daemon_carries_two_entries_and_the_official_details_to_every_report(make_rig):
    rig = make_rig(contests=("test",), rules=OPENING + OFFICIAL)
    for call, (category, bands) in LOGS.items():
        rig.deliver(address(call), rig.log(call, qsos_on(bands), category))
    receipt = only(rig.run(), to=address("R6AAA")).text
    assert "в категориях SO-80, SO-20" in receipt
    assert "SO-80: 3; SO-20: 2" in receipt
    sent = rig.close()

    def file(name):
        return (rig.folder / name).read_text(encoding="utf-8")

    assert file("results.csv").splitlines()[1:] == [
        "DL1ZZA,SO-20,scored,,4,4,4",
        "R6AAA,SO-80,scored,1,6,3,3",
        "R6AAA,SO-20,scored,1,6,2,2",
        "RA9CAA,SO-TB,scored,1,5,4,4",
    ]
    assert "lands,По областям: Краснодарский край,1,R6AAA,3\n" in file("standings.csv")
    assert "subjects,Субъекты РФ: Краснодарский край,2,R6AAA,3\n" in file("standings.csv")
    assert "RA9CAA,diploma,Диплом,Субъекты РФ: Свердловская область,1," in file("awards.csv")
    assert len(re.findall(r"(?m)^R6AAA,.*out-of-category", file("qsos.csv"))) == 1

    mail = only(sent, "ubn", address("R6AAA"))
    assert "SO-80: 3; SO-20: 2" in mail.text
    assert re.search(r"Категория:? +SO-80, SO-20", mail.text)
    assert re.search(r"Зачётных связей:? +5", mail.text)
    ubn = mail.files["R6AAA.txt"].decode()
    assert re.findall(r"(?m)^Результат +(\d+) +(\d+)", ubn) == [("3", "3"), ("2", "2")]
    assert ubn.count("QSO: ") == 1
    assert "команды «Краснодарский край». Её место — 2" in ubn
    assert "SO-TB: 40 м, 20 м" in only(sent, "ubn", address("RA9CAA")).text
    assert "Место присуждается, только если" in only(sent, "ubn", address("DL1ZZA")).text

    assert file("site/calls/R6AAA.html").count('class="list sums"') == 2
    book = zipfile.ZipFile(io.BytesIO(only(sent, "results").files["protocol.xlsx"]))
    for text in (book.read("xl/sharedStrings.xml").decode(), file("site/index.html")):
        for part in (
            "12345",
            "1450061811Я",
            "Примеров П. П., ССВК",
            "Третьяков",
            "Свердловская область",
            "Сумма очков",
        ):
            assert part in text

    final = only(rig.run(rig.now + 5 * DAY), "notice", address("R6AAA"))
    assert len(re.findall(rb"/Type /Page\b", final.files["R6AAA.pdf"])) == 2


def test_a_multiplier_for_other_entrants_has_no_row(tmp_path):
    text = """multipliers = [{ each = "country" }, { each = "oblast", when = { my.country = "not Russia" } }]
bonuses = [{ each = "prefix", points = 5, when = { my.country = "not Russia" } }]
"""
    rules = written(tmp_path, text)
    results = judged(rules, entrant(rules, "R6AAA", "ALL"), entrant(rules, "DL1ZZA", "ALL"))
    texts = {call: UbnMaker(results).text(sheet, wording("en")).decode() for call, sheet in results.sheets.items()}
    assert {call: len(re.findall("Multiplier:|Bonus:", it)) for call, it in texts.items()} == {"R6AAA": 1, "DL1ZZA": 3}


def test_the_ubn_says_which_limit_or_break_cost_a_qso(tmp_path):
    text = """periods.first = { start = 2027-02-06T12:00:00Z, end = 2027-02-06T12:01:00Z }
periods.second = { start = 2027-02-06T14:00:00Z, end = 2027-02-06T14:59:00Z }
limits = [{ stay_on = "band", min_minutes = 10 }]
"""
    rules = written(tmp_path, text)
    results = judged(rules, entrant(rules, "R6AAA", "ALL", "80:1 40:2"))
    losses = UbnMaker(results).make(results.sheets["R6AAA"], wording("en")).losses
    assert "10 min" in losses["over-limit"][0].reason
    assert "13:59" in losses["out-of-period"][0].reason

"""What a header says of people, places and categories, under the shipped contests' rules."""

import pytest

from robot.formats.reading import read_file
from robot.intake.decision import examine
from robot.reports.receipts import receipt
from robot.wording import wording
from tests.builders import cabrillo, codes, contest, edi, entry, examined, field, judged, read

KUBAN, FLIGHT, CHERKASY = contest("kuban-2019"), contest("first-flight-2021"), contest("cherkasy-2018")
SOUTH, BELARUS = contest("south-russia-2016"), contest("belarus-2021")
TEAM = [
    "Юнов Иван Ильич, 2003, б/р, R6AQA, 3",
    "Юнов Илья Петрович, 1960, КМС, R6AQE, 1",
    "Гаева Алёна Львовна, 2004, 2, R6AQB, 3",
]


def kuban(category=None, **headers):
    return cabrillo(KUBAN, "R6AAA", ["3520 CW 1605 599 001 R6BBB 599 002"], category, **headers)


def south(band=144, remark="", call="R6AAA", **keys):
    text = edi(call, "LN05IK", band, ["2205 R6BBB 001 001 KN95MA"], **keys)
    return text.replace("[QSORecords", f"[Remarks]\r\n{remark}\r\n[QSORecords")


def receipt_text(rules, outcome, language="ru"):
    return receipt(wording(language), rules, outcome).text()


@pytest.mark.parametrize(
    ("name", "coaches"),
    [
        ("Юнов Иван, Гаева Алёна", [1960]),
        ("Алена Гаева и Иван Юнов", [1960]),
        ("Юнов И.И.; Гаева А.", [1960]),
        ("ЮНОВ ИВАН ГАЕВА АЛЕНА", [1960]),
        ("Юнов Ваня, Гаева Лена", [1960]),
        ("Юнов Илья Петрович", []),
        ("Юнов Иван, Юнов Илья, Гаева Алёна", []),
    ],
)
def test_a_further_person_than_name_lists_is_the_coach(name, coaches):
    people = entry(KUBAN, kuban("MOAB", NAME=name, OPERATORS=TEAM)).operators
    assert [person.birth_year for person in people if person.coach] == coaches


def test_elsewhere_a_coach_must_be_marked():
    log = cabrillo(FLIGHT, "R3LAA", [], "D-MIX", NAME="Юнов Иван, Гаева Алёна", OPERATORS=TEAM)
    assert len(entry(FLIGHT, log).players) == 3


@pytest.mark.parametrize(
    ("line", "lacking"),
    [
        ("Образцов Олег, 1961, 1, R6AAA, 1", "full-name"),
        ("Образцов Олег Петрович, КМС, R6AAA, 1", "birth-year"),
        ("Образцов Олег Петрович, 1961, R6AAA, 1", "rank"),
        ("Образцов Олег Петрович, 1961, 1", "call licence"),
        ("Образцов Олег Петрович, 1961, 1, R6AAA", "licence"),
    ],
)
def test_the_receipt_asks_for_what_an_operators_line_lacks(line, lacking):
    outcome = examined(KUBAN, kuban(OPERATORS=line))
    assert (outcome.decision, codes(outcome)) == ("accepted", ["operator-incomplete"])
    assert outcome.findings[0].values["lacking"] == lacking


def test_what_cannot_be_placed_is_named_and_is_nobody():
    outcome = examined(KUBAN, kuban(OPERATORS="Образцов Олег Петрович, 1961, 1, R6AAA, 1, Почётный радист"))
    assert (len(outcome.entry.operators), codes(outcome)) == (1, ["people-unplaced"])
    assert "«Почётный радист»" in receipt_text(KUBAN, outcome)


@pytest.mark.parametrize(
    ("language", "line"),
    [
        ("ru", "- Тренер: Юнов Илья Петрович, 1960 г. р., разряд: КМС, R6AQE, категория радиостанции: 1"),
        ("uk", "- Оператор: Юнов Иван Ильич, 2003 р. н., без розряду, R6AQA, категорія радіостанції: 3"),
        ("en", "- Coach: Юнов Илья Петрович, born 1960, sports rank: CMS, R6AQE, licence class: 1"),
    ],
)
def test_the_receipt_lists_each_person(language, line):
    outcome = examined(KUBAN, kuban("MOAB", NAME="Юнов Иван, Гаева Алёна", OPERATORS=TEAM))
    assert line in receipt_text(KUBAN, outcome, language).splitlines()


def test_a_receipt_tells_nothing_of_the_people_in_bands_sent_earlier():
    earlier = read(south(432, section="MOMB", MOpe1="Юнов Иван 02.07.2001", MOpe2="Гаев Олег 03.03.2002"))
    outcome = examine([read(south(RName=None, nalOpRazr1=None))], SOUTH, earlier=[earlier])
    assert "200" not in receipt_text(SOUTH, outcome).replace("2016", "")


@pytest.mark.parametrize("encoding", ["ascii", "utf-16"])
@pytest.mark.parametrize(
    ("tag", "value"),
    [("NAME", "?????? ????"), ("CLUB", "??????????"), ("ADDRESS", "??. ????? 5"), ("OPERATORS", "???? ???, 1961")],
)
def test_lost_cyrillic_is_given_as_the_cause(tag, value, encoding):
    (log,) = read_file("R6AAA.cbr", kuban(**{tag: value}).encode(encoding, "replace")).logs
    outcome = examine([log], KUBAN)
    assert f"{tag}: {value}" in [finding.text for finding in outcome.findings if finding.code == "letters-lost"]
    reasons = receipt_text(KUBAN, outcome).partition("Почему отчёт не принят")[2]
    assert "UTF-8" in reasons
    assert "не заполнена" not in reasons


@pytest.mark.parametrize("headers", [{"NAME": "???"}, {"SOAPBOX": "Where was everybody???? Why??"}])
def test_other_question_marks_are_no_lost_letters(headers):
    assert "letters-lost" not in codes(examined(KUBAN, kuban(**headers)))


@pytest.mark.parametrize(
    "location", ["KR-12, Степной район", "г. Примерск (КР-12)", "RDA KR 12", "kr–12.", "KR12 KN95"]
)
def test_location_with_words_around_the_code(location):
    assert examined(KUBAN, kuban(LOCATION=location)).decision == "accepted"
    assert examined(KUBAN, kuban(LOCATION=location.replace("12", "123"))).decision == "checklog"


@pytest.mark.parametrize(
    ("location", "oblast"),
    [
        *((it, "SM") for it in ("SM", "sm12", "SM-12, Степной район", "СМ-12", "Смоленская обл.", "KO64, SM")),
        *((it, "") for it in ("KO64", "ko64as", "KO 64", "KO-64", "КО64", "MO06", "DX", "SM или MO", "на даче")),
        *(("MO-12", "MO"), ("KO-05", "KO"), ("KO", "KO")),
    ],
)
def test_the_oblast_in_a_location(location, oblast):
    assert entry(FLIGHT, cabrillo(FLIGHT, "R3AAA/P", LOCATION=location)).oblast == oblast


@pytest.mark.parametrize(
    ("remarks", "bands"),
    [
        *((("", it), {"432"}) for it in ("Для контроля", "CHECKLOG", "check log, 73!", "Отчет только для контроля.")),
        *((("", it), {"432"}) for it in ("контроль", "Контрольный отчёт", "для контролю")),
        *(
            ((it, it), {"432"})
            for it in ("144 в зачёт, 432 для контроля", "Для контроля: 70 см", "432, 1296 - checklog")
        ),
        (("Зачёт на 144 МГц, остальные диапазоны для контроля",) * 2, {"432"}),
        (("432 МГц для контроля", ""), {"432"}),
        *((("", it), set()) for it in ("Не для контроля!", "Не принял контрольный номер", "Please check my log")),
    ],
)
def test_check_bands_in_the_remarks(remarks, bands):
    found = entry(SOUTH, south(144, remarks[0]), south(432, remarks[1]))
    assert (found.check_bands, found.checklog) == (bands, False)


@pytest.mark.parametrize(
    ("call", "status"), [("R6AAA/M", "checklog"), ("R6AAA/6/MM", "checklog"), ("R6AAA/P", "scored")]
)
def test_a_mobiles_own_entry_is_a_check_log(call, status):
    (sheet,) = judged(SOUTH, south(call=call)).sheets.values()
    assert sheet.status == status
    assert ("barred-entry" in codes(examined(SOUTH, south(call=call)))) == (status == "checklog")


@pytest.mark.parametrize(("calls", "told"), [("R6AQA;R6AQB;R6AQC", []), ("R6AQA;R6AQB;R6AQC;R6AQD", ["team-size"])])
def test_more_than_three_operators_are_a_case_for_the_judges(calls, told):
    outcome = examined(SOUTH, south(section="MOMB MIX", MOpe1=calls))
    assert (outcome.decision, [it.code for it in outcome.findings if it.for_judges]) == ("accepted", told)


@pytest.mark.parametrize(
    ("headers", "decision", "category"),
    [
        ({"CATEGORY_OPERATOR": "SINGLE-OP"}, "accepted", "SO-CW"),
        ({"CATEGORY_OPERATOR": "SOAB"}, "accepted", "SO-CW"),
        ({"CATEGORY_OPERATOR": "Один оператор"}, "accepted", "SO-CW"),
        ({"CATEGORY_OPERATOR": "Абсолютный зачет"}, "accepted", "SO-CW"),
        ({"CATEGORY_OPERATOR": "SINGLE-OP", "CATEGORY_MODE": "ABSOLUTE"}, "accepted", "SO-CW"),
        ({"CATEGORY_OPERATOR": "SINGLE-OP", "CATEGORY_MODE": "MIXED"}, "accepted", "SO-MIX"),
        ({"CATEGORY_OPERATOR": "Несколько операторов - абсолютный зачет"}, "accepted", "MO"),
        ({"CATEGORY_OPERATOR": "MULTI-SINGLE"}, "accepted", "MO"),
        ({"CATEGORY_OPERATOR": "G"}, "checklog", "SO-CW"),
    ],
)
def test_the_qsos_show_a_category_that_the_header_leaves_open(headers, decision, category):
    outcome = examined(BELARUS, cabrillo(BELARUS, "EW1AAA", ["3560 CW 0401 001 FR EW2BBB 001 MI"], **headers))
    assert (outcome.decision, outcome.entry.category) == (decision, category)


def test_the_youngest_may_be_named_beside_a_list_of_calls():
    results = field(
        CHERKASY,
        "599 {:03}",
        ("UT0LAA", "D", 1, {"NAME": "Anna KOT, 04.09.2006", "OPERATORS": "UT0LXA UT0LXB"}),
        ("UT0LBB", "B", 2, {"NAME": "Ivan LIS, 03.09.2006", "OPERATORS": None}),
    )
    assert [prize.people for prize in results.prizes if prize.award.youngest] == [("Anna KOT",)]


@pytest.mark.parametrize(
    ("call", "category", "sent", "location"),
    [
        ("UR0CAA", "A", ["001", "002", "003"], None),
        ("UR0LAA", "A", ["001", "002", "003"], "CH-05"),
        ("UR0LAA", "A", ["017", "009", "004"], None),
        ("UR0LAA", "B", ["CH01", "CH07", "CH12"], None),
    ],
)
def test_a_fault_in_the_sent_column_is_not_blamed_on_the_category(call, category, sent, location):
    qsos = [f"3520 CW 150{n} 599 {number} UT0LB{'ABC'[n]} 599 02{n}" for n, number in enumerate(sent)]
    outcome = examined(CHERKASY, cabrillo(CHERKASY, call, qsos, category, LOCATION=location))
    assert "sent-column-wrong" in codes(outcome)
    assert "CATEGORY-OPERATOR" not in receipt_text(CHERKASY, outcome, "uk")


def test_advice_for_a_line_of_several_people_keeps_them_all():
    outcome = examined(SOUTH, south(section="MOMB MIX", MOpe1="Юнов Иван 02.07.2001 б/р;Гаев Олег 03.03.2002"))
    (advice,) = map(wording("ru").fix, outcome.findings)
    assert advice == "MOPE1=Юнов Иван, 02.07.2001, б/р; Гаев Олег, 03.03.2002, разряд"

"""Remarks, marks and names as people write them, and what the review makes of them."""

import pytest

from robot.formats.people.free_text import read_persons
from robot.judging.contest import judge
from robot.judging.ranking.municipalities import place_named, settled
from tests.builders import cabrillo, contest, edi, entry, examined, read
from tests.intake.test_headers import receipt_text, south
from tests.repairs.scene import CALL, KUBAN, log, partners, qsos
from tests.review.planting import reviewed

SOUTH, FLIGHT = contest("south-russia-2016"), contest("first-flight-2021")


def found(rules, *texts, name=None):
    return {finding.code for finding in examined(rules, *texts, name=name).findings}


def raised(rules, *entries):
    return [(item.call, item.code) for item in reviewed(rules, entries)[1]]


@pytest.mark.parametrize(
    "remark",
    [
        *("не для зачёта", "вне зачета", "прошу считать контрольным", "для контр.", "в зачёт не заявляю"),
        *("Только для подтверждения связей", "Этот диапазон вне конкурса", "Отчёт R6AAA для контроля"),
    ],
)
def test_a_remark_that_is_followed_is_quoted(remark):
    outcome = examined(SOUTH, south(144), south(432, remark))
    assert outcome.entry.check_bands == {"432"}
    assert f"«{remark}»" in " ".join(receipt_text(SOUTH, outcome).split())


@pytest.mark.parametrize(
    "remark",
    ["Прошу выслать UBN для контроля ошибок", "Для контроля прилагаю аудиозапись", "Связь с RA6BQX - для контроля"],
)
def test_a_remark_about_something_else(remark):
    ours = entry(SOUTH, south(144, remark))
    assert (ours.checklog, raised(SOUTH, ours)) == (False, [])


def test_a_doubtful_remark_and_two_categories_go_to_the_judges():
    ours = entry(SOUTH, south(144, "Последний час для контроля"), south(432, section="SOSB 432 MIX"))
    assert not ours.check_bands
    assert {"remark", "class-conflict"} <= {code for _, code in raised(SOUTH, ours)}


@pytest.mark.parametrize("call", ["R6AAA / M", "R6AAA\\M", "R6AAA (mobile)", "R6AAA/mobile", "R6AAA-M", "R6AAA моб."])
def test_a_mobile_however_written(call):
    assert read(south(call=call)).call == "R6AAA/M"


def test_a_mobile_that_only_its_partners_logged():
    ours = edi(CALL, "LN05IK", 144, ["2205 R6BBB 001 001 KN95MA", "2210 R6CCC 002 001 KN95MA"])
    theirs = [
        edi("R6BBB", "KN95MA", 144, ["2205 R6AAA/M 001 001 LN05IK"]),
        edi("R6CCC", "KN95MA", 144, ["2210 R6AAA/M 001 002 LN05IK"]),
    ]
    assert raised(SOUTH, *(entry(SOUTH, it) for it in (ours, *theirs))) == [(CALL, "signed-barred")]


def test_two_locators_in_one_entry():
    assert "locators-differ" in found(SOUTH, south(144), south(432, PWWLo="KO85TS"))
    assert "locators-differ" not in found(SOUTH, south(144), south(432))


def test_a_band_file_under_a_near_call_with_no_witnesses():
    parts = entry(SOUTH, south(144)), entry(SOUTH, south(432, call="R6AAB"))
    assert [code for _, code in raised(SOUTH, *parts)] == ["split-entry"]


@pytest.mark.parametrize(
    ("club", "is_russian"), [("Сочи-2", True), ("СЮТ-2", True), ("СОШ№5", True), ("Sochi-2", False)]
)
def test_a_club_with_a_number(club, is_russian):
    assert ("not-in-russian" not in found(KUBAN, log(CLUB=club))) == is_russian


@pytest.mark.parametrize("club", ["Примерск (Западный округ)", "Примерск, Западный округ", "Южный район, г. Примерск"])
def test_a_borough_belongs_to_its_town(club):
    assert settled(place_named(club), set()) == place_named("г. Примерск")


def test_a_joined_team_names_those_left_out():
    clubs = {"KR01": "г. Примерск", "KR02": "Примерск", "KR03": "Примерск-2", "KR04": "Степной район"}
    logs = [
        cabrillo(KUBAN, f"R6AZ{it}", LOCATION=code, CLUB=clubs[code]) for it, code in zip("ABCD", clubs, strict=True)
    ]
    _, (item,) = reviewed(KUBAN, [entry(KUBAN, it) for it in logs])
    assert item.values["near"] == "KR03 (Примерск-2)"


@pytest.mark.parametrize(
    "post", ["Педагог доп. образования", "Нач. радиостанции:", "учитель физики", "Зав. радиоклуба", "рук. колл. р/ст"]
)
def test_a_post_marks_the_coach_and_is_no_part_of_the_name(post):
    (person,) = read_persons(f"{post} Старов Пётр Фомич, 1960")
    assert (person.name, person.coach) == ("Старов Пётр Фомич", True)


def test_a_portable_station_is_of_its_home_oblast():
    calls = ["R6AZA/P", "R6AZB", "R6AZC", "R6AZD", "R6AZE", "R6AZF"]
    logs = [cabrillo(KUBAN, call, ["3520 CW 1605 599 001 R6BBB 599 002"], LOCATION="KR71") for call in calls]
    assert raised(KUBAN, *(entry(KUBAN, it) for it in logs)) == []


def test_a_logger_stuck_on_one_mode_is_mended_line_by_line():
    def with_ssb(text):
        return text.replace(" CW ", " PH ").replace("599", "59")

    theirs = [with_ssb(text) if number % 2 else text for number, text in enumerate(partners())]
    entries = [entry(KUBAN, it) for it in (log(qsos()), *theirs)]
    _, items = reviewed(KUBAN, entries)
    (item,) = (it for it in items if it.call == CALL)
    assert [(it.item, it.line, it.last_line) for it in item.repairs] == [("mode", n, n) for n in (10, 12, 14)]
    assert judge(KUBAN, entries, item.repairs).sheets[CALL].score.confirmed == 6


def test_a_listeners_clock():
    listener = next(name for name, it in FLIGHT.categories.items() if it.operators == "listener")
    hour, heard, logs = f"{FLIGHT.start.hour:02}", [], []
    for n, call in enumerate(("DL1AAA", "DL1BBB", "DL1CCC")):
        logs.append(cabrillo(FLIGHT, call, [f"7020 CW {hour}{n}1 599 001 DL2ZZZ 599 00{n + 2}"]))
        heard.append(f"7020 CW {hour}{n}9 {call} 599 001 DL2ZZZ 599 00{n + 2}")
    logs.append(cabrillo(FLIGHT, "R3L-117", heard, listener))
    _, items = reviewed(FLIGHT, [entry(FLIGHT, it) for it in logs])
    assert [(it.code, it.repairs[0].value) for it in items if it.call == "R3L-117"] == [("clock", "-8")]

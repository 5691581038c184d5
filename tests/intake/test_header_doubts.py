"""Who is named on an award, and who counts as young, when a header is loosely written."""

import pytest

from robot.formats.people.free_text import published_name, read_persons
from robot.judging.ranking.municipalities import place_named
from robot.reports import public
from robot.reports.receipts import receipt
from robot.wording import wording
from tests.builders import cabrillo, codes, contest, edi, entry, examined, field, judged, places

KUBAN, FLIGHT, CHERKASY = contest("kuban-2019"), contest("first-flight-2021"), contest("cherkasy-2018")
SOUTH, BELARUS = contest("south-russia-2016"), contest("belarus-2021")
BOY, GIRL = "Юнов Иван Ильич, 2003, 2, R6AQA, 3", "Гаева Анна Львовна, 2004, 2, R6AQB, 3"
ELDER = "Старов Фома Лукич, 1950, МС, R6AQE, 1"


def kuban(category, name, operators, **headers):
    lines = ["3520 CW 1605 599 001 R6BBB 599 002"]
    return cabrillo(KUBAN, "R6AAA", lines, category, NAME=name, OPERATORS=operators, **headers)


def is_young(log):
    return bool(places(judged(KUBAN, log), "youth"))


@pytest.mark.parametrize(
    ("facts", "year"),
    [
        ("МС с 2005 г., 1971", 1971),
        ("МС 2005, 1971", 1971),
        ("КМС (2005)", None),
        ("КМС (присвоен в 2005)", None),
        ("в эфире с 2005 года", None),
        ("в ефірі з 01.02.2005", None),
        ("licensed 2005, 1971", 1971),
        ("1999, 2005 г.р.", 2005),
        ("1999, 04.03.2005", 2005),
        ("родился в 2005 году", 2005),
        ("КМС, 2005", 2005),
    ],
)
def test_only_a_year_of_birth_is_taken_for_one(facts, year):
    assert [it.birth_year for it in read_persons(f"Лесков Пётр Ильич, {facts}")] == [year]


@pytest.mark.parametrize(
    ("name", "operators", "code", "young"),
    [
        ("Юнов Иван", "Юнов Иван Ильич, 2003, 2005, 2, R6AAA, 3", "birth-rivals", False),
        ("Юнов Иван 2005", BOY, "birth-rivals", False),
        ("Юнов Иван", BOY.replace("2003", "2018"), "birth-unlikely", False),
        ("Юнов Иван", BOY.replace("2003", "31.09.2003"), "birth-no-such-date", True),
        ("Юнов Иван, Старов Фома", BOY, "operator-unlisted", False),
        ("Юнов Ваня", [BOY, ELDER.replace("1950", "1950, 1960") + ", тренер"], "birth-rivals", True),
    ],
)
def test_a_doubt_is_told_and_may_bar_the_youth_standing(name, operators, code, young):
    log = kuban("SOAB-MIX", name, operators)
    outcome = examined(KUBAN, log)
    assert (outcome.decision, code in codes(outcome, "warning"), is_young(log)) == ("accepted", True, young)
    for language in ("ru", "uk", "en"):
        words = wording(language)
        text = " ".join(receipt(words, KUBAN, outcome).text().split())
        assert (words.say("headers.no-youth-standing") in text) != young


@pytest.mark.parametrize(
    ("lines", "people"),
    [
        (["Юнов Иван", "Гаева Анна"], [("Юнов Иван", None), ("Гаева Анна", None)]),
        (["Ivan KOT", "04.09.2005"], [("Ivan KOT", 2005)]),
        (["Юнов", "Иван Ильич"], [("Юнов Иван Ильич", None)]),
        (["Юнов Иван", "Ivan Yunov 2003"], [("Юнов Иван", 2003)]),
        (["Олег Гай, Іван Кот", "01.02.2003, 04.09.2005"], [("Олег Гай", 2003), ("Іван Кот", 2005)]),
        (["04.09.2005 Іван Кот, 01.02.2003 Олег Гай"], [("Іван Кот", 2005), ("Олег Гай", 2003)]),
        (["Олег Гай, Устим Кіт, 01.02.2003, 04.09.2005"], [("Олег Гай", 2003), ("Устим Кіт", 2005)]),
        (["Юнов, Гаева, 2003, 2004"], [("Юнов", 2003), ("Гаева", 2004)]),
        (["Олег Гай та Іван Кот (2003 і 2005)"], [("Олег Гай", 2003), ("Іван Кот", 2005)]),
    ],
)
def test_name_lines_are_joined(lines, people):
    assert [(it.name, it.birth_year) for it in entry(KUBAN, kuban("MOAB", lines, None)).named] == people


def test_a_header_with_two_values_is_named():
    told = {"header-twice", "header-repeated"}
    assert told & set(codes(examined(KUBAN, kuban("SOAB-MIX", "Юнов Иван", BOY, LOCATION=["KR12", "KR13"]))))
    log = edi("R6AAA", "LN05IK", 144, ["2205 R6BBB 001 001 KN95MA"]).replace("PSect=", "PSect=MOMB MIX\r\nPSect=")
    assert told & set(codes(examined(SOUTH, log)))


@pytest.mark.parametrize(
    ("further", "players", "warned"),
    [
        ([ELDER], 2, False),
        ([ELDER + ", тренер"], 2, False),
        (["Орлов Олег Львович, 2005, 3, R6AQC, 4"], 3, True),
        (["Орлов Олег Львович, 1980, 3, R6AQC, 4", ELDER + ", тренер"], 2, True),
        ([ELDER + ", оператор и тренер"], 3, False),
        ([ELDER + " (тренер/оператор)"], 3, False),
        (["играющий тренер " + ELDER], 3, False),
    ],
)
def test_the_role_of_a_person_whom_name_leaves_out(further, players, warned):
    outcome = examined(KUBAN, kuban("MOAB", "Юнов Иван, Гаева Анна", [BOY, GIRL, *further]))
    assert (len(outcome.entry.players), "role-unclear" in codes(outcome)) == (players, warned)


def test_a_mentor_alone_in_name_is_asked_about_and_costs_the_team_nothing():
    log = kuban("MOAB", "Старов Фома", [BOY, GIRL])
    assert ("operator-unlisted" in codes(examined(KUBAN, log)), is_young(log)) == (True, True)
    assert not is_young(kuban("MOAB", "Юнов Иван, Гаева Анна, Старов Фома", [BOY, GIRL]))


def test_every_award_names_the_operators():
    headers = {"NAME": "Старов Фома", "OPERATORS": [BOY, GIRL, ELDER + ", тренер"]}
    results = field(KUBAN, "599 {:03}", ("R6AAA", "MOAB", 2, headers), ("R6BBB", "MOAB", 1, headers))
    assert {"medal", "diploma", "certificate"} <= {prize.award.kind for prize in results.prizes}
    named = {public.winners(prize, KUBAN, wording("ru")) for prize in results.prizes}
    assert named == {"Юнов Иван Ильич, Гаева Анна Львовна"}


@pytest.mark.parametrize("club", ["Станція Юних Техніків", "Центр дитячої творчості", "Юний Технік", "Дом пионеров"])
def test_a_club_is_not_the_youngest(club):
    headers = {"NAME": f"{club}, 01.09.2010", "OPERATORS": "Олег Гай 01.02.2003, Іван Кот 04.09.2005"}
    results = field(CHERKASY, "599 {:03}", ("UT0LAA", "D", 1, headers))
    assert [prize.people for prize in results.prizes if prize.award.youngest] == [("Іван Кот",)]


@pytest.mark.parametrize(("name", "count"), [("Юнов Иван, Гаева Анна", 2), ("Юнов Иван, Гаева Анна, Орлов Олег", 3)])
def test_the_stations_call_is_an_operator_only_if_a_person_is_named_for_it(name, count):
    log = cabrillo(BELARUS, "EW1AAA", [], "MO", NAME=name, OPERATORS="EW1BB EW1AAA EW1CC")
    assert len(entry(BELARUS, log).players) == count


def test_the_call_of_who_answers_for_the_log_is_not_given_to_a_child():
    listed = "Юнов И.И. 02.07.2001;Гаева А.П. 01.01.2002;R6AQE"
    log = edi("R6AAA", "LN05IK", 144, [], "MOMB MIX", RName="Старов Ф.Л. 03.03.1950", RCall="R6AQE", MOpe1=listed)
    assert [(it.birth_year, it.call) for it in entry(SOUTH, log).players] == [(2001, ""), (2002, ""), (1950, "R6AQE")]


@pytest.mark.parametrize("written", ["класс A-MIX", "Категория: А-MIX", "група А MIX", "A-MIX class"])
def test_a_label_beside_the_category(written):
    assert entry(FLIGHT, cabrillo(FLIGHT, "R3LAA", [], written)).declared.name == "A-MIX"


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("Майстер Иван Ильич, 1971, 1", "Майстер Иван Ильич"),
        ("Іван Майстер, КМС", "Іван Майстер"),
        ("МАСТЕР И.И.", "МАСТЕР И.И."),
        ("Мастер спорта Иван Лесков", "Иван Лесков"),
        ("Лесков Иван Мастер", "Лесков Иван"),
        ("Peter Hare, Bad Homburg", "Peter Hare"),
        ("Peter Hare Bad Homburg", "Peter Hare"),
        ("Майстер Устим Ілліч, 1971", "Майстер Устим Ілліч"),
        ("Peter Hare, Hemel Hempstead", "Peter Hare"),
        ("Peter Hare, John Fox", "Peter Hare, John Fox"),
        ("Peter Hare and Quentin Fox", "Peter Hare, Quentin Fox"),
    ],
)
def test_a_name_is_told_from_a_rank_and_a_town(line, name):
    assert published_name(line) == name


@pytest.mark.parametrize(
    ("club", "plain"),
    [
        ("Местное отделение CPP по Примерскому району", "Примерский район"),
        ("МО ДОСААФ России Усть-Примерского района", "Усть-Примерский р-н"),
        ("Радиоклуб Волна Примерского района", "Примерский район"),
        ("Дом творчества Примерского района", "Примерский район"),
        ("Примерское районное отделение СРР", "Примерский район"),
        ("Примерское городское отделение СРР", "г. Примерск"),
        ("МО СРР по городу Примерску", "г. Примерск"),
        ("Сборная города Горячего Ключа", "г. Горячий Ключ"),
    ],
)
def test_a_place_in_any_grammatical_case(club, plain):
    assert place_named(club) == place_named(plain) is not None


@pytest.mark.parametrize("club", ["СРР", "ДОСААФ России", "Радиоклуб", "РО СРР по Краснодарскому краю", "МО СРР"])
def test_a_body_is_no_place(club):
    assert place_named(club) is None


@pytest.mark.parametrize(
    "headers",
    [
        {"NAME": None, "OPERATORS": None, "ADDRESS": None, "CONTEST": None},
        {"NAME": "?????? ????", "CONTEST": "OTHER"},
        {"CALLSIGN": None},
        {"CALLSIGN": "EW1AAB"},
        {"CALLSIGN": "Лесков"},
        {"CATEGORY_OPERATOR": "не знаю", "CATEGORY_MODE": "RTTY", "CATEGORY_BAND": "20M"},
        {"CATEGORY_OPERATOR": "MULTI-OP", "OPERATORS": "EW1BB EW1CC EW1DD EW1EE"},
        {"GRID_LOCATOR": "??", "LOCATION": "Минск", "CLAIMED_SCORE": "много"},
    ],
)
def test_bad_paperwork_rejects_nothing_where_it_is_left_to_the_judges(headers):
    log = cabrillo(BELARUS, "EW1AAA", ["3560 CW 0401 001 FR EW2BBB 001 MI"], **headers)
    assert examined(BELARUS, log, name="log.txt").decision in ("accepted", "checklog")

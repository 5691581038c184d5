from datetime import date

import pytest

from robot.formats.model import Operator
from tests.formats.samples import cabrillo, edi, read_one

NAME = "Зайцев Пётр Ильич"


def operators(*headers):
    return read_one(cabrillo(headers=headers)).operators


@pytest.mark.parametrize(
    "line",
    [
        "Зайцев Пётр Ильич, 1950, 2, R6ZZA, 1",
        "Зайцев Пётр Ильич 1950 2 R6ZZA 1",
        "Зайцев, Пётр, Ильич, 1950, 2, R6ZZA, 1, ",
        "Зайцев Пётр Ильич, 1950 г.р., II разряд, r6zzа, 1 кат., Нижний Примерск",
        "R6ZZA, Зайцев Пётр Ильич, 1950, 2",
    ],
)
def test_spellings_of_an_operator(line):
    assert operators(f"OPERATORS: {line}") == [Operator(NAME, 1950, None, "2", "R6ZZA")]


@pytest.mark.parametrize(
    ("written", "rank"),
    [
        *[("Б/Р", "б/р"), ("без разряда", "б/р"), ("1р", "1"), ("2 юн.", "2ю"), ("KMC", "КМС"), ("КМСУ", "КМС")],
        *[("мастер спорта", "МС"), ("МСУ", "МС"), ("МСУМК", "МСМК"), ("ЗМСУ", "ЗМС"), ("ветеран", "ветеран")],
        *[("?", ""), ("", "")],
    ],
)
def test_ranks(written, rank):
    assert operators(f"OPERATORS: {NAME}, 1950, {written}, R6ZZA, 3") == [Operator(NAME, 1950, None, rank, "R6ZZA")]


def test_a_list_of_calls_leaves_out_the_host():
    assert operators("OPERATORS: R6ZZA, ua6zzb @RK6ZZZ") == [Operator(call="R6ZZA"), Operator(call="UA6ZZB")]


def test_a_team_with_its_coach():
    found = operators(
        "OPERATORS: Зайцев Пётр 2005 3 R6ZZA 3; Волков Олег 2006 1ю R6ZZB 4",
        "OPERATORS: Лисин, Иван, ?, 1960, МС, R6ZZC, 1, тренер",
    )
    assert [(person.name, person.rank, person.coach) for person in found] == [
        ("Зайцев Пётр", "3", False),
        ("Волков Олег", "1ю", False),
        ("Лисин Иван", "МС", True),
    ]


@pytest.mark.parametrize("born", [", 03.02.2001", " 2001-02-03", " (3 февраля 2001 г.)", " 03.02.01", " 03022001"])
def test_a_birth_date_in_the_name_wins(born):
    log = read_one(cabrillo(headers=[f"NAME: Petr ZAITSEV{born}", f"OPERATORS: {NAME}, 1950, 2, R6ZZA, 1"]))
    assert (log.name, log.operators) == ("Petr ZAITSEV", [Operator(NAME, 2001, date(2001, 2, 3), "2", "R6ZZA")])


def test_a_birth_year_in_the_name_makes_an_operator():
    assert operators("NAME: Гнатюк Іван, 1975, МСУ, м. Прикладне") == [
        Operator("Гнатюк Іван", 1975, None, "МС", "R6ZZA")
    ]


def test_a_birth_date_is_not_given_to_one_of_a_team():
    assert [person.birth_year for person in operators("NAME: Petr, 2001", "OPERATORS: R6ZZA R6ZZB")] == [None, None]


@pytest.mark.parametrize(
    "private",
    [
        *(", 1950", " 1950г.р.", "-1950", " 31.02.1950", ", petr@example.org", " <petr1950@example.org>"),
        *(" +7 900 000-19-50", ", тел. 8(900)0000000", ", ул. Садовая 5, Примерск", " Садовая 5", ", Примерск"),
        *(", Нижний Примерск, Садовая ул., 5", " г.Примерск", " 350000 Примерск", ", P.O. Box 7", " example.org"),
    ],
)
def test_nothing_private_is_published(private):
    log = read_one(cabrillo(headers=[f"NAME: Зайцев Пётр{private}", f"OPERATORS: Зайцев Пётр{private}"]))
    assert [log.name, *(person.name for person in log.operators)] == ["Зайцев Пётр"] * 2


@pytest.mark.parametrize("name", ["Зайцев М.С.", "Зайцев Пётр, Волков Олег", "Sean O'Neil-Brown", "Ivanov I. I."])
def test_names_are_kept_whole(name):
    assert read_one(cabrillo(headers=[f"NAME: {name}"])).name == name


def test_an_edi_single_operator():
    log = read_one(edi(headers=[f"RName={NAME}, 03.02.2001", "MOpe1=R6ZZA", "nalOpRazr1=3"]))
    assert (log.name, log.operators) == (NAME, [Operator(NAME, 2001, date(2001, 2, 3), "1", "R6ZZA")])


def test_an_edi_team():
    headers = ["nalOpName1= Зайцев;Ильич;Пётр", "nalOpRazr1=4", "nalOpName2=Волков;Олег", "MOpe1=R6ZZB;R6ZZC"]
    assert read_one(edi(headers=headers)).operators == [
        Operator(NAME, rank="КМС", call="R6ZZB"),
        Operator("Волков Олег", call="R6ZZC"),
    ]

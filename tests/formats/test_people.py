from datetime import date

import pytest

from robot.formats.model import Operator
from tests.builders import read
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
        "R6ZZA, Зайцев Пётр Ильич, 1950, 2, 1",
        "1. Зайцев Пётр Ильич (1950 года рождения, второй разряд, R6ZZA, первая категория)",
        "Оператор: Зайцев Пётр Ильич; 1950; 2-й разряд; R6ZZA; кат. 1",
        "Зайцев Пётр Ильич, R6ZZA, 1950, 2, 1",
        "Зайцев Пётр Ильич, 50 г.р., разряд 2, позывной R6ZZA (ex UA6ZZQ), 1-я категория",
        "Зайцев Пётр Ильич, 1950, 2, R6ZZA, 1, Почётный радист, UA6ZZQ",
        "Зайцев Пётр Ильич, 1950, 2, R6ZZA, 1, Honor Roll",
        "Зайцев Пётр Ильич, 1950, 2, R6ZZA, 1, KR-12, KN95MA, ул. Ивана Франко 5",
    ],
)
def test_spellings_of_an_operator(line):
    assert operators(f"OPERATORS: {line}") == [Operator(NAME, 1950, None, "2", "R6ZZA", licence="1")]


@pytest.mark.parametrize(
    ("written", "rank"),
    [
        *[("Б/Р", "б/р"), ("без разряда", "б/р"), ("1р", "1"), ("2 юн.", "2ю"), ("KMC", "КМС"), ("КМСУ", "КМС")],
        *[("мастер спорта", "МС"), ("МСУ", "МС"), ("МСУМК", "МСМК"), ("ЗМСУ", "ЗМС"), ("ветеран", "ветеран")],
        *[(it, "МС") for it in ("МС СССР", "мастер спорта России", "м.с.", "М.С.", "Майстер спорту України", "МС РБ")],
        *[(it, "МС") for it in ("майстар спорту Рэспублікі Беларусь", "Мастер спорта СССР по радиоспорту", "MS")],
        *[(it, "КМС") for it in ("кандыдат у майстры спорту", "канд. в мастера спорта", "к.м.с.", "Кандидат в МС")],
        *[(it, "МСМК") for it in ("мастер спорта России международного класса", "МС МК", "МСМК СССР")],
        *[(it, "ЗМС") for it in ("заслуженный мастер спорта СССР", "засл. мастер спорта")],
        *[(it, "1") for it in ("первый разряд", "Первый", "I", "1-й спортивный разряд", "першы разрад", "1 взр.")],
        *[(it, "2") for it in ("другий розряд", "II", "ІІ розряд", "другі разрад", "2-ой разряд")],
        *[(it, "3") for it in ("третій розряд", "трэці разрад", "III р.", "третий")],
        *[(it, "б/р") for it in ("нет", "без розряду", "разряда нет", "-", "none", "б.р.", "не имею разряда")],
        *[("первый юношеский разряд", "1ю"), ("3-й юн. разряд", "3ю"), ("мастер спорта Армении", "МС")],
        *[("заслуженный тренер России", "ЗТ"), ("Примерск", "")],
        *[("?", ""), ("", "")],
    ],
)
def test_ranks(written, rank):
    assert operators(f"OPERATORS: {NAME}, 1950, {written}, R6ZZA, 3") == [
        Operator(NAME, 1950, None, rank, "R6ZZA", licence="3")
    ]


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


@pytest.mark.parametrize(
    "born",
    [
        " 3,02,2001",
        " 3.II.2001",
        " February 3, 2001",
        ", родился 3-го февраля 2001",
        ", 03.02.2001",
        " 2001-02-03",
        " (3 февраля 2001 г.)",
        " 03.02.01",
        " 03022001",
    ],
)
def test_a_birth_date_in_the_name_wins(born):
    log = read_one(cabrillo(headers=[f"NAME: Petr ZAITSEV{born}", f"OPERATORS: {NAME}, 1950, 2, R6ZZA, 1"]))
    assert (log.name, log.operators) == (
        "Petr ZAITSEV",
        [Operator(NAME, 2001, date(2001, 2, 3), "2", "R6ZZA", licence="1")],
    )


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
        *(", Нижний Примерск", ", Ивана Франко, 5", ", Льва Толстого 2", " Примерск", ", Сергиев Посад", " Садовая 2"),
        *(", ул. Анны Петровой 5", ", 5 мая 1950 года", "; Ростов Великий", " (Примерская область)"),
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


CHILD, FRIEND, COACH = "Юнов Иван Ильич", "Гаев Олег Львович", "Старов Пётр Фомич"


def roles(people):
    return [(person.name, person.birth_year, person.coach) for person in people]


@pytest.mark.parametrize(
    "lines",
    [
        *(
            [f"{CHILD}, 2003, б/р, R6ZZB, 3", f"{FRIEND}, 2004, б/р, R6ZZC, 3", coach]
            for coach in (
                f"{COACH}, 1960, КМС, R6ZZD, 1, наставник",
                f"Руководитель: {COACH}, 1960",
                f"{COACH} (керівник гуртка), 1960, R6ZZD",
                f"(тренер) {COACH}, 1960",
                f"{COACH} - тренер команды, 1960",
                f"{COACH}, 1960, R6ZZD, 1 (тренер-преподаватель)",
                f"ст. тренер {COACH} 1960",
                f"Трэнер-{COACH} 1960",
                f"Начальник коллективной радиостанции {COACH} 1960",
                f"тренер R6ZZD {COACH} 1960",
            )
        ),
        [f"{CHILD}, 2003", f"{FRIEND}, 2004", "Тренер:", f"{COACH}, 1960"],
        [f"{CHILD}, 2003, {FRIEND}, 2004, тренер {COACH}, 1960"],
        [f"{CHILD} 2003 и {FRIEND} 2004 под руководством {COACH} 1960"],
        [f"1) {CHILD} 2003 1 2) {FRIEND} 2004 3 3) {COACH} 1960 МС тренер"],
        [f"1.{CHILD} 2003 2.{FRIEND} 2004 3.{COACH} 1960 (тренер)"],
        [f"I. {CHILD} 2003 II. {FRIEND} 2004 III. {COACH} 1960 рук."],
        [f"1 {CHILD} 2003", f"2 {FRIEND} 2004", f"3 {COACH} 1960 coach"],
        [f"Оп.1: {CHILD} 2003 Оп.2: {FRIEND} 2004 Тренер: {COACH} 1960"],
        [f"Команда: {CHILD} (2003) / {FRIEND} (2004); наставник — {COACH} (1960)"],
        [f"R6ZZB {CHILD} 2003, R6ZZC {FRIEND} 2004, R6ZZD {COACH} 1960, тренер"],
        ["R6ZZB R6ZZC R6ZZD R6ZZA", f"{CHILD} 2003 R6ZZB", f"{FRIEND} 2004 R6ZZC", f"{COACH} 1960 R6ZZD тренер"],
        [f"{CHILD} 2003", f"{FRIEND} 2004", f"{COACH} 1960 тренер", "R6ZZB/R6ZZC"],
        [f"{CHILD} 2003 R6ZZA", f"{FRIEND} 2004 R6ZZA", f"{COACH} 1960 тренер", "R6ZZA"],
        ["Юнов И.И., Гаев Олег", f"{CHILD} 2003", f"{FRIEND} 2004", f"{COACH} 1960 тренер"],
        [CHILD, "2003, б/р, R6ZZB", FRIEND, "2004, 1, R6ZZC", f"{COACH} 1960 тренер"],
        ["Юнов, Иван, Ильич, 2003, б/р, R6ZZB, 3, Гаев, Олег, Львович, 2004, б/р, R6ZZC, 3,", f"{COACH} 1960 тренер"],
    ],
)
def test_spellings_of_a_team(lines):
    found = operators(*(f"OPERATORS: {line}" for line in lines))
    assert roles(found) == [(CHILD, 2003, False), (FRIEND, 2004, False), (COACH, 1960, True)]


@pytest.mark.parametrize(
    "line", [f"ТРЕНЕР: {COACH}, 1960", f"SOAPBOX: Тренер {COACH}, 1960", f"NAME: {COACH}, 1960, тренер"]
)
def test_a_coach_outside_the_operators_line(line):
    assert roles(operators(f"OPERATORS: {CHILD}, 2003", line)) == [(CHILD, 2003, False), (COACH, 1960, True)]


@pytest.mark.parametrize(
    ("line", "names"),
    [
        (f"{CHILD} {FRIEND}", [CHILD, FRIEND]),
        ("Юнов Иван, Гаев Олег, тел. 123-45-67", ["Юнов Иван", "Гаев Олег"]),
        ("Юнов Иван Гаев Олег", ["Юнов Иван", "Гаев Олег"]),
        ("Юнов И.И. Гаев О. Л.", ["Юнов И.И.", "Гаев О. Л."]),
        ("И.И. Юнов, О.Л.Гаев", ["И.И. Юнов", "О.Л.Гаев"]),
        ("Юнов, Гаев, Орлова", ["Юнов", "Гаев", "Орлова"]),
        ("Anna Kot and Ivan Lis", ["Anna Kot", "Ivan Lis"]),
        ("Третьяков Марк, Мастеров Лев, Первухин Ян", ["Третьяков Марк", "Мастеров Лев", "Первухин Ян"]),
        ("Алиев Рашид Гасан оглы", ["Алиев Рашид Гасан оглы"]),
    ],
)
def test_names_with_nothing_else(line, names):
    assert [person.name for person in operators(f"OPERATORS: {line}")] == names


def test_a_coach_who_is_alone_has_operated():
    assert roles(operators(f"OPERATORS: {COACH}, 1960, тренер")) == [(COACH, 1960, False)]


def test_an_adults_birth_date_is_not_given_to_the_child():
    assert roles(operators(f"NAME: {COACH}, 03.03.1960", f"OPERATORS: {CHILD}, 2003")) == [(CHILD, 2003, False)]


def test_namesakes_are_two_people():
    assert len(operators(f"OPERATORS: {CHILD}, 2003", f"OPERATORS: {CHILD}, 1970")) == 2


@pytest.mark.parametrize(
    ("section", "headers", "names"),
    [
        ("MOMB", [f"RName={COACH} 1960", f"MOpe1={CHILD} 2003", f"MOpe2={FRIEND} 2004"], [CHILD, FRIEND]),
        ("MOMB", [f"RName={COACH} 1960", f"MOpe1={CHILD} 2003;{FRIEND} 2004"], [CHILD, FRIEND]),
        ("MOMB", [f"RName={COACH} 1960", f"MOpe1={CHILD} 2003", "MOpe2=Старов П.Ф."], [CHILD, "Старов П.Ф."]),
        ("MOMB", [f"RName={COACH} 1960", f"MOpe1={CHILD} 2003"], [COACH, CHILD]),
        ("MOMB", [f"RName={CHILD}, 02.07.2003, {COACH}, 03.03.1960"], [CHILD, COACH]),
        ("MOMB", [f"RName={CHILD} 2003, {FRIEND} 2004, тренер {COACH}", "MOpe1=R6ZZB;R6ZZC"], [CHILD, FRIEND]),
        ("MOMB", [f"RName={COACH} 1960", "RCall=R6ZZD", "MOpe1=R6ZZD;R6ZZB"], [COACH, ""]),
        ("SOMB", [f"RName={COACH} 1960", f"MOpe1={CHILD} 2003"], [CHILD]),
        ("SOMB", [f"RName={COACH} 1960", "MOpe1=R6ZZD"], [COACH]),
    ],
)
def test_who_operated_an_edi_log(section, headers, names):
    text = "\n".join(["[REG1TEST;1]", "PCall=R6ZZA", f"PSect={section}", "PBand=144", *headers, "[QSORecords;0]"])
    assert [person.name for person in read(text).operators if not person.coach] == names

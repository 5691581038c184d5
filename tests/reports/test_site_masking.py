import pytest

from robot.reports.masking import MASK, masked


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("Клуб Волна, oleg.p@example.org", "Клуб Волна, #"),
        ("Клуб oleg (at) example.org", "Клуб #"),
        ("Клуб +7 (900) 555-01-23", "Клуб #"),
        ("Клуб 8 900 555 01 23", "Клуб #"),
        ("Клуб 8-900-555-0123", "Клуб #"),
        ("Клуб 89005550123", "Клуб #"),
        ("Клуб (0472) 55-01-23", "Клуб #"),
        ("Клуб 067 555 01 23", "Клуб #"),
        ("Клуб, тел. 550123", "Клуб, #"),
        ("КМС 05.03.1961", "КМС #"),
        ("КМС 1961-03-05", "КМС #"),
        ("КМС 5 марта 1961", "КМС #"),
        ("КМС 05.03.61", "КМС #"),
        ("КМС, 1961", "КМС, #"),
        ("1 1961 г.р.", "1 # г.р."),
        ("oleg_1961.edi", "oleg_#.edi"),
        ("Клуб, ул. Тихая 5, кв. 3", "Клуб, #"),
        ("Клуб, вул.Тиха, 5", "Клуб, #"),
        ("Клуб, Тихая ул., 5", "Клуб, #"),
        ("Клуб; Тихая, д. 5", "Клуб; #"),
        ("Клуб; а/я 12", "Клуб; #"),
        ("Club, 12 Quiet Street, Exampleton", "Club, #"),
        ("350999 Примерск", "# Примерск"),
        ("QSO: 3520 CW 2019-12-20 Образцов 05.03.1961", "QSO: 3520 CW 2019-12-20 Образцов #"),
    ],
)
def test_private_details_are_masked(text, left):
    assert masked(text, 2019) == left.replace("#", MASK)


@pytest.mark.parametrize(
    "text",
    [
        "Дом пионеров, школа № 5",
        "Первомайский район, ст. Примерская",
        "Радио-2000",
        "Кубок 2019",
        "St Example Radio Club",
        "R6AXA_1296.edi",
        "Связь в 1930 подтверждена записью от 20.12.2019",
        "QSO: 1910 PH 2019-12-20 1930 R6AXA 59 001 R7BYB 59",
        "QSO: 3520 CW 2019-12-20 16x1 R6AXA 599 001 599 1961",
        "191220;1930;;1;59;001;59;002;;KN95MA",
    ],
)
def test_clubs_and_qso_lines_are_left_alone(text):
    assert masked(text, 2019) == text


def test_control_characters_and_lone_surrogates_become_spaces():
    assert masked("a\x00b\u202ec\ud800d\uffff", 2019) == "a b c d"

"""Logs that could pass for something else: each scores as the clean one, or its entrant is warned."""

import random
import re

import pytest

from robot.formats import limits
from robot.intake.entry import make_entry
from tests.builders import cabrillo, codes, contest, examined, read
from tests.intake.logs import ALL_OK, BELARUS, CHERKASY, KUBAN, SOUTH, short
from tests.intake.test_advice import HABITS, advice, assert_as_clean, qso_places

FIRST_FLIGHT = contest("first-flight-2021")


def records(change):
    lines = SOUTH.text().splitlines()
    for number, place in enumerate(qso_places(lines), 1):
        lines[place] = ";".join(change(number, lines[place].split(";")))
    return "\n".join(lines)


def table(heading, row):
    header = KUBAN.text().partition("QSO:")[0]
    rows = [row(q) if callable(row) else row.format(**q._asdict()) for q in KUBAN.qsos]
    return header + "\n".join([heading, *rows])


def hour_once(mark):
    return lambda q: f"{q.time if q.n == '001' else mark + q.time[2:]};3530;CW;{q.call};599 {q.n};599 {q.m}"


@pytest.mark.parametrize(
    ("sample", "text"),
    [
        (KUBAN, KUBAN.text("{rst}.{n} {call} {rst}.{m}")),
        (KUBAN, KUBAN.text(lambda q: f"599{int(q.n)} {q.call} 599{int(q.m)}")),
        (KUBAN, KUBAN.text("{rst} KR12{n} {call} {rst} {m}")),
        *((KUBAN, KUBAN.text().replace("3530", it)) for it in ("3.53E+03", "3,53E+06", "3.53e3")),
        *((KUBAN, KUBAN.text().replace("2019-12-20", it)) for it in ("20.12", "20/12", "12-20", "20 дек", "20-Dec")),
        (CHERKASY, CHERKASY.text().replace("2018-09-07", "07.09")),
        (CHERKASY, CHERKASY.text().replace("2018-09-07", "9/7/2018")),
        *((CHERKASY, CHERKASY.text(f"599 {it} {{call}} 599 {{either}}")) for it in ("ch.05", "C H05", "C H 05")),
        (CHERKASY, CHERKASY.text("599 CH05{n} {call} 599 {either}")),
        (BELARUS, BELARUS.text("{n}.FR {call} {m}.{code}")),
        (BELARUS, BELARUS.text("{n} BY FR {call} {m} BY {code}")),
        (BELARUS, BELARUS.text("{n} FR {call} {m} FR {code}")),
        (SOUTH, records(lambda number, it: [f"{number}.", *it])),
        (SOUTH, records(lambda _, it: [*it[:6], "LN05IK", *it[6:]])),
        (SOUTH, records(lambda _, it: [*it[:8], it[9], "LN05IK", *it[10:]])),
        (SOUTH, records(lambda _, it: [*it[:9], it[9][:4], *it[9:]])),
        (KUBAN, table("Время;Частота;Вид;Позывной;RST;Передан;Принят", "{time};3530;CW;{call};599;{n};{m}")),
        (KUBAN, table("Время;Частота;Вид;Позывной;Принят;Передан;RST", "{time};3530;CW;{call};{m};{n};599")),
        (KUBAN, table("Время,Диапазон,Вид,Позывной,Передан,Принят", "{time},3,5,CW,{call},599 {n},599 {m}")),
        (KUBAN, table("", "3,53,CW,{time},{call},599,{n},599,{m}")),
        *((KUBAN, table("Время;Частота;Вид;Позывной;Передан;Принят", hour_once(mark))) for mark in ("", ":")),
    ],
    ids=lambda value: value.splitlines()[-2] if isinstance(value, str) else short(value),
)
def test_a_good_log_scores_as_the_clean_one(sample, text):
    assert sample.verdicts(text) == ALL_OK


def test_serials_in_the_fifties_before_the_report():
    lines = [f"3630 PH 160{n} {54 + n} 59 RA6ZZ{chr(66 + n)} {58 - n} 59" for n in range(6)]
    qsos = make_entry([read(cabrillo(KUBAN.rules, "R6ZZA", lines))], KUBAN.rules).logs[0].qsos
    assert [(qso.sent, qso.received) for qso in qsos] == [(f"59 {54 + n}", f"59 {58 - n}") for n in range(6)]


@pytest.mark.parametrize(
    ("sample", "form", "code"),
    [
        (BELARUS, "599 FR {call} {m} {code}", "no-sent-numbers"),
        (BELARUS, "{n} FR {call} 5NN {code}", "most-qsos-lost"),
        (BELARUS, "{n} FR {call} 59 {code}", "most-qsos-lost"),
        (BELARUS, lambda q: f"{q.n} FR {q.call} 599 {'' if q.n == '003' else q.m} {q.code}", "received-exchange"),
        (BELARUS, "{n} FR {call} {m} FR", "received-stuck"),
        (KUBAN, "599 {n} {call} 599 16", "received-stuck"),
        (KUBAN, lambda q: f"599 {q.n} {q.call} 599 {'59' if int(q.n) % 2 else '599'}", "received-serial-stuck"),
        (CHERKASY, "599 CH05 {call} 599 CH05", "received-stuck"),
        (SOUTH, "599 {n} LN05IK {call} 599 {m} KN95MA", "received-stuck"),
    ],
    ids=short,
)
def test_a_column_that_holds_no_exchange_is_named(sample, form, code):
    outcome = sample.examined(sample.text(form))
    assert code in codes(outcome, "warning") + codes(outcome, "error")


def test_serials_in_the_fifties_with_no_report_stay_serials():
    text = BELARUS.text(lambda q: f"{52 + int(q.n)} FR {q.call} {q.m} {q.code}")
    assert codes(BELARUS.examined(text), "warning") + codes(BELARUS.examined(text), "error") == []


def follow_advice(sample, lines):
    for _ in lines:
        for finding in advice(sample, lines):
            lines[finding.line - 1] = finding.fix
    return lines


@pytest.mark.parametrize("sample", [KUBAN, CHERKASY, BELARUS], ids=short)
@pytest.mark.parametrize("habit", ["stations swapped", "calls swapped", "exchanges swapped"])
@pytest.mark.parametrize("which", [slice(2, 3), slice(4, None), slice(None, None, 2), slice(None)], ids=str)
def test_advice_on_swapped_sides_holds_line_after_line(sample, habit, which):
    lines = sample.text().splitlines()
    for place in qso_places(lines)[which]:
        lines[place] = HABITS[habit](lines[place])
    assert_as_clean(sample, follow_advice(sample, lines))


@pytest.mark.parametrize(
    ("sample", "right", "wrong"),
    [(CHERKASY, "599 CH05", "599 05"), (CHERKASY, "2018-09-07", "9/7/2018"), (KUBAN, "2019-12-20 ", "")],
    ids=short,
)
def test_advice_gives_the_contests_day_and_the_whole_district(sample, right, wrong):
    lines = follow_advice(sample, sample.text().replace(right, wrong).splitlines())
    assert lines == sample.text().splitlines()


def listeners_log(words):
    text = cabrillo(FIRST_FLIGHT, "R3A-101", ["3520 CW 0502 R3ZZA 599 001 RA3ZZB 599 007"], "F")
    return re.sub(r"(?<=0502 ).*007", words, text)


@pytest.mark.parametrize(
    "words",
    [
        *(f"{it} R3ZZA 599 001 RA3ZZB 599 007" for it in ("SWL", "R3A101", "R3A 101", "R3A/101", "R3A-101 SWL", "R3A")),
        "R3ZZA 599 001RA3ZZB 599 007",
        "R3ZZA 599 001 RA3ZZB599 007",
        "R3A-101 R3ZZA599 001 RA3ZZB 599 007",
        "R3ZZA599 001 RA3ZZB599 007",
        "R3ZZA-RA3ZZB 599 001 599 007",
        "R3ZZA - RA3ZZB 599 001 599 007",
        "R3A-101 R3ZZA/RA3ZZB 599 001 599 007",
    ],
)
def test_a_listeners_line_names_both_stations(words):
    (qso,) = make_entry([read(listeners_log(words))], FIRST_FLIGHT).logs[0].qsos
    assert (qso.own, qso.sent, qso.worked, qso.received) == ("R3ZZA", "599 001", "RA3ZZB", "599 007")


def test_one_call_heard_and_a_call_left_over_are_warnings():
    assert "heard-one-call" in codes(examined(FIRST_FLIGHT, listeners_log("R3A-101 599 001 RA3ZZB 599 007")), "warning")
    assert codes(KUBAN.examined(KUBAN.text("599 {n} {call} 599 {m} UA6ZZZ")), "warning") == ["received-extra"]


def test_junk_past_the_limit_is_set_aside_but_an_odd_log_is_read():
    chance, count = random.Random(1), limits.MAX_JUNK_EXCHANGES + 1

    def junk():
        return " ".join("".join(chance.choices("BCDFGH", k=3)) for _ in range(3))

    def outcome(line):
        return examined(KUBAN.rules, cabrillo(KUBAN.rules, "R6ZZA", [f"3530 CW 1602 {line(n)}" for n in range(count)]))

    refused = outcome(lambda _: f"{junk()} RA6ZZB {junk()}")
    assert "too-many-odd-exchanges" in codes(refused, "error")
    assert len(refused.entry.logs[0].unreadable) == count
    assert codes(outcome(lambda n: f"599/{n + 1} RA6ZZB 599/{n + 7}"), "error") == []


def test_lines_out_of_order_are_not_taken_for_swapped():
    sent = [*range(1, 20), 21, 20, *range(22, 31)]
    lines = [f"3530 CW 16{n:02} 599 {n:03} RA6Z{chr(65 + n % 26)} 599 {21 if n == 20 else 70 - n:03}" for n in sent]
    assert codes(examined(KUBAN.rules, cabrillo(KUBAN.rules, "R6ZZA", lines))) == []

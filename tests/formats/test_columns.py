import pytest

from tests.formats.samples import cabrillo, codes, read_one


def read(*rests, call="R6ZZA"):
    return read_one(cabrillo(*(f"QSO: 3520 CW 2023-11-17 1601 {rest}" for rest in rests), call=call))


def split(log):
    return ["|".join((qso.own, qso.sent, qso.worked, qso.received)) for qso in log.qsos]


@pytest.mark.parametrize(
    "expected",
    [
        "R6ZZA|5NN T7A|UA6ZZB|5NN TA4",
        "R6ZZA|5NN T7A|T7A|5NN TA4",
        "R6ZZA|599033|UA6ZZB|599012",
        "R6ZZA|001FR|EW1ZZ|014BR",
        "R6ZZA|599 CH05|UR5ZZB|599 CH-07",
        "R6ZZA|599-119|UA6ZZB|599-003",
        "R6ZZA|59 001 KN96BW|UA6ZZB/P|59 002 KN95MA",
        "R6ZZA|59 001 KN96BW|RA70AA|59 002 KN95MA",
        "R6ZZA|59 001|LM9Z40Y|59 002 BU",
        "R6ZZA|59 001|BV999|59 002",
        "R6ZZA||UA6ZZB|59 002",
        "R6ZZA|59 001|DL/UA6ZZB|",
        "R6ZZA|59 1|9A1ZZ|59 1",
    ],
)
@pytest.mark.parametrize("lines", [1, 4])
def test_the_call_is_found_among_look_alikes(expected, lines):
    log = read(*[expected.replace("|", " ")] * lines)
    assert (split(log), log.findings) == ([expected] * lines, [])


USUAL = ["R6ZZA 599 001 UA6ZZB 599 CH01", "R6ZZA 599 002 UA6ZZC 599 CH02"]


@pytest.mark.parametrize(
    ("expected", "found"),
    [
        ("R6ZZA|599 003|YOZZ|599 CH03", ["qso-odd-call"]),
        ("R6ZZA|599 003|U\\A6ZZ|599 CH03", ["qso-odd-call"]),
        ("R6ZZA|599 003|SI6|599 CH03", []),
        ("R6ZZA|003|UA6ZZD|599 CH03", []),
        ("R6ZZA|599 003 KR|UA6ZZD|599", []),
        ("R6ZZA|003|BV999|599 CH03", ["qso-odd-call"]),
        ("R6ZZA|599 003|UA6|ZZD 599 CH03", ["qso-odd-call"]),
    ],
)
def test_odd_lines_follow_the_layout_of_the_log(expected, found):
    log = read(*USUAL, expected.replace("|", " "))
    assert (split(log)[2], codes(log)) == (expected, found)


@pytest.mark.parametrize("rest", ["599 003 599 CH03", "5NN T7A 5NN TA4", "599 003 CH03", "599 003 014BR 599 002", ""])
def test_a_number_is_never_read_as_a_call(rest):
    log = read(*USUAL, f"R6ZZA {rest}")
    assert (len(log.qsos), codes(log)) == (2, ["qso-no-call"])


def test_a_transmitter_column_is_stripped():
    log = read(
        "R6ZZA 59 1 UA6ZZB 59 7 0", "R6ZZA 59 2 UA6ZZC 59 1 1", "R6ZZA 59 3 UA6ZZD 59 1", "R6ZZA 59 4 UA6ZZE 59 0"
    )
    assert [qso.received for qso in log.qsos] == ["59 7", "59 1", "59 1", "59"]


def test_a_transmitter_number_on_one_line_only():
    assert read(*USUAL, "R6ZZA 599 003 UA6ZZD 599 CH03 1").qsos[2].received == "599 CH03"


def test_an_exchange_glued_to_every_call():
    log = read("R6ZZA 59 001 ABCYO4ZZB 59 001 CT", "R6ZZA 59 002 ABCYO6ZZC/P 59 007 AG")
    assert split(log) == ["R6ZZA|59 001 ABC|YO4ZZB|59 001 CT", "R6ZZA|59 002 ABC|YO6ZZC/P|59 007 AG"]


@pytest.mark.parametrize(("call", "front"), [("R3Z-901", ""), ("R3Z-901", "R3Z-901"), ("ONL9999", "ONL9999")])
@pytest.mark.parametrize("one_way_lines", [1, 3])
def test_listener_lines(call, front, one_way_lines):
    one_way = [f"{front} UA6ZZC 59 029 UA6ZZB"] * one_way_lines
    log = read(*[f"{front} UA6ZZB 59 002 RN6ZZC 59 1"] * 2, *one_way, call=call)
    assert split(log) == ["UA6ZZB|59 002|RN6ZZC|59 1"] * 2 + ["UA6ZZC|59 029|UA6ZZB|"] * one_way_lines
    assert (log.call, log.findings) == (call, [])


def test_a_listener_does_not_take_the_call_of_a_station_heard():
    log = read("UA6ZZB 59 002 RN6ZZC 59 006", "UA6ZZC 59 029 UA6ZZB", call="")
    assert (log.call, codes(log)) == ("", ["no-call"])

import pytest

from tests.formats.samples import TABLE_HEADER, TABLE_ROWS, codes, facts, minute, read_one, table

EXPECTED = [
    (16 * 60 + 2, "80m", 0, "SSB", "R6ZZA", "59 001", "UA6ZZB", "59 004"),
    (16 * 60 + 15, "160m", 0, "CW", "R6ZZA", "599 002", "RN6ZZC", "599 011"),
]


def with_rows(*rows):
    return read_one("\n".join([*TABLE_HEADER, "3500 SSB 1602 59 001 UA6ZZB 59 004", *rows]))


@pytest.mark.parametrize("separator", ["\t", " ", "    ", " | ", ";", "\n", "\n\n"])
def test_a_typed_table(separator):
    log = read_one(table(separator))
    assert (log.format, log.call, facts(log.qsos), log.findings) == ("table", "R6ZZA", EXPECTED, [])


@pytest.mark.parametrize("start", ["2. 1800 CW 1615", "2 160м ТЛГ 16.15", "1,8 cw 16-15", "CW 1800 16:15"])
def test_ways_to_type_a_row(start):
    log = with_rows(f"{start} 599 002 RN6ZZC 599 011")
    assert (facts(log.qsos), log.findings) == (EXPECTED, [])


@pytest.mark.parametrize("start", ["17.11.2023 1800 CW 1615", "1800 CW 17.11.23 1615"])
def test_a_date_is_used_where_given(start):
    assert with_rows(f"{start} 599 002 RN6ZZC 599 011").qsos[1].minute == minute("2023-11-17T16:15")


@pytest.mark.parametrize(("start", "found"), [('-"- -"-', []), ("-//- SSB", []), ("\tSSB", ["qso-band-assumed"])])
def test_as_above(start, found):
    log = with_rows(f"{start} 1615 59 002 RN6ZZC 59 011")
    assert ([(qso.band, qso.mode) for qso in log.qsos], codes(log)) == ([("80m", "SSB")] * 2, found)


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("3500 SSB 1675 59 002 RN6ZZC 59 011", "qso-bad-time"),
        ("3500 SSB 59 002 RN6ZZC 59 011", "qso-bad-time"),
        ("3500 SSB 1615 59 002 59 011", "qso-no-call"),
    ],
)
def test_a_bad_row_is_named(row, code):
    log = with_rows(row)
    assert (len(log.qsos), [line.text for line in log.unreadable], codes(log)) == (1, [row], [code])


def test_a_table_without_a_header_has_no_call():
    log = read_one("\n".join(map(" ".join, TABLE_ROWS)))
    assert (len(log.qsos), codes(log)) == (2, ["no-call"])

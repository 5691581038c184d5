import pytest

from robot.formats.reading import read_file
from robot.radio.modes import CROSS_MODE
from tests.formats.samples import RECORDS, codes, edi, facts, minute, read_one

PLAIN = facts(read_one(edi()).qsos)


def test_a_clean_log():
    log = read_one(edi().encode("cp1251"))
    assert (log.format, log.call, log.band, log.locator, log.category) == ("edi", "R6ZZA", "144", "LN05IK", "SOMB")
    assert (log.name, log.findings, log.qsos[0].line, log.qsos[0].text) == ("Зайцев Пётр Ильич", [], 10, RECORDS[0])
    assert PLAIN[0] == (
        minute("2023-07-08T19:01"),
        "144",
        0,
        "SSB",
        "R6ZZA",
        "59 001 LN05IK",
        "UA6ZZB",
        "59 004 KN95MB",
    )


@pytest.mark.parametrize(
    "record",
    [
        "230708;1901;UA6ZZB;1;59;001;59;004;;KN95MB;140;;N;",
        "230708;1901;UA6ZZB;1;59;001;59;004;;KN95MB;140;;N;;;",
        "230708;1901;UA6ZZB;1;59;001;59;004;;KN95MB",
        " 230708 ;1901 ;ua6zzb ;1 ;59 ;001 ;59 ;004 ; ;КN95МВ ;140;;;;",
        "20230708;19:01;UA6ZZB;SSB;59;001/;59;004/;;KN95MB;0;;;;D",
        "230708;1901;UA6ZZB;1;59001;;59004;;;KN95MB;140;;N;;",
        "230708;1901;UA6ZZB;1;59;001;59;004 KN95MB;;;140;;N;;",
        "230708;1901;UA6ZZB;1;59;001;59;004;KN95MB;140;;N;;",
        "230708;1901;UA6ZZB;1;59;001;59;004;;;KN95MB;140;;N;;",
        "230708\t1901\tUA6ZZB\t1\t59\t001\t59\t004\t\tKN95MB\t140",
    ],
)
def test_spellings_of_a_record(record):
    log = read_one(edi(record, RECORDS[1]))
    assert (facts(log.qsos), log.findings) == (PLAIN, [])


@pytest.mark.parametrize(
    "text",
    [
        "Hello, a=b\n" + edi() + "[END;Logger]\n73 de R6ZZA\n",
        edi() + "\n73!\n12345 Town\n",
        edi().replace("REG1TEST", "REGITEST"),
        edi().replace("[REG1TEST;1]", ""),
        edi().replace("[QSORecords;2]", ""),
        edi().replace("[QSORecords;2]", "[QSORecords;1]"),
        edi().replace("[Remarks]", "[Remarks]\nPCall=R1XX is my friend\n100 W\nQSO: 2"),
        edi().replace("=", " = "),
        edi().lower(),
        edi(RECORDS[0], ";" * 14, RECORDS[1]),
        *(edi(headers=[f"PExch={pattern}"]) for pattern in ("#", "001", "# LN05IK")),
    ],
)
def test_oddities_of_a_file(text):
    log = read_one(text)
    assert (log.call, facts(log.qsos), log.findings) == ("R6ZZA", PLAIN, [])


@pytest.mark.parametrize(
    ("written", "band"), [("145", "144"), ("435 MHz", "432"), ("1,3 GHz", "1296"), ("430МГц", "432")]
)
def test_bands(written, band):
    assert {qso.band for qso in read_one(edi(band=written)).qsos} == {band}


@pytest.mark.parametrize(
    ("name", "band", "code"), [("R6ZZA_432.edi", "432", "edi-band-assumed"), ("10.edi", "", "edi-no-band")]
)
def test_a_missing_band(name, band, code):
    log = read_one(edi(band=""), name)
    assert (log.band, codes(log)) == (band, [code])


def test_exchanges_and_cross_mode():
    [qso] = read_one(edi("230708;1901;UA6ZZB;4;599;001;59;004;ro;KN95MB;1;;;;", headers=["PExch=KR"])).qsos
    assert (qso.mode, qso.sent, qso.received) == (CROSS_MODE, "599 001 KR LN05IK", "59 004 RO KN95MB")


@pytest.mark.parametrize(("day", "code"), [("080723", "qso-date-ambiguous"), ("", "qso-date-assumed")])
def test_a_guessed_date(day, code):
    log = read_one(edi(RECORDS[0], RECORDS[1].replace("230708", day)))
    assert (facts(log.qsos), codes(log)) == (PLAIN, [code])


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("230708", "231308", "qso-bad-date"),
        ("1901", "2901", "qso-bad-time"),
        ("UA6ZZB", "", "qso-no-call"),
        ("UA6ZZB;1", "UA6ZZB", "edi-fields-shifted"),
    ],
)
def test_a_bad_record_costs_that_record_only(old, new, code):
    log = read_one(edi(RECORDS[0].replace(old, new), RECORDS[1]))
    assert (facts(log.qsos), [line.line for line in log.unreadable], codes(log)) == (PLAIN[1:], [10], [code])


def test_a_spoilt_record_is_no_qso():
    log = read_one(edi(*RECORDS, "230708;1920;ERROR;;;003;;;;;0;;;;"))
    assert (len(log.qsos), log.unreadable, codes(log)) == (2, [], ["edi-spoilt-record"])


def test_a_file_cut_short():
    [finding] = read_one(edi().replace(RECORDS[1], "")).findings
    assert (finding.code, finding.values) == ("edi-records-missing", {"declared": 2, "found": 1})


@pytest.mark.parametrize("second", [edi(RECORDS[0], band="432"), f"PBand=432\n[QSORecords;1]\n{RECORDS[0]}"])
def test_several_bands_in_one_file(second):
    logs = read_file("all.edi", (edi() + second).encode()).logs
    assert [(log.call, log.locator, log.band, len(log.qsos)) for log in logs] == [
        ("R6ZZA", "LN05IK", "144", 2),
        ("R6ZZA", "LN05IK", "432", 1),
    ]


@pytest.mark.parametrize(("line", "call", "code"), [("RCall=R6ZZE", "R6ZZE", "edi-call-assumed"), ("", "", "no-call")])
def test_a_missing_call(line, call, code):
    log = read_one(edi().replace("PCall=R6ZZA", line), "144.edi")
    assert (log.call, len(log.qsos), codes(log)) == (call, 2, [code])


@pytest.mark.parametrize("width", range(10, 22))
def test_records_of_any_width_from_the_locator_on(width):
    text = edi()
    for record in RECORDS:
        text = text.replace(record, ";".join([*record.split(";")[:10], *[""] * (width - 10)]))
    assert facts(read_one(text).qsos) == PLAIN

import pytest

from robot.formats.reading import read_file
from tests.formats.samples import LINES, cabrillo, codes, edi, facts, minute, read_one

PLAIN = facts(read_one(cabrillo()).qsos)


def test_a_clean_log():
    log = read_one(cabrillo())
    assert (log.format, log.call, log.category, log.findings) == ("cabrillo", "R6ZZA", "SINGLE-OP", [])
    assert (log.qsos[0].line, log.qsos[0].text) == (7, LINES[0])
    assert PLAIN[0] == (minute("2023-11-17T16:01"), "80m", 3520, "CW", "R6ZZA", "599 001", "UA6ZZB", "599 004")
    assert PLAIN[2][1:3] == ("160m", 0)


@pytest.mark.parametrize(
    "start",
    [
        *(f"QSO: {frequency} CW 2023-11-17 1601" for frequency in ("3.520", "3,52", "3520.0", "3520000", "3 520")),
        *(f"QSO: 3520 CW {day} 1601" for day in ("17.11.2023", "2023/11/17", "20231117", "17.11.23", "17-Nov-2023")),
        *(f"QSO: 3520 CW {day} 1601" for day in ("11/17/2023", "2023–11–17", "2O23-11-17")),
        *(f"QSO: 3520 CW 2023-11-17 {time}" for time in ("16:01", "16.01", "160130", "1601z", "4:01 PM", "1601 UTC")),
        *(f"{tag}3520 CW 2023-11-17 1601" for tag in ("QSO:", "qso : ", "QSО: ", "QS0: ", "QSO ", "  QSO;")),
        "QSO: 3520 kHz СW 2023-11-17T16:01",
        "QSO: CW 3520 2023-11-17 1601",
        "QSO: 3520CW 2023-11-17 1601",
    ],
)
def test_spellings_that_leave_no_doubt(start):
    log = read_one(cabrillo(f"{start} R6ZZA 599 001 UА6ZZB 599 004", *LINES[1:]))
    assert (facts(log.qsos), log.findings) == (PLAIN, [])


@pytest.mark.parametrize(
    ("word", "band", "khz"),
    [
        *[("3500", "80m", 0), ("80m", "80m", 0), ("3.500", "80m", 0), ("14000", "20m", 0), ("144", "144", 0)],
        *[("1.2G", "1296", 0), ("144.300", "144", 144300), ("144300", "144", 144300), ("3520,5", "80m", 3520.5)],
        *[("3499", "", 3499), ("35200", "", 35200)],
    ],
)
def test_frequencies(word, band, khz):
    [qso] = read_one(cabrillo(LINES[0].replace("3520", word))).qsos
    assert (qso.band, qso.khz) == (band, khz)


def test_a_time_without_its_leading_zero():
    assert read_one(cabrillo(LINES[0].replace("1601", "905"))).qsos[0].minute == minute("2023-11-17T09:05")


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("QSO: 3650 PH 17-11-23 1607 R6ZZA 59 002 RN6ZZC 59 011", "qso-date-ambiguous"),
        ("QSO: 3650 PH 1607 R6ZZA 59 002 RN6ZZC 59 011", "qso-date-assumed"),
        ("QSO: 3650 PH 2023-11-17 1607 59 002 RN6ZZC 59 011", "qso-no-own-call"),
        ("QSO: 3650 PH 2023-11-17 1607 R6ZZA 59 002RN6ZZC 59 011", "qso-glued"),
        ("QSO: 3650 PH 2023-11-17 1607 R6ZZA 59 002 RN6ZZC59 011", "qso-glued"),
        ("QSO: 3650 PH 2023-11-17 1607 R6ZZA59 002 RN6ZZC 59 011", "qso-glued"),
        ("3650 PH 2023-11-17 1607 R6ZZA 59 002 RN6ZZC 59 011", "qso-no-tag"),
        ("SO: 3650 PH 2023-11-17 1607 R6ZZA 59 002 RN6ZZC 59 011", "qso-no-tag"),
    ],
)
def test_a_guess_is_a_warning_with_the_line_to_write(line, code):
    log = read_one(cabrillo(LINES[0], line, LINES[2]))
    [finding] = log.findings
    assert facts(log.qsos) == PLAIN
    assert (finding.code, finding.severity, finding.line, finding.text) == (code, "warning", 8, line)
    assert finding.fix == LINES[1]


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("QSO: 36x0 PH 2023-11-17 1607 R6ZZA 59 002 RN6ZZC 59 011", "qso-bad-frequency"),
        ("QSO: PH 2023-11-17 1607 R6ZZA 59 002 RN6ZZC 59 011", "qso-bad-frequency"),
        ("QSO: 3650 PH 2023-11-31 1607 R6ZZA 59 002 RN6ZZC 59 011", "qso-bad-date"),
        ("QSO: 3650 PH 2023-11-17 1667 R6ZZA 59 002 RN6ZZC 59 011", "qso-bad-time"),
        ("QSO: 3650 PH 2023-11-17 R6ZZA 59 002 RN6ZZC 59 011", "qso-bad-time"),
        ("QSO: 3650 PH 2023-11-17 1607 R6ZZA 59 002 59 011", "qso-no-call"),
        (LINES[1] + LINES[2], "qso-joined"),
        ("QSO:", "qso-bad-frequency"),
    ],
)
def test_a_bad_line_costs_that_line_only(line, code):
    log = read_one(cabrillo(LINES[0], line, LINES[2]))
    assert facts(log.qsos) == [PLAIN[0], PLAIN[2]]
    assert [(item.line, item.text) for item in log.unreadable] == [(8, line)]
    assert [(item.code, item.severity, item.line, item.text) for item in log.findings] == [(code, "warning", 8, line)]


@pytest.mark.parametrize("line", ["CLUB: North " + LINES[1], "QS: " + LINES[1][5:].replace("1607", "1667")])
def test_a_qso_is_never_lost_as_a_header(line):
    log = read_one(cabrillo(LINES[0], headers=[line]))
    assert (len(log.qsos), [item.line for item in log.unreadable]) == (1, [5])


@pytest.mark.parametrize(
    "line", [f'"{LINES[0]}"', LINES[0] + ".", LINES[0] + "END-OF-LOG:", LINES[0].replace(" ", ",")]
)
def test_punctuation_is_no_part_of_an_exchange(line):
    assert facts(read_one(cabrillo(line, *LINES[1:])).qsos) == PLAIN


def test_an_impossible_date_is_offered_that_of_its_neighbours():
    log = read_one(cabrillo(LINES[0].replace("11-17", "13-17"), LINES[1]))
    assert log.findings[0].fix == LINES[0]


@pytest.mark.parametrize("mode", ["XY", ""])
def test_a_qso_without_a_known_mode_is_read(mode):
    log = read_one(cabrillo(LINES[0].replace("CW", mode)))
    assert ([(qso.mode, qso.worked) for qso in log.qsos], codes(log)) == ([("", "UA6ZZB")], ["qso-mode-unknown"])


def test_with_no_date_anywhere_the_day_is_zero():
    log = read_one(cabrillo(LINES[0].replace("2023-11-17", "")))
    assert (log.qsos[0].minute, codes(log)) == (16 * 60 + 1, ["qso-no-date"])


def test_x_qso_lines_are_kept_apart():
    log = read_one(cabrillo(LINES[0], "X-" + LINES[1], "X-QSO: 3520 CW", "X-NOTE: 1"))
    assert (facts(log.qsos), facts(log.unscored), log.unreadable) == (PLAIN[:1], PLAIN[1:2], [])


def test_tags_are_normalised():
    written = ["Contest : X", "CREATED_BY: Y", "E-MAIL: a@example.org", "ADDRESS: Main 1 ADDRESS-", "", "CITY: Town"]
    written += ["ADDRESS-", "COUNTRY: Land", "GRID LOCATOR: kn95ma", "САLLSIGN r6zzа", "CLUB: ???", "Rig: TS"]
    log = read_one("\n".join([*written, "CATEGORY: A LOW", *LINES]))
    assert {header.tag: header.value for header in log.headers} == {
        **{"CONTEST": "X", "CREATED-BY": "Y", "EMAIL": "a@example.org", "ADDRESS": "Main 1", "ADDRESS-CITY": "Town"},
        **{"ADDRESS-COUNTRY": "Land", "GRID-LOCATOR": "kn95ma", "CALLSIGN": "r6zzа", "CLUB": "", "RIG": "TS"},
        "CATEGORY": "A LOW",
    }
    assert (log.call, log.locator, log.category, log.findings) == ("R6ZZA", "KN95MA", "A LOW", [])


def test_text_above_and_below_is_no_part_of_the_log():
    log = read_one("Subject: log\nQSO count is 3\n" + cabrillo() + "73!\nName: Somebody Else\nTel: 1 22 333\n")
    assert (facts(log.qsos), log.findings, log.value("NAME")) == (PLAIN, [], "Зайцев Пётр Ильич")
    assert not log.header("SUBJECT")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (cabrillo().replace("END-OF-LOG:", "END-OF-LOG"), []),
        (cabrillo().replace("START-OF-LOG: 3.0", "START-OF-LOG:"), []),
        (cabrillo().replace("END-OF-LOG:", ""), ["no-end-of-log"]),
        (cabrillo(*LINES[:2]) + LINES[2], ["qso-after-end"]),
        (cabrillo(LINES[0], "antenna fell down", *LINES[1:]), ["line-ignored"]),
        (cabrillo(headers=["Примерск, Садовая"]), ["header-ignored"]),
        (cabrillo(headers=["CALLSIGN: R6ZZX"]), ["header-repeated"]),
        (cabrillo(call=""), ["call-from-qsos"]),
        (cabrillo(call="../R6 <ZZA>"), ["call-from-qsos"]),
        ("\n".join(LINES), ["call-from-qsos"]),
    ],
)
def test_faults_around_the_qsos(text, expected):
    log = read_one(text)
    assert (log.call, facts(log.qsos), codes(log)) == ("R6ZZA", PLAIN, expected)


def test_no_call_at_all_is_an_error():
    log = read_one(cabrillo("SOAPBOX: none", call="???"))
    assert (log.call, [(finding.code, finding.severity) for finding in log.findings]) == ("", [("no-call", "error")])


@pytest.mark.parametrize("frame", [True, False])
def test_several_logs_in_one_file(frame):
    text = cabrillo() + cabrillo().replace("R6ZZA", "R6ZZE")
    if not frame:
        text = text.replace("START-OF-LOG: 3.0", "").replace("END-OF-LOG:", "")
    logs = read_file("two.txt", text.encode()).logs
    assert [(log.call, log.value("CONTEST"), log.qsos[0].line, len(log.qsos)) for log in logs] == [
        ("R6ZZA", "TEST-CUP", 7, 3),
        ("R6ZZE", "TEST-CUP", 17, 3),
    ]


@pytest.mark.parametrize("text", [cabrillo() + edi(), edi() + cabrillo()])
def test_two_formats_in_one_file(text):
    logs = read_file("two.txt", text.encode()).logs
    assert sorted((log.format, len(log.qsos), codes(log)) for log in logs) == [("cabrillo", 3, []), ("edi", 2, [])]


@pytest.mark.parametrize(
    ("data", "kind"),
    [(b"", "empty"), (b"\xef\xbb\xbf\r\n", "empty"), (b"Name: Petr\nHello", "other"), (b"\1\2", "other")],
)
def test_a_file_that_is_no_log(data, kind):
    reading = read_file("dir\\sub/a\r\n\u202e.cbr", data)
    [finding] = reading.findings
    assert (reading.logs, finding.code, finding.severity) == ([], "not-a-log", "error")
    assert (finding.file, finding.values) == ("a.cbr", {"kind": kind})


def test_a_bug_in_a_reader_costs_that_file_only(monkeypatch, caplog):
    monkeypatch.setattr("robot.formats.reading.read_plain", lambda *_: 1 / 0)
    [finding] = read_file("a.cbr", cabrillo().encode()).findings
    assert (finding.code, finding.for_judges, "ZeroDivisionError" in caplog.text) == ("reader-failed", True, True)

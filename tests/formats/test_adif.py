import pytest

from robot.formats.model import NamedFields
from robot.formats.reading import read_file
from tests.formats.samples import ADIF, codes, facts, minute, read_one

EXPECTED = [
    (minute("2023-11-17T16:01"), "80m", 3520, "CW", "R6ZZA", "599 1", "UA6ZZB", "599 4"),
    (minute("2023-11-17T16:07"), "80m", 0, "SSB", "R6ZZA", "59 002 FR", "RN6ZZC", "59 11 MI"),
]


def test_a_clean_log():
    log = read_one(ADIF)
    assert (log.format, log.call, [qso.line for qso in log.qsos], log.findings) == ("adif", "R6ZZA", [3, 4], [])


@pytest.mark.parametrize(
    "text",
    [
        ADIF,
        ADIF.lower(),
        ADIF.replace(" <", "\n<"),
        ADIF.replace(" <", " // note\n<"),
        ADIF.replace("\r\n", "").replace(" <", "<"),
        ADIF.partition("<EOH>")[2],
        ADIF.replace("<EOR>", ""),
        ADIF.replace("STATION_CALLSIGN", "OPERATOR"),
        ADIF.replace("<MODE:2>", "<NAME:8>Пётр<MODE:2>"),
        ADIF.replace("<CALL:6>UA6ZZB", "<CALL:5>UA6ZZB"),
        ADIF.replace("<QSO_DATE:8>", "<QSO_DATE:8:D>"),
        ADIF.replace("<FREQ:5>3.520", "<FREQ:4>3520"),
        ADIF.replace("<STX_STRING:6>", "<STX:1>2<STX_STRING:9>59 "),
    ],
)
def test_spellings(text):
    log = read_one(text)
    assert (facts(log.qsos), log.findings) == (EXPECTED, [])


def test_locators_count_on_vhf_only():
    qso = read_one(ADIF.replace("<FREQ:5>3.520", "<FREQ:7>144.300<MY_GRIDSQUARE:8>ln05ik42")).qsos[0]
    assert (qso.band, qso.sent, qso.received) == ("144", "599 1 LN05IK", "599 4 KN95MB")


@pytest.mark.parametrize(
    ("field", "code"),
    [("<CALL:6>UA6ZZB", "qso-no-call"), ("<TIME_ON:6>160130", "qso-bad-time"), ("<FREQ:5>3.520", "qso-bad-frequency")],
)
def test_an_incomplete_record_is_named(field, code):
    log = read_one(ADIF.replace(field, ""))
    assert (facts(log.qsos), [line.line for line in log.unreadable], codes(log)) == (EXPECTED[1:], [3], [code])


def test_band_and_frequency_that_disagree():
    log = read_one(ADIF.replace("<FREQ:5>", "<BAND:3>40m<FREQ:5>"))
    assert (log.qsos[0].band, codes(log)) == ("40m", ["adif-band-differs"])


def test_each_station_gets_its_own_log():
    logs = read_file("a.adi", ADIF.replace("R6ZZA", "R6ZZE", 1).encode()).logs
    assert [(log.call, len(log.qsos)) for log in logs] == [("R6ZZE", 1), ("R6ZZA", 1)]


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("r6zza.adi", "R6ZZA"),
        ("Кубок 2019 R6ZZA (1).adi", "R6ZZA"),
        ("R6ZZA-P_144MHz.adi", "R6ZZA/P"),
        *((name, "") for name in ("export.adi", "UA6ZZB.adi", "R6ZZA_R6ZZE.adi", "LN05IK.adi")),
    ],
)
def test_with_no_station_call_the_files_name_may_give_it(name, call):
    log = read_one(ADIF.replace("<STATION_CALLSIGN:5>R6ZZA", ""), name)
    assert (log.call, [qso.own for qso in log.qsos]) == (call, [call] * 2)
    assert codes(log) == ["call-from-file" if call else "no-call"]


def test_fields_keep_their_names():
    qso = read_one(ADIF.replace("<SRX:1>4", "<SRX:1>4<STATE:2>mi<MY_CNTY:5>KR-12")).qsos[0]
    assert qso.sent_fields == NamedFields("599", "1", others=(("MY_CNTY", "KR-12"),))
    assert qso.received_fields == NamedFields("599", "4", locator="KN95MB", others=(("STATE", "MI"),))

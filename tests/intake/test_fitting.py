"""However a log spells its exchanges, it scores as the clean one; and a miscopy stays a miscopy."""

import copy

import pytest
from msgspec.structs import replace

from robot.formats.rereading import freeze, thaw
from robot.formats.writing import write_cabrillo
from robot.intake.conversion import convert
from robot.intake.decision import lines_hash
from robot.intake.fitting.logs import fit_to_exchange
from robot.rules.consistency import settle
from robot.rules.exchange import reader_for
from robot.rules.schema import Field
from tests.builders import cabrillo, codes, contest, examined, judged, read
from tests.intake.logs import ALL_OK, BELARUS, CHERKASY, KUBAN, SOUTH, short


def with_o(form):
    return lambda q: form.format(**q._asdict()).replace("0", "O")


FORMS = {
    KUBAN.contest_id: [
        "{n} {rst} {call} {m} {rst}",
        "{rst} {n} {call} {m} {rst}",
        "{rst}{n} {call} {rst}{m}",
        "{rst}/{n} {call} {rst}-{m}",
        "{rst} {rst} {n} {call} {rst} 59 {m}",
        "{rst} {n} {rst} {call} {rst} {m} {rst}",
        "{rst} {n} KR12 {call} {rst} {m} {code}",
        "{rst} KR12 {n} {call} {rst} {code} {m}",
        "{rst} {n}KR12 {call} {rst} {m}/{code}",
        "{rst} 16 {n} {call} {rst} 16 {m}",
        "{rst} {n} 16 {call} {rst} {m} 16",
        "{rst} {n} {call} {rst} {n} {m}",
        "{rst} {n} {call} {rst} {m} {n}",
        "{rst} {n} {call} {rst} {m} 3 TNX IVAN",
        "{rst} NR {n} {call} {rst} #{m}",
        "{rst} {n}{call} {rst} {m}",
        "{rst} {n}/{call} {rst} {m}",
        "{rst} {n} R6ZZA {call} {rst} {m}",
        "{rst} NR{n} {call} {rst} {m}.0",
        "{rst}{n}{call} {rst}{m}",
        "{rst} {n} {call}{rst} {m}",
        "{call} {rst} {n} {rst} {m}",
        "{call} {rst} {m} {rst} {n}",
        "{call} {rst} {rst} {n} {m}",
        "{call} {rst}{n} {rst}{m}",
        "{call} {rst}/{n} {rst}/{m}",
        "{call} {n} {rst} {m} {rst}",
        "{call} {rst} {n} {rst} {m} 1",
        "{rst} {n} {rst} {m} {call}",
        with_o("{rst} {n} {call} {rst} {m}"),
        with_o("{rst}{n} {call} {rst}{m}"),
        with_o("{call} {rst} {n} {rst} {m}"),
        lambda q: f"599 {q.n} {q.call} 599 {q.m}".replace("0", "о"),
        lambda q: f"{q.call} 599 {q.n} 599 {q.m}" if q.n == "004" else f"599 {q.n} {q.call} 599 {q.m}",
        lambda q: f"599 {q.n} {q.call} {q.m} 599" if q.n == "004" else f"599 {q.n} {q.call} 599 {q.m}",
    ],
    CHERKASY.contest_id: [
        "{rst} {n} CH05 {call} {rst} {either}",
        "{rst} CH05 {n} {call} {rst} {either}",
        "{rst} {n}CH05 {call} {rst} {either}",
        "{rst} {n}/CH05 {call} {rst} {either}",
        "CH05 {rst} {call} {either} {rst}",
        "{rst} CH 05 {call} {rst}{either}",
        "{rst} СН-5 {call} {rst} {either}",
        "{rst} CH05 {call} {rst} {n} {either}",
        "{rst} CH05 {call} {rst} {either} {n}",
        "{rst} CH05 {call} {rst} 000 {either}",
        "{rst} CH05{call} {rst} {either}",
        "{rst} {n} CH05{call} {rst} {either}",
        "{rst} CH-05{call} {rst} {either}",
        "{rst}CH05{call} {rst}{either}",
        "5NN CHT5 {call} 5NN {either}",
        "{call} {rst} CH05 {rst} {either}",
        "{call} {rst} {n} CH05 {rst} {either}",
        with_o("{rst} CH05 {call} {rst} {either}"),
        with_o("{rst} CH05{call} {rst} {either}"),
        lambda q: f"599 CH05 {q.call} 599 {'005 ' * (q.either == q.code)}{q.either}",
    ],
    BELARUS.contest_id: [
        "FR {n} {call} {code} {m}",
        "FR{n} {call} {code}{m}",
        "{rst} {n}FR {call} {rst} {m}{code}",
        "{n} FR {rst} {call} {m} {code} {rst}",
        "{rst} {n} FR {call} {m}/{code}",
        "{n} FR{call} {m} {code}",
        "{n}FR{call} {m}{code}",
        "{call} {n} FR {m} {code}",
        "{call} {n}FR {m}{code}",
        "{call} {rst} {n} FR {rst} {m} {code}",
        with_o("{n} FR {call} {m} {code}"),
    ],
    SOUTH.contest_id: [
        "{rst} LN05IK {n} {call} {rst} {code} {m}",
        "{rst} {n} KR12 LN05IK {call} {rst} {m} KR11 {code}",
        "{rst}{n}LN05IK {call} {rst}{m}{code}",
        "{rst} {n} LN05 IK {call} {rst} {m} {code}42",
        with_o("{rst} {n} LN05IK {call} {rst} {m} {code}"),
    ],
}
SOUTH_EDI = SOUTH.text()
BY_SERIAL = {"STX": "{n}", "SRX": "{m}"}
SPELLINGS = [
    *((it, it.text(form)) for it in (KUBAN, CHERKASY, BELARUS, SOUTH) for form in FORMS[it.contest_id]),
    *(
        (SOUTH, SOUTH_EDI.replace("PSect", f"PExch={own}\r\nPSect"))
        for own in ("KR12", "KR-12", "LN05", "59 001 LN05IK", "001 KR", "Краснодар", "KN95MA", "599")
    ),
    (SOUTH, SOUTH_EDI.replace("PWWLo=LN05IK", "PWWLo=LN05\r\nPExch=LN05IK")),
    *((SOUTH, SOUTH_EDI.replace(";;K", f";{it};K").replace(";;L", f";{it};L")) for it in ("KR11", "12", "59", "RO 7")),
    *(
        (SOUTH, SOUTH_EDI.replace("144 MHz", band))
        for band in ("144 MHz (2m)", "2 метра", "144-146 МГц", "2m / 144", "Диапазон 145", "144,300 Mhz SSB", "VHF")
    ),
    (SOUTH, SOUTH_EDI.replace("144 MHz", "144 MHz, 50 W").replace("LN05IK", "ln05ik (Примерск)")),
    *((SOUTH, SOUTH_EDI.replace("\r\n", f"{cells}\r\n")) for cells in (";;;;", ",,,", "\t\t")),
    (SOUTH, SOUTH_EDI.replace("\r\n", ";;\r\n").replace(";", "\t")),
    (SOUTH, SOUTH_EDI.replace("\r\n", ";;\r\n").replace(";", ",").replace(",00", ",")),
    (SOUTH, "\r\n".join(f'"{line}",,' for line in SOUTH_EDI.splitlines())),
    (SOUTH, "\r\n".join('"' + line.replace(";", '";"') + '";""' for line in SOUTH_EDI.splitlines())),
    (SOUTH, SOUTH.adif(**BY_SERIAL, MY_GRIDSQUARE="LN05IK", GRIDSQUARE="{code}", STX_STRING="KR12")),
    (SOUTH, SOUTH.adif(STX_STRING="{n} LN05IK", SRX_STRING="{m} {code}", GRIDSQUARE=lambda q: q.code[:4])),
    (KUBAN, KUBAN.adif(**BY_SERIAL, SRX_STRING="59 {m}", STX_STRING="5NN {n}")),
    (KUBAN, KUBAN.adif(STX_STRING="599{n}", SRX_STRING="59 {m}")),
    (KUBAN, KUBAN.adif(RST_SENT="599 {n}", RST_RCVD="599{m}")),
    (KUBAN, KUBAN.adif(STX="{n}", COMMENT="599 {m}", CQZ="16", APP_X_POINTS="1")),
    (KUBAN, KUBAN.adif(APP_X_SENT_NR="{n}", APP_X_RADIO_NR="1", APP_X_RCVD_NR="{m}", SRX="0")),
    (CHERKASY, CHERKASY.adif(STX="{n}", STX_STRING="CH05", SRX="{n}", SRX_STRING="{either}")),
    (CHERKASY, CHERKASY.adif(STX_STRING="CH05", APP_N1MM_EXCHANGE1="{either}", APP_N1MM_POINTS="3")),
    (CHERKASY, CHERKASY.adif(STX="{n}", MY_CNTY="CH-05", SRX="{m}", STATE=lambda q: q.code * (q.code == q.either))),
    (CHERKASY, CHERKASY.adif(STX_STRING="CH05", NOTES="tnx {either}", GRIDSQUARE="KN59")),
    (BELARUS, BELARUS.adif(**BY_SERIAL, MY_STATE="FR", STATE="{code}", APP_N1MM_CONTINENT="EU")),
    (BELARUS, BELARUS.adif(STX_STRING="FR {n}", COMMENT="{m}{code}")),
]


def described(value):
    return value.splitlines()[-2][-45:] if isinstance(value, str) else short(value)


@pytest.mark.parametrize(("sample", "text"), SPELLINGS, ids=described)
def test_a_spelling_costs_nobody_a_qso_even_after_converting(sample, text):
    assert sample.verdicts(text) == ALL_OK
    log = read(text)
    assert sample.verdicts(convert(log, sample.rules)[1].decode("utf-8-sig"), "a.cbr") == ALL_OK
    about_lines = {"sent-exchange", "received-exchange", "columns-swapped", "no-sent-numbers", "most-qsos-lost"}
    assert about_lines.isdisjoint(codes(sample.examined(text)))


@pytest.mark.parametrize(("sample", "text"), SPELLINGS[::5], ids=described)
def test_fitting_changes_no_stored_log_and_is_done_once(sample, text):
    log = read(text)
    before = copy.deepcopy(log)
    fitted = fit_to_exchange(log, sample.rules)
    assert log == before
    assert fit_to_exchange(fitted, sample.rules) == fitted
    assert fit_to_exchange(thaw(freeze(log), log.source), sample.rules).qsos == fitted.qsos
    assert sample.examined(text).logs == [before]


@pytest.mark.parametrize("sample", [KUBAN, CHERKASY, BELARUS, SOUTH], ids=short)
def test_a_clean_log_is_not_touched(sample):
    log = read(sample.text())
    assert fit_to_exchange(log, sample.rules) is log


@pytest.mark.parametrize(
    ("sample", "text", "right", "wrong"),
    [
        *((KUBAN, KUBAN.text(), "599 010", it) for it in ("599 011", "599 O11", "599 01X", "599 011 010", "599")),
        (KUBAN, KUBAN.text("{n} {rst} {call} {m} {rst}"), "010 599", "100 599"),
        (KUBAN, KUBAN.text("{call} {rst} {n} {rst} {m}"), "599 010", "599 01X"),
        (KUBAN, KUBAN.adif(**BY_SERIAL, COMMENT="{m}"), "<SRX:3>010", ""),
        *((CHERKASY, CHERKASY.text(), "CH11", it) for it in ("CH12", "CX11", "011", "CH111", "005 CH12")),
        (CHERKASY, CHERKASY.adif(STX_STRING="CH05", SRX_STRING="{either}", CNTY="{code}"), "G:4>CH11", "G:4>CH12"),
        *((BELARUS, BELARUS.text(), "010 OO", it) for it in ("010 OQ", "OO", "010", "OO 100")),
        *((SOUTH, SOUTH_EDI, ";KN95MA", it) for it in (";KN95MB", ";KN95", "KN95;", "KN95MA;KN95MB", "KR11;KN95M")),
    ],
    ids=lambda value: short(value)[-12:],
)
def test_a_miscopy_stays_a_miscopy(sample, text, right, wrong):
    assert text.count(right) == 1
    assert sample.verdicts(text.replace(right, wrong))[:8] == ["ok", "busted-exchange", *["ok"] * 6]


@pytest.mark.parametrize(
    ("sample", "text", "code", "severity", "words"),
    [
        (CHERKASY, CHERKASY.text("{rst} {n} CH05 {call} {rst} {either}"), "sent-extra", "info", "001"),
        (KUBAN, KUBAN.text().replace("599 010", "599 010 DUPE"), "received-extra", "info", "DUPE"),
        (KUBAN, KUBAN.text().replace("599 010", "599 010 011"), "received-extra", "warning", "011"),
        (SOUTH, SOUTH_EDI.replace("PSect", "PExch=KR12\r\nPSect"), "sent-extra", "info", "KR12"),
    ],
    ids=short,
)
def test_a_word_left_over_is_named(sample, text, code, severity, words):
    (finding,) = sample.examined(text).findings
    assert (finding.code, finding.severity, finding.values["words"]) == (code, severity, words)


def test_a_district_in_pexch_is_no_locator_even_where_none_is_given():
    log = fit_to_exchange(read(SOUTH_EDI.replace("PWWLo=LN05IK", "PExch=KR12")), SOUTH.rules)
    assert reader_for(SOUTH.rules).read(log.qsos[0].sent, True) == ("59", "1", "")


def test_a_loggers_exchange_field_survives_converting_without_a_contest():
    text = write_cabrillo(read(CHERKASY.adif(STX_STRING="CH05", APP_N1MM_EXCHANGE1="{either}")))
    assert CHERKASY.verdicts(text) == ALL_OK


def test_the_stored_hash_follows_the_lines_in_any_format():
    clean = lines_hash([read(KUBAN.text())])
    assert lines_hash([read(KUBAN.adif(**BY_SERIAL, COMMENT="tnx"))]) == clean
    assert len({lines_hash([read(KUBAN.adif(STX="{n}", COMMENT=it))]) for it in ("{m}", "{n}")}) == 2


CALL, EITHER = Field("call"), Field("serial-or-code")
PLACE, ZONE = Field("code", pattern="[0-9]{1,2}[NS][0-9]{1,3}[OW]"), Field("number", pattern="[1-7]")
REPORT, SERIAL, REGION = Field("report"), Field("serial"), Field("code", shape="??")


@pytest.mark.parametrize(
    ("fields", "line", "sent", "worked", "received"),
    [
        ([REPORT, EITHER], "599 HA9ZZZ DL1YYB 599 28", ("59", "HA9ZZZ"), "DL1YYB", ("59", "28")),
        ([REPORT, EITHER], "599 28 DL1YYB 599 HA9ZZZ/P", ("59", "28"), "DL1YYB", ("59", "HA9ZZZ/P")),
        ([REPORT, CALL], "599 HA9ZZZ DL1YYB 599 HA8YYY", ("59", "HA9ZZZ"), "DL1YYB", ("59", "HA8YYY")),
        ([REPORT, CALL], "599 HA9ZZZ DL1YYB 599 28", ("59", "HA9ZZZ"), "DL1YYB", ("59", "28")),
        ([SERIAL, PLACE], "001 57N85O RAEM 001 55N37O", ("1", "57N85O"), "RAEM", ("1", "55N37O")),
        ([SERIAL, PLACE], "001 7N85O RAEM 002 5S7W", ("1", "7N85O"), "RAEM", ("2", "5S7W")),
        ([REGION, SERIAL], "PO001 UT4ZZG KI 012", ("PO", "1"), "UT4ZZG", ("KI", "12")),
        ([ZONE, Field("serial", glued=True)], "2001 RA6ZZB 31024", ("2", "1"), "RA6ZZB", ("3", "1024")),
        ([ZONE, Field("serial", glued=True)], "2 001 RA6ZZB 3 7", ("2", "1"), "RA6ZZB", ("3", "7")),
    ],
    ids=short,
)
def test_exchanges_of_other_contests(fields, line, sent, worked, received):
    named = {f"field{number}": field for number, field in enumerate(fields)}
    rules = settle(replace(KUBAN.rules, exchange=tuple(named), fields=named), "test")
    (judged_line,) = judged(rules, cabrillo(rules, "R6ZZA", [f"3520 CW 1601 {line}"])).sheets["R6ZZA"].lines
    assert (judged_line.sent, judged_line.worked, judged_line.received) == (sent, worked, received)


@pytest.mark.parametrize(
    ("line", "first", "second"),
    [
        ("R3ZZA 59 001 R3ZZB 59 002", "1", "2"),
        ("R3ZZA R3ZZB 59 001 59 002", "1", "2"),
        ("R3ZZA R3ZZB 59001 59002", "1", "2"),
        ("R3ZZA R3ZZB 001 002", "1", "2"),
        ("R3ZZA 001 R3ZZB 002", "1", "2"),
        ("R3A-101 R3ZZA 59 001 R3ZZB 59 002", "1", "2"),
        ("R3A-101 R3ZZA R3ZZB 59 001 59 002", "1", "2"),
        ("59 001 R3ZZA 59 002 R3ZZB", "1", "2"),
        ("R3A-101 59 R3ZZA 59 001 R3ZZB 59 002", "1", "2"),
        ("R3ZZA 59 001 R3ZZB", "1", ""),
        ("R3A-101 R3ZZA 59 001 R3ZZB", "1", ""),
        ("R3ZZA R3ZZB 59 002", "", "2"),
    ],
)
def test_a_listeners_forms(line, first, second):
    rules = contest("first-flight-2021")
    text = cabrillo(rules, "R3A-101", [f"3620 PH 0506 {line}"], "F")
    (heard,) = judged(rules, text).sheets["R3A-101"].lines
    assert (heard.qso.own, heard.sent[1], heard.worked, heard.received[1]) == ("R3ZZA", first, "R3ZZB", second)
    assert [
        it.code for it in examined(rules, text).findings if it.line == heard.qso.line and it.severity != "info"
    ] == []


def test_a_line_with_no_call_stays_unreadable():
    outcome = KUBAN.examined(KUBAN.text().replace(" R6ZC ", " "))
    assert (codes(outcome), len(outcome.entry.logs[0].unreadable)) == (["qso-no-call"], 1)


def test_a_glued_call_is_found_late_in_a_long_log_of_odd_lines():
    lines = [f"3530 CW 1501 599 {n + 1:03} CH05 RA6ZZB 599 CH10" for n in range(300)]
    log = read(cabrillo(CHERKASY.rules, "UR4CZZ", [*lines, "3530 CW 1502 599 CH05UT4ZZG 599 CH11"], "A"))
    last = fit_to_exchange(log, CHERKASY.rules).qsos[-1]
    assert (last.sent, last.worked) == ("599 CH05", "UT4ZZG")

import pytest

from robot.formats.model import Header
from robot.formats.writing import edi_record, qso_line, write_cabrillo
from tests.formats.samples import ADIF, LINES, RECORDS, cabrillo, codes, edi, facts, read_one, table


def test_a_clean_log_is_written_as_it_was():
    assert write_cabrillo(read_one(cabrillo())) == cabrillo()


@pytest.mark.parametrize(
    "text",
    [
        edi(headers=["RName=Зайцев Пётр, 03.02.2001", "nalOpRazr1=4", "MOpe1=R6ZZB"]),
        edi(*(RECORDS[0].replace(";1;", f";{mode};") for mode in "035")),
        table(),
        ADIF,
        cabrillo("X-" + LINES[0], LINES[1].replace("3650", "3499.5"), headers=["CATEGORY: A", "RIG: TS"]),
    ],
)
def test_any_format_survives(text):
    def kept(log):
        return log.call, log.name, log.category, log.locator, log.operators, facts(log.qsos), facts(log.unscored)

    log = read_one(text)
    assert kept(read_one(write_cabrillo(log))) == kept(log)


@pytest.mark.parametrize(
    "text", [cabrillo(LINES[0], "QSO: 3520 CW oops", LINES[2]), edi("230708;2901;R1ZZ;1;59"), ADIF.replace("1607", "")]
)
def test_unreadable_lines_are_kept(text):
    log = read_one(text)
    [before], [after] = log.unreadable, read_one(write_cabrillo(log)).unreadable
    assert after.text.endswith(before.text)


def test_what_the_header_lacks_is_marked_and_reads_as_empty():
    log = read_one(cabrillo(headers=["CLUB:"]))
    text = write_cabrillo(log, contest_name="CUP", required_tags=["CLUB", "CALLSIGN"])
    assert [line for line in text.split("\r\n") if line.startswith(("CL", "CO"))] == [
        "CONTEST: CUP",
        "CLUB: ???",
    ]
    assert read_one(text).value("CLUB") == ""


def test_filling_in_the_call_once_is_enough():
    text = write_cabrillo(read_one(ADIF.replace("<STATION_CALLSIGN:5>R6ZZA", ""), "export.adi"))
    assert codes(read_one(text)) == ["no-call"]
    mended = read_one(text.replace("CALLSIGN: ???", "CALLSIGN: R6ZZA"))
    assert (facts(mended.qsos), mended.findings) == (facts(read_one(ADIF).qsos), [])


def test_single_lines():
    assert (
        qso_line(read_one(cabrillo("qso: 3,52 cw 17.11.2023 16:01 r6zza 599 001 ua6zzb 599 004")).qsos[0]) == LINES[0]
    )
    assert edi_record(read_one(edi()).qsos[0]) == "230708;1901;UA6ZZB;1;59;001;59;004;;KN95MB;;;;;"


def test_an_adif_field_in_a_header_does_not_make_a_second_log():
    log = read_one(cabrillo(headers=[]))
    log.headers.append(Header(1, "CLUB", "<CALL:3>R6A <EOR>"))
    assert read_one(write_cabrillo(log)).value("CLUB") == "< CALL:3>R6A <EOR>"

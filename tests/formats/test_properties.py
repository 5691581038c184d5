import re

from hypothesis import example, given, settings
from hypothesis import strategies as st

from robot.formats.model import Log, Qso
from robot.formats.reading import read_file, read_text
from robot.formats.writing import edi_record, write_cabrillo
from tests.formats import samples
from tests.formats.samples import ADIF, cabrillo, edi, facts, read_one, table

TEXTS = [
    text.encode("cp1251") for text in (cabrillo(headers=["OPERATORS: Зайцев, 1950, 1, R6ZZA"]), edi(), ADIF, table())
]
FILES = {"a.cbr": TEXTS[0]}
CONTAINERS = [pack(FILES) for pack in (samples.zipped, samples.rar, samples.seven_zip, samples.tar_gz, samples.winmail)]
CONTAINERS += [make(cabrillo().splitlines()) for make in (samples.docx, samples.odt, samples.rtf)]


@st.composite
def spoilt(draw, originals):
    data = originals[draw(st.integers(0, len(originals) - 1))]
    for _ in range(draw(st.integers(1, 5))):
        start = draw(st.integers(0, len(data)))
        insert = draw(st.binary(max_size=4) | st.sampled_from([b" ", b"\n", b";", b":", b"0", b"QSO:", b"<EOR>", b"-"]))
        data = data[:start] + insert + data[start + draw(st.integers(0, 8)) :]
    return data


def check(reading):
    assert "reader-failed" not in samples.codes(reading)
    for log in reading.logs:
        assert re.fullmatch("[A-Z0-9/-]*", log.call)
        assert not re.search(r"[\d@]", log.name + "".join(person.name for person in log.operators))
        assert {line.line for line in log.unreadable} <= {finding.line for finding in log.findings}
        assert log in read_file(log.file, log.source).logs
        assert write_cabrillo(log).endswith("END-OF-LOG:\r\n")


@settings(max_examples=250)
@given(st.text(max_size=8), st.binary(max_size=200) | spoilt(TEXTS))
def test_no_bytes_crash_a_reader(name, data):
    reading = read_file(name, data)
    assert reading.logs or reading.scans or reading.findings
    check(reading)


@settings(max_examples=150)
@given(spoilt(CONTAINERS))
def test_no_damage_crashes_the_unpacking(data):
    reading = read_file("a", data)
    assert reading.logs or reading.scans or reading.findings
    check(reading)


@given(st.text() | spoilt(TEXTS).map(lambda data: data.decode("cp1251", "replace")))
@example("C\x08ALSIGN\rQS0:")
def test_no_letter_crashes_a_reader(text):
    check(read_text("body.txt", text))


def pattern(regex):
    return st.from_regex(regex, fullmatch=True)


CALLS = pattern(r"(DL/)?(R|UA|EW|9A|4X)[0-9][B-Z]{1,3}(/P|/3)?")
MINUTES = st.integers(samples.minute("2000-01-01T00:00"), samples.minute("2060-01-01T00:00"))
MODES = st.sampled_from(["CW", "SSB", "FM", "AM", "DIGI", "CW/SSB", ""])
FREQUENCIES = st.sampled_from([("80m", 0.0), ("80m", 3520.5), ("", 3499.0), ("144", 144300.0), ("1296", 0.0)])
VHF_EXCHANGE = r"59 [0-9]{3} (RO )?[A-R]{2}[0-9]{2}[A-X]{2}"
EXCHANGES = [
    r"599? ([1-9]|[0-9]{2,4})",
    r"5NN [TAN0-9]{3}",
    r"599[0-9]{3}",
    r"[0-9]{3} ?FR",
    r"59 CH-?[0-9]{2}",
    VHF_EXCHANGE,
]


@settings(max_examples=100)
@given(st.data(), CALLS, st.sampled_from(EXCHANGES))
def test_writing_then_reading_loses_nothing(data, call, exchange):
    rows = st.tuples(MINUTES, FREQUENCIES, MODES, pattern(exchange), CALLS, pattern(exchange))
    qsos = [
        Qso(line, "", minute, *frequency, mode, call, sent, worked, received)
        for line, (minute, frequency, mode, sent, worked, received) in enumerate(data.draw(st.lists(rows, max_size=6)))
    ]
    log = read_one(write_cabrillo(Log("a", "adif", call, qsos=qsos, name="Зайцев Пётр", category="SO CW")))
    assert (log.call, log.name, log.category, facts(log.qsos)) == (call, "Зайцев Пётр", "SO CW", facts(qsos))


@given(MINUTES, MODES, CALLS, pattern(VHF_EXCHANGE))
def test_an_edi_record_reads_back(minute, mode, worked, received):
    qso = Qso(1, "", minute, "144", 0.0, mode, "R6ZZA", "59 001 LN05IK", worked, received)
    assert facts(read_one(edi(edi_record(qso)).replace("TDate", "X")).qsos) == facts([qso])

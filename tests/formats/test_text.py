import unicodedata

import pytest

from robot.formats.text.decoding import decode
from tests.formats.samples import LINES, cabrillo, codes, facts, read_one

CYRILLIC = ["cp1251", "koi8-u", "cp866"]
UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("encoding", CYRILLIC + UNICODE)
def test_a_russian_log_is_decoded_for_sure(encoding):
    decoded = decode(cabrillo().encode(encoding))
    assert (decoded.text, decoded.guessed) == (cabrillo(), False)


@pytest.mark.parametrize("encoding", CYRILLIC)
@pytest.mark.parametrize(
    "line",
    [
        "NAME: ЗАЙЦЕВ ПЕТР",
        "NAME: зайцев петр",
        "QSO: 3520 CW 2023-11-17 1601 UR5ZZA 599 СН05 UT1ZZB 599 004",
        "QSO: 3520 CW 2023-11-17 1601 UR5ZZA 599 сн-05 UT1ZZB 599 004",
        "QSO: 3520 CW 2023-11-17 1601 R6ZZА 599 001 UT1ZZB 599 004",
        "САLLSIGN: R6ZZA",
        "CATEGORY-OPERATOR: В",
        "OPERATORS: Zaitsev Petr, 1950, б/р, R6ZZA",
        "3500 ТЛФ 1602 59 001 UA6ZZB 59 004",
    ],
)
def test_one_line_is_enough(line, encoding):
    assert decode(line.encode(encoding)).text == line


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Ґудзь Євген Ілліч", "cp1251"),
        ("Ґудзь Євген Ілліч", "koi8-u"),
        ("Jörg Bäcker", "cp1252"),
        ("Åke Sjöström", "latin-1"),
        ("Jānis Bērziņš", "cp1257"),
        ("Žydrūnas Šležas", "cp1257"),
        ("Łukasz Wąsik", "cp1250"),
        ("Jiří Kovář", "cp1250"),
    ],
)
def test_other_languages(name, encoding):
    assert read_one(cabrillo(headers=[f"NAME: {name}"]).encode(encoding)).name == name


@pytest.mark.parametrize(("export", "added"), [("utf-8", "cp1251"), ("utf-8-sig", "cp866"), ("cp866", "cp1251")])
def test_a_line_added_in_another_encoding(export, added):
    address = "ADDRESS: Примерск, улица Садовая, дом пять\r\n"
    assert decode(cabrillo().encode(export) + address.encode(added)).text == cabrillo() + address


def test_a_word_added_in_another_encoding():
    assert decode("NAME: Зайцев Пётр ".encode() + "Ильич".encode("cp1251")).text == "NAME: Зайцев Пётр Ильич"


def test_accents_stored_apart():
    assert read_one(unicodedata.normalize("NFD", cabrillo())).name == "Зайцев Пётр Ильич"


def test_a_doubtful_code_page_is_said():
    log = read_one(cabrillo(headers=["NAME: Bjørn"]).encode("cp1252"))
    assert (log.name, codes(log)) == ("Bjørn", ["encoding-guessed"])


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\r\n", "\n"),
        lambda text: text.replace("\r\n", "\r"),
        lambda text: text.replace("\r\n", "  \r\n\r\n  "),
        lambda text: text.replace(" ", "\t"),
        lambda text: text.replace(" ", "\xa0"),
        lambda text: text.replace("UA6", "UA\u200b6"),
        lambda text: text + "\x1a" + "\0" * 500,
        str.lower,
    ],
)
def test_ways_of_saving_change_nothing(change):
    log = read_one(change(cabrillo()))
    assert (log.call, facts(log.qsos), log.findings) == ("R6ZZA", facts(read_one(cabrillo()).qsos), [])


def test_a_form_feed_ends_no_line():
    assert [qso.line for qso in read_one(cabrillo("\x0c" + LINES[0], LINES[1])).qsos] == [7, 8]

import pytest

from robot.judging.points import kilometres
from robot.radio.calls import file_stem, prefix_of
from robot.radio.countries import load_countries
from robot.radio.oblasts import oblast_of_call, oblast_of_location
from robot.rules.schema import Distance


@pytest.mark.parametrize(
    ("call", "dxcc"),
    [
        *(("UA9AAA", 15), ("RA9JM/3", 54), ("UA3AAA/9", 15), ("UA3AAA/2", 126), ("UA2FAA", 126), ("R9FAA", 54)),
        *(("DL/UA3AAA", 230), ("UA3AAA/DL", 230), ("UA3AAA/P", 54), ("UA3AAA/M", 54), ("IT9AAA", 248), ("U5AA", 288)),
        *(("UA3AAA/MM", None), ("MM/UA3AAA", 279), ("OH2AA/0", 5), ("Q1AA", None)),
    ],
)
def test_country(call, dxcc):
    assert getattr(load_countries().of(call), "dxcc", None) == dxcc


def test_a_zone_override_stays_with_its_prefix():
    assert [load_countries().of(call).cq_zone for call in ("R9FM", "UA3AAA")] == [17, 16]


@pytest.mark.parametrize(
    ("call", "oblast"),
    [
        ("R5LA", "SM"),
        ("UA2CZ", "KA"),
        ("R2CA", "MA"),
        ("RI1ANC", "AN"),
        ("R3LA/QRP", "SM"),
        ("RA9JM/3", ""),
        ("R3LA/P", ""),
        ("R2014F", ""),
        ("R6ZA", ""),
        ("UR5LA", ""),
        ("U5LA", ""),
    ],
)
def test_oblast_of_a_call(call, oblast):
    assert oblast_of_call(call) == oblast


def test_oblast_of_a_location():
    assert [oblast_of_location(it) for it in ("SM", "KR37", "CT", "DX", "KO64AS")] == ["SM", "KR", "ZK", "", ""]


@pytest.mark.parametrize(
    ("one", "other", "points"),
    [
        ("JO55WW", "JO65FR", 44),
        ("LN05IK", "LN05IK", 1),
        ("LN05IK", "KO85TS", 1170),
        ("LN05IA", "LN06IG", 140),
        ("LN05IK", "LN05I", 0),
    ],
)
def test_kilometres(one, other, points):
    assert kilometres(one, other, Distance()) == points


def test_prefixes_and_file_names():
    assert [prefix_of(it) for it in ("UA3AAA", "UA3AAA/9", "DL/UA3AAA", "LY100A/P")] == ["UA3", "UA9", "DL0", "LY100"]
    assert [file_stem(it) for it in ("R6AAA/P", "../x", "COM1")] == ["R6AAA_P", "___X", "COM1_"]

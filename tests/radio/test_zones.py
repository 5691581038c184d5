import re
from pathlib import Path
from string import ascii_uppercase, digits

import pytest

from robot.radio.countries import Countries, load_countries

DEBIAN = Path("/usr/share/hamradio-files")
# Where the packaged table is newer than Debian 12's: England's special prefixes, Indonesia's default, parts of UN1.
CHANGED_SINCE = re.compile(r"23C|2R|P[K-O]|(?:[78][A-I]|Y[B-H])(?:/|9[^RU-Y])|UN1[FGJQ]")
SMALL = """European Russia:  16:  29:  EU:   53.65:   -41.37:    -4.0:  UA:
    R,U,UA1Z[19],
    =R9ZZ/1(17)[20]<60.0/-50.0>{AS}~-5.0~;
Asiatic Russia:   17:  30:  AS:   55.88:   -84.08:    -7.0:  UA9:
    UA9,UA0,UA0L(25)[45];
Italy:            15:  28:  EU:   42.82:   -12.58:    -1.0:  I:
    I;
Sicily:           15:  28:  EU:   37.50:   -14.00:    -1.0:  *IT9:
    IT9;
Isle of One, Two: 33:  37:  AF:   30.00:    10.00:     0.0:  Q1:
    Q1;
"""


@pytest.mark.parametrize(
    ("call", "zones"),
    [
        *(("UA0LZZ", (19, 34)), ("UA9OZZ", (18, 31)), ("R0YZ", (23, 32)), ("UA9CZZ", (17, 30)), ("UA0JZZ", (19, 33))),
        *(("W6ZZZ", (3, 6)), ("W1ZZZ", (5, 8)), ("VE7ZZZ", (3, 2)), ("VK6ZZZ", (29, 58)), ("BJ2AZZ", (24, 33))),
        *(("W1ZZZ/6", (3, 6)), ("W6ZZZ/1", (5, 8)), ("VE3/W6ZZZ", (4, 4)), ("UA0LZZ/P", (19, 34))),
        *(("UA3ZZZ/9", (18, 31)), ("UA3ZZZ/8", (17, 30)), ("KL7ZZZ/7", (3, 6))),
    ],
)
def test_zones_follow_the_call_area(call, zones):
    assert load_countries().of(call)[3:] == zones


def test_only_a_two_letter_kg4_is_in_guantanamo():
    calls = ("KG4ZZ", "KG4ZZ/P", "KG4/W1ZZZ", "W1ZZZ/KG4", "KG4ABC", "KG4Z", "KG4ABC/P", "KG6ZZ/4")
    assert [load_countries().name_of(call) for call in calls] == ["Guantanamo Bay"] * 4 + ["United States"] * 4


@pytest.mark.parametrize(
    ("encoding", "ending"), [("ascii", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("ascii", "\r")]
)
def test_a_cty_dat_under_any_name_and_its_own_zones_win(tmp_path, encoding, ending):
    path = tmp_path / "cty.csv"
    path.write_bytes((SMALL.replace("\n", ending) + "\x1a").encode(encoding))
    countries = load_countries(str(path))
    assert [tuple(countries.of(call)) for call in ("UA1ZZZ", "R9ZZ/1", "UA0LZZ", "UA9OZZ", "IT9ZZZ", "Q1ZZ")] == [
        (54, "European Russia", "EU", 16, 19),
        (54, "European Russia", "AS", 17, 20),
        (15, "Asiatic Russia", "AS", 25, 45),
        (15, "Asiatic Russia", "AS", 18, 31),
        (248, "Italy", "EU", 15, 28),
        (1004, "Isle of One, Two", "AF", 33, 37),
    ]


@pytest.mark.parametrize(
    ("table", "cause"),
    [("", "no country"), ("\n<html>", "line 2"), (SMALL.replace("    I;", "    I"), "begins 'Italy")],
)
def test_a_bad_table_is_refused_with_its_place(table, cause):
    with pytest.raises(ValueError, match=cause):
        Countries(table)


@pytest.fixture(scope="module")
def reference():
    """Each prefix of Debian's cty.dat with its continent and zones, read without the robot's reader."""
    if not DEBIAN.is_dir():
        pytest.skip("Debian's hamradio-files is not installed")
    prefixes = {}
    for record in (DEBIAN / "cty.dat").read_text().split(";")[:-1]:
        fields = [field.strip() for field in record.split(":")]
        for item in re.findall(r"[^\s,]+", fields[8]):
            cq, itu = re.search(r"\((\d+)", item), re.search(r"\[(\d+)", item)
            zones = int(cq[1] if cq else fields[1]), int(itu[1] if itu else fields[2])
            prefixes[re.match(r"[=\w/]+", item)[0]] = (fields[3], *zones)
    return prefixes


def differing(countries, expected):
    return {call for call, place in expected.items() if (countries.of(call) or ())[2:] != place}


def test_every_prefix_of_debians_table(reference):
    visitors = {f"{prefix}/DL1QQQQQ": place for prefix, place in reference.items() if not prefix.startswith("=")}
    assert len(visitors) > 7000
    assert not [call for call in differing(load_countries(), visitors) if not CHANGED_SINCE.match(call)]


def test_every_call_area_of_debians_table(reference):
    """Also the areas that it does not list, to which no rule of ours may spread."""
    expected = {}
    for series in {re.match(r".[A-Z]?", prefix)[0] for prefix in reference if not prefix.startswith("=")}:
        for call in (f"{series}{digit}{letter}QQQ" for digit in digits for letter in ascii_uppercase):
            places = [reference[call[:size]] for size in range(5, 0, -1) if call[:size] in reference]
            if places:
                expected[call] = places[0]
    assert len(expected) > 100_000
    assert not [call for call in differing(load_countries(), expected) if not CHANGED_SINCE.match(call)]


def test_both_forms_of_debians_table_give_the_same(reference):
    dat, csv = (load_countries(str(DEBIAN / name)) for name in ("cty.dat", "cty.csv"))
    calls = {prefix.removeprefix("="): place for prefix, place in reference.items() if "=" + prefix not in reference}
    assert differing(dat, calls) == set()
    # The two files disagree on a few exact calls.
    prefixes = [prefix for prefix in reference if not prefix.startswith("=")]
    assert [call for call in prefixes if dat.of(call).dxcc != csv.of(call).dxcc] == []

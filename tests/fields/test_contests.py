"""Exchanges of real contests, with logs as loggers write them and scores worked out by hand."""

import re
from pathlib import Path

import pytest

from robot.errors import ConfigError
from robot.intake.conversion import convert
from robot.reports.clauses import Clauses
from robot.reports.letters import write_letter
from robot.reports.reasons import Reasons
from robot.rules import terms
from robot.wording import wording
from tests.builders import cabrillo, codes, examined, judged, own_contest, read, verdicts
from tests.language.writing import HEAD, log

PAGE = (Path(__file__).parents[2] / "docs" / "exchanges.md").read_text(encoding="utf-8")
ROWS = [row.split(" | ") for row in PAGE.partition("### Recipes")[2].splitlines() if "`exchange = [" in row]
RECIPES = ["\n".join(re.findall("`(.*?)`", row[1])) + "\n" for row in ROWS]
ISLAND, FRIEND, DOK, SOCIETY, COUNTY, CHAIN, SUFFIX, NAME = RECIPES
IOTA = f"""{ISLAND}
points = [{{ when = {{ their.island = "any" }}, points = 15 }}, {{ points = 2 }}]
multipliers = [{{ each = "island" }}]
"""


def rules_of(folder, text):
    return own_contest(folder, f"{HEAD}credit = {{ no-log = 1, partner-busted-exchange = 1 }}\n{text}")


def warned(rules, text):
    return codes(examined(rules, text), "warning") + codes(examined(rules, text), "error")


def total(rules, text):
    return next(iter(judged(rules, text).sheets.values())).score.total


@pytest.mark.parametrize("number", range(len(ROWS)))
def test_each_recipe_confirms_its_own_sample_and_is_worded(tmp_path, number):
    rules = rules_of(tmp_path, RECIPES[number])
    one, other = re.findall("`(.*?)`", ROWS[number][2])
    logs = log(rules, "DL1ZZA", f"3520 {one} SP1ZZB {other}"), log(rules, "SP1ZZB", f"3520 {other} DL1ZZA {one}")
    results = judged(rules, *logs)
    assert verdicts(results, "DL1ZZA") == verdicts(results, "SP1ZZB") == ["ok"]
    assert [warned(rules, text) for text in logs] == [[], []]
    for language in ("ru", "uk", "en"):
        words = wording(language)
        text = write_letter(words, "rules", contest=rules, terms=terms, clauses=Clauses(words, rules)).text()
        for key, mark in (("optional", "optional"), ("several", "several"), ("number-or-code", "number-or-code")):
            said = words.say(f"fields.{key}", name="").strip(": ")
            assert (said in " ".join(text.split())) == (mark in RECIPES[number])


@pytest.mark.parametrize("none", ["", "------", "-", "0", "000", "NONE", "N/A"])
@pytest.mark.parametrize("island", ["EU-005", "EU005", "EU 005", "eu5", "EU/005"])
def test_iota_in_any_spelling(tmp_path, none, island):
    rules = rules_of(tmp_path, IOTA)
    ours = log(
        rules, "DL1ZZA", f"3520 599 001 {none} G3ZZB 599 007 {island}", f"3520 599 002 {none} SP1ZZC 599 9 {none}"
    )
    results = judged(rules, ours, log(rules, "G3ZZB", "3520 599 007 EU005 DL1ZZA 599 001"))
    assert verdicts(results, "DL1ZZA") + verdicts(results, "G3ZZB") == ["ok", "no-log", "ok"]
    assert results.sheets["DL1ZZA"].score.total == 17
    assert warned(rules, ours) == []


def test_an_island_that_was_not_sent_cannot_be_received_however_many_log_it(tmp_path):
    rules = rules_of(tmp_path, IOTA)
    calls = ["SP1ZZB", "OK1ZZC", "OM1ZZD"]
    ours = log(rules, "DL1ZZA", *(f"3520 CW 1200 599 {n} {call} 599 1" for n, call in enumerate(calls, 1)))
    others = [log(rules, call, f"3520 599 1 DL1ZZA 599 {n} EU005") for n, call in enumerate(calls, 1)]
    results = judged(rules, ours, *others)
    assert [verdicts(results, call) for call in calls] == [["busted-exchange"]] * 3
    line = results.sheets["SP1ZZB"].lines[0]
    assert "EU005" in Reasons(results).disagreement(line, line.partner, wording("en"))


def test_an_island_that_was_sent_must_be_copied(tmp_path):
    rules = rules_of(tmp_path, IOTA)
    logs = log(rules, "G3ZZB", "3520 599 7 EU005 DL1ZZA 599 1"), log(rules, "DL1ZZA", "3520 599 1 G3ZZB 599 7")
    assert verdicts(judged(rules, *logs), "DL1ZZA") == ["busted-exchange"]


def test_adif_gives_the_island_in_its_own_field_and_converts(tmp_path):
    rules = rules_of(tmp_path, IOTA)
    text = "<EOH>\n"
    for number, (call, island) in enumerate([("G3ZZB", "EU-005"), ("SP1ZZC", ""), ("OK1ZZD", "")], 1):
        fields = {"STATION_CALLSIGN": "DL1ZZA", "CALL": call, "QSO_DATE": "20270206", "TIME_ON": f"120{number}"}
        fields |= {"FREQ": "3.52", "MODE": "CW", "RST_SENT": "599", "RST_RCVD": "599", "IOTA": island}
        fields |= {"STX": str(number), "SRX": str(7 * number), "NAME": "Bob"}
        text += "".join(f"<{name}:{len(value)}>{value}" for name, value in fields.items() if value) + "<EOR>\n"
    assert total(rules, text) == 19
    assert total(rules, convert(read(text), rules)[1].decode("utf-8-sig")) == 19


def test_edi_with_an_optional_code(tmp_path):
    rules = rules_of(tmp_path, IOTA)
    text = "[REG1TEST;1]\nPCall=DL1ZZA\nPWWLo=JO62AA\nPExch=\nPBand=3,5 MHz\n[QSORecords;2]\n"
    text += (
        "270206;1200;G3ZZB;2;599;001;599;007;EU-005;IO91AA;0;;;;\n270206;1201;SP1ZZC;2;599;002;599;003;;JO73AA;0;;;;\n"
    )
    lines = judged(rules, text).sheets["DL1ZZA"].lines
    assert [line.received for line in lines] == [("59", "7", "EU005"), ("59", "3", "")]


@pytest.mark.parametrize(
    "sent", ["59 45", "59 45 - -", "59 45 0 0", "59 59 UA3ZZF 57", "59 45 UA3ZZF 70", "59 45 UA3ZZF/70"]
)
def test_memorial_adds_the_ages(tmp_path, sent):
    rules = rules_of(tmp_path, FRIEND + 'points = "their.age + their.friend-age"')
    received = ["59 50", "59 59 RA1ZZG 55", "59 33/UA9ZZH/81", "59 57"] * 40
    calls = [f"R{number % 10}Z{chr(65 + number // 10)}A" for number in range(160)]
    qsos = [
        f"3620 PH 12{n // 3:02} {sent} {call} {it}" for n, (call, it) in enumerate(zip(calls, received, strict=True))
    ]
    text = log(rules, "R6ZZA", *qsos)
    assert total(rules, text) == 40 * (50 + 114 + 114 + 57)
    assert warned(rules, text) == []


def test_california_counts_each_county(tmp_path):
    rules = rules_of(
        tmp_path,
        COUNTY + 'points = [{ when = { their.county = "CCOS" }, points = 3 }, { points = 1 }]\n'
        'multipliers = [{ each = "county" }]',
    )
    for copy, expected in [("CCOS/ALAM", 8), ("ALAM CCOS", 8), ("ALAM,CCOS", 8), ("ALAM", 1), ("ALAM/CCOX", 1)]:
        ours = log(rules, "K5ZZA", f"3520 1 TX K6ZZB 4 {copy}", "3520 2 TX K6ZZC 9 ALAM")
        results = judged(rules, ours, log(rules, "K6ZZB", "3520 4 ALAM/CCOS K5ZZA 1 TX"))
        assert results.sheets["K5ZZA"].score.total == expected, copy


def by_country(country, form):
    return DOK.replace("Germany", country).replace('kind = "code",', f'kind = "code", {form}')


@pytest.mark.parametrize(
    ("rules", "home", "code"),
    [
        (DOK, "DL1ZZ", "B36"),
        (by_country("Poland", 'values = ["B", "O", "W"],'), "SP1ZZ", "O"),
        (by_country("Russia", 'shape = "??",'), "RA6ZZ", "KR"),
    ],
    ids=["WAG", "SP DX", "RDXC"],
)
def test_the_hosts_send_a_code_and_others_a_serial(tmp_path, rules, home, code):
    rules = rules_of(tmp_path, rules + 'multipliers = [{ each = "dok" }]')
    copies = [code, f"005 {code}", f"{code} 0", "", "017"]
    ours = log(rules, "OK1ZZA", *(f"3520 599 {n + 1:03} {home}{'ABCDE'[n]} 599 {it}" for n, it in enumerate(copies)))
    hosts = [log(rules, home + "ABCDE"[n], f"3520 CW 120{n} 599 {code} OK1ZZA 599 {n + 1}") for n in range(5)]
    assert verdicts(judged(rules, ours, *hosts), "OK1ZZA") == ["ok"] * 3 + ["busted-exchange"] * 2
    assert verdicts(judged(rules, ours), "OK1ZZA")[:4] == ["no-log"] * 3 + ["busted-exchange"]
    assert "received-exchange" in warned(rules, ours)
    host = log(rules, f"{home}A", *(f"3520 599 {code} OK{n}ZZA 599 {7 * n:03}" for n in range(1, 9)))
    assert warned(rules, host) == []
    converted = convert(read(ours), rules)[1].decode("utf-8-sig")
    assert verdicts(judged(rules, converted, *hosts), "OK1ZZA") == ["ok"] * 3 + ["busted-exchange"] * 2


def test_two_numbers_are_told_apart_by_the_sender(tmp_path):
    text = 'exchange = ["report", "member", "serial"]\nlists.club = ["R3ZZK"]\npoints = "1 + their.member"\n'
    text += 'fields.member = { kind = "number", when = { station = "in club" } }\n'
    text += 'fields.serial = { kind = "serial", when = { station = "not in club" } }\n'
    rules = rules_of(tmp_path, text)
    assert total(rules, log(rules, "R6ZZA", "3520 599 001 R3ZZK 599 012", "3520 599 002 R3ZZB 599 012")) == 14


def test_a_listener_copies_what_each_sends(tmp_path):
    rules = rules_of(tmp_path, DOK + 'categories = { ALL = {}, SWL = { operators = "listener" } }')
    logs = log(rules, "DL1ZZA", "3520 599 B36 SP1ZZB 599 1"), log(rules, "SP1ZZB", "3520 599 1 DL1ZZA 599 B36")
    listener = cabrillo(rules, "R3L-117", ["3520 CW 1200 DL1ZZA 599 B36 SP1ZZB 599 001"], "SWL")
    assert judged(rules, *logs, listener).sheets["R3L-117"].score.total == 3


def test_iaru_counts_zones_and_societies_and_no_zone_is_stuck(tmp_path):
    scoring = 'points = [{ when = { their.zone = ["same", "code"] }, points = 1 }, { points = 3 }]\n'
    rules = rules_of(tmp_path, SOCIETY + scoring + 'multipliers = [{ each = "zone" }]')
    received = ["28"] * 20 + ["DARC", "08", "8", "R1"]
    qsos = [f"3520 599 28 {('OK1', 'SP2')[n % 2]}Z{chr(65 + n)} 599 {it}" for n, it in enumerate(received)]
    assert total(rules, log(rules, "DL1ZZA", *qsos)) == (20 + 1 + 3 + 3 + 1) * 4
    assert warned(rules, log(rules, "DL1ZZA", *qsos[:21])) == []
    rules = rules_of(
        tmp_path, SOCIETY.replace("number-or", "serial-or") + scoring.replace('["same", "code"]', '"same"')
    )
    assert warned(rules, log(rules, "DL1ZZA", *qsos[:21])) == []


@pytest.mark.parametrize(
    ("recipe", "qsos"),
    [
        (CHAIN, ["599 350000 R1ZZB 599 590123", "599 590123 R2ZZC 599 101000", "599 101001 R3ZZD 599 220000"]),
        (SUFFIX, ["599 1 QRP R1ZZB 599 4 AAA", "599 2 ZZB R2ZZC/QRP 599 9 QRP", "599 3 ZZB R3ZZD 599 2 NN"]),
    ],
    ids=["Roulette", "Wake-Up"],
)
def test_what_is_not_passed_on_is_warned_of_and_still_scores(tmp_path, recipe, qsos):
    rules = rules_of(tmp_path, recipe)
    lines = [f"3520 {qso}" for qso in qsos]
    assert warned(rules, log(rules, "R6ZZA", *lines[:2])) == []
    assert warned(rules, log(rules, "R6ZZA", *lines)) == ["not-passed-on"]
    assert total(rules, log(rules, "R6ZZA", *lines)) == 3


def test_sprint_names_may_be_alike(tmp_path):
    rules = rules_of(tmp_path, NAME)
    text = log(rules, "G3ZZA", *(f"3520 {n} IAN R{n}ZZB {3 * n} ALEX" for n in range(1, 8)))
    assert (warned(rules, text), total(rules, text)) == ([], 7)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ('kind = "code", when = { CATEGORY-POWER = "QRP" }', "code.when: .*optional = true"),
        ('kind = "code", when = { their.country = "Poland" }', "code.when: .*one station"),
        ('kind = "number", several = true', 'code.several: .*kind = "code"'),
        ('kind = "code", ignored = true, optional = true', "code.optional: .*Take out"),
        ('kind = "code", repeats_received = "cod"', "code.repeats_received: .*`code`"),
    ],
)
def test_mistakes_name_their_key(tmp_path, keys, said):
    with pytest.raises(ConfigError, match=said):
        rules_of(tmp_path, f'exchange = ["report", "code"]\nfields.code = {{ {keys} }}')

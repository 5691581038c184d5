"""Whoever writes what the receipt says to write instead ends with the clean log's category and score."""

import random
import re

import pytest

from robot.judging.scoring import Scorer
from robot.wording import wording
from tests.builders import cabrillo, codes, contest, edi, examined

PEOPLE = {
    "Юнов": ("Юнов Иван Ильич", "2003", "б/р", "R6AQA", "3"),
    "Гаев": ("Гаев Олег Львович", "2004", "первый разряд", "R6AQB", "2"),
}
IN_LATIN = {"Юнов Иван Ильич": "Yunov Ivan Ilich", "Гаев Олег Львович": "Gaev Oleg Lvovich"}


def hf(contest_id, call, category, exchange, spots, *, team=False):
    rules = contest(contest_id)
    hour, number = f"{rules.start:%H}", exchange.format
    qsos = [
        f"{spot} {hour}{10 + 4 * n} {number(n + 1)} UT0LB{'ABCDEF'[n]} {number(n * 5 % 7 + 9)}"
        for n, spot in enumerate(spots * 3)
    ]
    people = list(PEOPLE.values())[: 1 + team]
    name = ", ".join(person[0] for person in people)
    return rules, cabrillo(rules, call, qsos, category, NAME=name, OPERATORS=[", ".join(it) for it in people])


CLEAN = [
    hf("kuban-2019", "R6AAA", "SOAB-MIX", "59 {:03}", ["3520 CW", "1850 PH"]),
    hf("kuban-2019", "R6AAA", "SO-80-CW", "59 {:03}", ["3520 CW"]),
    hf("kuban-2019", "R6AAA", "MOAB", "59 {:03}", ["3520 CW"], team=True),
    hf("first-flight-2021", "R3LAA", "A-MIX", "59 {:03}", ["3520 CW", "7100 PH"]),
    hf("first-flight-2021", "R9CAA", "B-CW", "59 {:03}", ["3520 CW"]),
    hf("first-flight-2021", "R3LAA", "D-MIX", "59 {:03}", ["3520 CW"], team=True),
    hf("cherkasy-2018", "UR0CAA", "A", "59 CH05", ["3520 CW"]),
    hf("cherkasy-2018", "UT0LAA", "D", "59 {:03}", ["3520 CW"], team=True),
    hf("belarus-2021", "EW1AAA", "SO-MIX", "{:03} FR", ["3560 CW", "3650 PH"]),
    hf("belarus-2021", "EW1AAA", "SO-SSB", "{:03} FR", ["3650 PH"]),
    (
        contest("south-russia-2016"),
        edi("R6AAA", "LN05IK", 144, ["2205 R6BBB 001 001 KN95MA"], "SOSB-144-SSB", RName="Юнов Иван Ильич, 05.03.2003"),
    ),
]
# The category of another country, of the other exchange, or of a mode that was not worked.
MISTAKEN = {"A-MIX": "B-MIX", "B-CW": "C-CW", "A": "B", "D": "C", "SO-80-CW": "SO-160-SSB", "SO-SSB": "SO-CW"}
MISTAKEN["SOSB-144-SSB"] = "SOSB-432-CW"


def spoil(line, chance):
    """A header line as an entrant might get it wrong; None if it is left out."""
    tag, mark, value = re.fullmatch(r"([\w-]+)(: |=)(.*)", line).groups()
    if tag in ("CATEGORY-OPERATOR", "PSect"):
        values = ["", "Лучшая", MISTAKEN.get(value, "G")]
    elif tag == "OPERATORS":
        parts = value.split(", ")
        fewer = [", ".join(parts[:place] + parts[place + 1 :]) for place in range(1, 5)]
        values = [
            *fewer,
            ", ".join([IN_LATIN[parts[0]], *parts[1:]]),
            value.replace(parts[0], parts[0].rsplit(" ", 1)[0]),
        ]
    else:
        values = [None, "", "Tikhaya 5, Primersk" if tag == "ADDRESS" else "Primer", re.sub("[А-яЁё]", "?", value)]
    spoilt = chance.choice(values)
    return None if spoilt is None else tag + mark + spoilt


def filled_in(advice, written):
    """The advised line, with the entrant's own details for the words that stand in for them."""
    both = advice + written
    name, year, rank, call, licence = PEOPLE["Гаев" if re.search("Гаев|Gaev|R6AQB", both) else "Юнов"]
    details = {
        "Фамилия Имя Отчество": name,
        "год рождения": year,
        "ДД.ММ.ГГГГ": f"05.03.{year}",
        "цифра: 1 — .*": "3",
        ", разряд": f", {rank}",
        "позывной": call,
        "категория": licence,
        "улица, дом.*": "ул. Тихая 5, Примерск",
        "ваш район.*": "Примерский район",
        "ваш трансивер": "Трансивер",
        "KR##": "KR01",
    }
    for placeholder, detail in details.items():
        advice = re.sub(placeholder, detail, advice)
    return advice


def follow(lines, findings):
    mended, added = list(lines), []
    for finding in findings:
        advice = wording("ru").fix(finding)
        if advice and finding.line:
            mended[finding.line - 1] = filled_in(advice, finding.text)
        elif advice:
            added.append(filled_in(advice, ""))
    return [mended[0], *dict.fromkeys(added), *mended[1:]]


def result(rules, outcome):
    entry = outcome.entry
    return outcome.decision, entry.category, Scorer(rules).claimed(entry).score.total


@pytest.mark.parametrize(("rules", "clean"), CLEAN, ids=[f"{it.id}-{n}" for n, (it, _) in enumerate(CLEAN)])
def test_following_the_advice_mends_the_header(rules, clean):
    wanted = examined(rules, clean)
    assert (wanted.decision, codes(wanted, "warning")) == ("accepted", [])
    tags = ("CATEGORY-OPERATOR", "LOCATION", "CLUB", "NAME", "ADDRESS", "OPERATORS", "PSect", "RName", "RAdr1", "STXEq")
    advised = 0
    for seed in range(40):
        chance, lines = random.Random(seed), clean.splitlines()
        for place in chance.sample([n for n, line in enumerate(lines) if line.startswith(tags)], chance.randint(1, 3)):
            lines[place] = spoil(lines[place], chance)
        lines = [line for line in lines if line is not None]
        findings = examined(rules, "\n".join(lines)).findings
        advised += any(wording("ru").fix(finding) for finding in findings)
        mended = "\n".join(follow(lines, findings))
        outcome = examined(rules, mended)
        assert [it.code for it in outcome.findings if wording("ru").fix(it)] == [], (seed, lines, mended)
        assert result(rules, outcome) == result(rules, wanted), (seed, lines, mended)
    assert advised >= 10

"""A log that would lose most of its QSOs is never accepted quietly."""

import pytest

from robot.reports.receipts import receipt
from robot.wording import wording
from tests.builders import codes
from tests.intake.logs import BELARUS, CHERKASY, KUBAN, SOUTH, short


@pytest.mark.parametrize(
    ("sample", "text", "code"),
    [
        (KUBAN, KUBAN.text("{call} {rst} {m}"), "no-sent-numbers"),
        (KUBAN, KUBAN.text("{rst} {call} {rst} {m}"), "no-sent-numbers"),
        (KUBAN, KUBAN.text("{rst} --- {call} {rst} {m}"), "no-sent-numbers"),
        (KUBAN, KUBAN.text("{rst} 000 {call} {rst} {m}"), "no-sent-numbers"),
        (KUBAN, KUBAN.text("{rst} 0 {call} {rst} {m}"), "no-sent-numbers"),
        (KUBAN, KUBAN.text("{rst} KR12 {call} {rst} {m}"), "no-sent-numbers"),
        (KUBAN, KUBAN.adif(SRX="{m}"), "no-sent-numbers"),
        (CHERKASY, CHERKASY.text("{rst} {call} {rst} {either}"), "no-sent-numbers"),
        (BELARUS, BELARUS.text("FR {call} {m} {code}"), "no-sent-numbers"),
        (BELARUS, BELARUS.text("{call} {rst} {m} {code}"), "no-sent-numbers"),
        (BELARUS, BELARUS.text("{rst} FR {call} {rst} {m} {code}"), "no-sent-numbers"),
        (KUBAN, KUBAN.text("{rst} 001 {call} {rst} {m}"), "sent-serial-stuck"),
        (KUBAN, KUBAN.text("{rst} {n} {call} {rst} 000"), "received-serial-stuck"),
        (KUBAN, KUBAN.text("{rst} {n} {call} {rst} {rst}"), "received-serial-stuck"),
        (KUBAN, KUBAN.text("{rst} {n} {call} {rst} {n}"), "received-as-sent"),
        (KUBAN, KUBAN.text("{rst} {n} {call} {rst}"), "most-qsos-lost"),
        (KUBAN, KUBAN.text("{rst} {m} {call} {rst} {n}"), "columns-swapped"),
        (KUBAN, KUBAN.text().replace("3530", "7020"), "most-qsos-lost"),
        (KUBAN, KUBAN.text().replace(" CW ", " RY "), "most-qsos-lost"),
        (KUBAN, KUBAN.adif(STX="{n}", SRX="{m}", TIME_ON="1600"), "one-minute"),
        (BELARUS, BELARUS.text().replace("3555", "3790"), "most-qsos-lost"),
        (SOUTH, SOUTH.text().replace("LN05IK", "LN05"), "short-locator"),
        (SOUTH, SOUTH.text().replace("LN05IK", "LN05I"), "most-qsos-lost"),
        (SOUTH, SOUTH.text("{rst} {n} LN05IK {call} {rst} {m} {code:.4}"), "short-locators-received"),
        (SOUTH, SOUTH.text("{rst} {n} LN05IK {call} {rst} {m} LN05IK"), "received-as-sent"),
        (SOUTH, SOUTH.text().replace("144 MHz", "14 MHz"), "file-band"),
        (SOUTH, SOUTH.text().replace("144 MHz", "144 и 432"), "most-qsos-lost"),
    ],
    ids=short,
)
def test_the_cause_is_named_and_the_judges_are_told(sample, text, code):
    outcome = sample.examined(text, f"{sample.call}.cbr")
    (finding,) = (it for it in outcome.findings if it.code == code)
    assert finding.for_judges
    assert finding.severity == ("error" if code == "no-sent-numbers" else "warning")
    for words in map(wording, ("ru", "uk", "en")):
        assert words.finding(finding, sample.rules)[:30] in " ".join(
            receipt(words, sample.rules, outcome).text().split()
        )


def test_no_sent_numbers_is_a_breach_as_the_rules_define_it():
    assert KUBAN.examined(KUBAN.text("{call} {rst} {m}")).decision == KUBAN.rules.log.breach
    assert BELARUS.examined(BELARUS.text("FR {call} {m} {code}")).decision == BELARUS.rules.log.breach


def test_a_few_lines_without_a_number_are_no_breach():
    outcome = KUBAN.examined(KUBAN.text().replace("599 001", "599").replace("599 002", "599"))
    assert (outcome.decision, codes(outcome)) == ("accepted", ["sent-exchange"] * 2)


def test_a_district_left_out_is_no_breach():
    assert "no-sent-numbers" not in codes(BELARUS.examined(BELARUS.text("{n} {call} {m} {code}")))

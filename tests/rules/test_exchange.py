import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robot.rules.exchange import reader_for
from tests.builders import SHIPPED_IDS, contest

WORDS = ["59", "599", "5NN", "001", "TTA", "59001", "FR", "001FR", "CH05", "CH-5", "CH", "-", "1/2", "LN05IK"]


@pytest.mark.parametrize(
    ("contest_id", "voice", "text", "values"),
    [
        ("kuban-2019", False, "599033", ("59", "33")),
        ("kuban-2019", True, "59042", ("59", "42")),
        ("kuban-2019", True, "599001", ("59", "1")),
        ("kuban-2019", True, "591001", ("59", "1001")),
        ("kuban-2019", False, "599-119", ("59", "119")),
        ("kuban-2019", False, "5NN 001 DUPE", ("59", "1")),
        ("kuban-2019", False, "001", ("", "1")),
        ("kuban-2019", False, "599 O62", ("59", "O62")),
        ("cherkasy-2018", False, "5NN T7A", ("59", "71")),
        ("cherkasy-2018", False, "599CH05", ("59", "CH05")),
        ("cherkasy-2018", True, "59 CH - 5", ("59", "CH05")),
        ("belarus-2021", True, "59 FR", ("", "59", "FR")),
        ("belarus-2021", True, "59 59FR", ("", "59", "FR")),
        ("belarus-2021", True, "59001 FR", ("", "1", "FR")),
        ("belarus-2021", False, "599001FR", ("", "1", "FR")),
        ("belarus-2021", False, "599 FR 0012", ("", "12", "FR")),
        ("belarus-2021", False, "FR 0012", ("", "12", "FR")),
        ("south-russia-2016", False, "599001 LN05IK", ("59", "1", "LN05IK")),
        ("south-russia-2016", False, "599 LN05IK", ("59", "", "LN05IK")),
    ],
)
def test_exchanges_as_they_are_written(contest_id, voice, text, values):
    assert reader_for(contest(contest_id)).read(text, voice) == values


@pytest.mark.parametrize("contest_id", SHIPPED_IDS)
@settings(max_examples=300)
@given(st.lists(st.sampled_from(WORDS), max_size=4), st.booleans())
def test_the_quick_reading_of_an_exchange_equals_the_careful_one(contest_id, words, voice):
    reader, text = reader_for(contest(contest_id)), " ".join(words)
    assert reader.read(text, voice) == reader.read_carefully(text, voice)

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from robot.errors import ConfigError
from robot.rules.consistency import settle
from robot.rules.exchange import reader_for
from robot.rules.schema import Field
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
        ("kuban-2019", False, "599 O62", ("59", "62")),
        ("kuban-2019", False, "599 O6X", ("59", "O6X")),
        ("cherkasy-2018", False, "5NN T7A", ("59", "71")),
        ("cherkasy-2018", False, "599CH05", ("59", "CH05")),
        ("cherkasy-2018", True, "59 CH - 5", ("59", "CH05")),
        ("belarus-2021", True, "59 00X FR", ("", "00X", "FR")),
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


@pytest.mark.parametrize(
    ("field", "mistake"),
    [
        (Field("code", pattern="[0-9"), "fields.own.pattern: not a regular expression"),
        (Field("locator", pattern="K.*"), "fields.own.pattern: a field of the kind `locator`"),
        (Field("number", glued=True), "fields.own.glued: the field before it needs"),
    ],
)
def test_a_field_that_cannot_be_read_is_refused(field, mistake):
    with pytest.raises(ConfigError, match=mistake):
        settle(replace(contest("kuban-2019"), exchange=("serial", "own"), fields={"own": field}), "test")

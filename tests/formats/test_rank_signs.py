"""A rank's pattern is tried only on phrases with its sign, so the sign must miss none that the pattern takes."""

import re

import pytest
from hypothesis import given, settings, strategies

from robot.formats.people import ranks
from robot.radio.calls import fold

SIGNED = [
    pytest.param(patterns[name], signs[name], id=f"{kind} {name}")
    for kind, patterns, signs in (
        ("rank", ranks._RANK_PATTERNS, ranks._RANK_SIGNS),
        ("licence", ranks._LICENCE_PATTERNS, ranks._LICENCE_SIGNS),
    )
    for name in patterns
    if name in signs
]


@pytest.mark.parametrize(("pattern", "sign"), SIGNED)
@settings(derandomize=True, max_examples=30, deadline=None)
@given(data=strategies.data())
def test_every_phrase_of_a_pattern_has_its_sign(pattern, sign, data):
    assert re.search(fold(sign), data.draw(strategies.from_regex(fold(pattern), fullmatch=True)))


@pytest.mark.parametrize("name", ranks._RANK_PATTERNS)
def test_a_ranks_own_name_is_what_the_patterns_would_make_of_it(name):
    by_patterns = ranks._namer(ranks._RANK_PATTERNS, {})
    assert ranks.rank_named(name) == by_patterns[ranks.LETTERS[name]] == name

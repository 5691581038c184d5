"""The short keys of a points case, as the condition that they stand for."""

from robot.rules.language.conditions import AllOf, Condition, Has, Same, parts_of, read_condition
from robot.rules.language.values import Values, word, word_or_pattern
from robot.rules.language.vocabulary import Ref, Vocabulary
from robot.rules.schema import PointsCase


def condition_of(case: PointsCase, vocabulary: Vocabulary) -> AllOf:
    listed = {
        Ref("", "qso", "band"): case.bands,
        Ref("", "qso", "mode"): case.modes,
        Ref("their", "call", "country"): case.countries,
        Ref("their", "call", "continent"): case.continents,
    }
    parts: list[Condition] = [Has(ref, Values(tuple(map(word, names)))) for ref, names in listed.items() if names]
    for name, shape in case.received.items():
        field = Ref("their", "field", name)
        parts.append(Has(field, Values((word_or_pattern(shape),), several=vocabulary.holds_several(field))))
    if case.same:
        theirs = vocabulary.trait(case.same, "their")
        parts.append(Same(theirs, theirs._replace(side="my", unmarked=theirs.kind == "call")))
    return AllOf((*parts, *parts_of(read_condition(case.when, vocabulary, "qso"))))

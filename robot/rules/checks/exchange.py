"""The fields of the exchange."""

from msgspec.structs import replace

from robot.radio.calls import plain_code
from robot.rules.checks.base import Review
from robot.rules.language.conditions import read_condition, refs_in
from robot.rules.language.stations import cases_of
from robot.rules.language.vocabulary import Ref, Vocabulary
from robot.rules.schema import Contest, Field, Names
from robot.rules.shapes import is_valid

_BUILT_IN_FIELDS = {
    "report": Field("report"),
    "serial": Field("serial"),
    "zone": Field("number"),
    "locator": Field("locator"),
}


def settle_exchange(review: Review) -> Contest:
    contest = review.contest
    fields = {name: _field(review, name, field) for name, field in (_BUILT_IN_FIELDS | contest.fields).items()}
    review.known("exchange", contest.exchange, fields, "a field; define it under [fields]")
    exchange = tuple(name for name in contest.exchange if name in fields)
    _check_glued_fields(review, exchange, fields)
    return replace(contest, exchange=exchange, fields=fields)


def _field(review: Review, name: str, field: Field) -> Field:
    by_country: dict[str, Names] = {}
    for written, codes in field.values_by_country.items():
        for country in review.countries(f"fields.{name}.values_by_country", [written]):
            by_country[country] = (*by_country.get(country, ()), *map(plain_code, codes))
    review.quick_expression(f"fields.{name}.pattern", field.pattern)
    if field.pattern and field.kind in ("report", "locator", "call"):
        review.mistake(f"fields.{name}.pattern", f"a field of the kind `{field.kind}` has a form of its own")
    if field.several and field.kind != "code":
        review.mistake(f"fields.{name}.several", 'only a code can hold several values. Write kind = "code"')
    for key in ("optional", "when", "several", "repeats_received"):
        if field.ignored and getattr(field, key):
            cause = "an `ignored` field is never compared or counted. Take out either that key or this one"
            review.mistake(f"fields.{name}.{key}", cause)
    values = tuple(map(plain_code, field.values))
    field = replace(field, shape=plain_code(field.shape), values=values, values_by_country=by_country)
    return replace(field, aliases=_aliases(review, f"fields.{name}.aliases", field))


def _aliases(review: Review, key: str, field: Field) -> dict[str, Names]:
    if field.aliases and field.kind in ("report", "locator", "call"):
        review.mistake(key, f"a field of the kind `{field.kind}` has a form of its own")
        return {}
    aliases: dict[str, Names] = {}
    spellings: list[str] = []
    for written, others in field.aliases.items():
        value = plain_code(written)
        aliases[value] = tuple(map(plain_code, others))
        spellings += [value, *aliases[value]]
        if not value or not is_valid(field, value):
            review.mistake(key, f"`{written}` is not a value of this field. Write the value, then its other spellings")
    for spelling in spellings:
        if spellings.count(spelling) > 1:
            review.mistake(key, f"`{spelling}` is given twice: keep one")
    return aliases


def _check_glued_fields(review: Review, exchange: Names, fields: dict[str, Field]) -> None:
    before: Field | None = None
    for name in exchange:
        has_end = before and (before.kind == "report" or before.shape or before.pattern or before.values)
        if fields[name].glued and not has_end:
            cause = "the field before it needs a `shape`, a `pattern` or `values`, to tell where that one ends"
            review.mistake(f"fields.{name}.glued", cause)
        before = fields[name]


def check_senders(review: Review) -> None:
    """The keys of a field that name traits, once those are settled."""
    vocabulary = review.vocabulary
    for name, field in review.contest.fields.items():
        key = f"fields.{name}"
        condition = review.condition(f"{key}.when", field.when, "station")
        for ref in refs_in(condition) if condition else ():
            if not _is_of_call(ref, vocabulary):
                cause = f"who sends a field must be told by the call alone, and `{ref.name}` is not"
                review.mistake(
                    f"{key}.when", f"{cause}. Ask for a country, an oblast or a list, or write optional = true"
                )
        if field.repeats_received:
            with review.at(f"{key}.repeats_received"):
                ref = vocabulary.trait(field.repeats_received.removeprefix("their."), "their")
                if ref.kind in ("header", "category"):
                    cause = f'name a field of the exchange, as in "{name}", or a part of the call, as in "call-letters"'
                    review.mistake(f"{key}.repeats_received", cause)


def _is_of_call(ref: Ref, vocabulary: Vocabulary) -> bool:
    waiting, seen = [ref], set()
    while waiting:
        ref = waiting.pop()
        if ref.kind not in ("call", "list", "defined"):
            return False
        if ref.kind == "defined" and ref.name not in seen:
            seen.add(ref.name)
            for case in cases_of(vocabulary.contest, ref.name):
                waiting += refs_in(read_condition(case.when, vocabulary, "station", ref.name))
                waiting += vocabulary.sources(ref.name, case)
    return True

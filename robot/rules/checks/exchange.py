"""The fields of the exchange."""

from msgspec.structs import replace

from robot.radio.calls import plain_code
from robot.rules.checks.base import Review
from robot.rules.schema import Contest, Field, Names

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
    review.regular_expression(f"fields.{name}.pattern", field.pattern)
    if field.pattern and field.kind in ("report", "locator", "call"):
        review.mistake(f"fields.{name}.pattern", f"a field of the kind `{field.kind}` has a form of its own")
    values = tuple(map(plain_code, field.values))
    return replace(field, shape=plain_code(field.shape), values=values, values_by_country=by_country)


def _check_glued_fields(review: Review, exchange: Names, fields: dict[str, Field]) -> None:
    before: Field | None = None
    for name in exchange:
        has_end = before and (before.kind == "report" or before.shape or before.pattern or before.values)
        if fields[name].glued and not has_end:
            cause = "the field before it needs a `shape`, a `pattern` or `values`, to tell where that one ends"
            review.mistake(f"fields.{name}.glued", cause)
        before = fields[name]

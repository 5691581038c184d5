"""The names that conditions and formulas may use, and what each refers to."""

import re
from collections.abc import Collection
from typing import Literal, NamedTuple

from robot.radio.bands import band_named
from robot.radio.countries import CONTINENTS
from robot.radio.modes import mode_named
from robot.radio.oblasts import DISTRICTS, oblasts
from robot.rules.schema import Contest, TraitCase
from robot.rules.terms import CALL_TRAITS, countries
from robot.rules.toml_file import suggestion

# What a rule is about: a QSO, which has two sides, or one station.
About = Literal["qso", "station"]
Side = Literal["my", "their", ""]
Kind = Literal["call", "place", "category", "field", "header", "defined", "list", "qso", "count"]

OF_CALL = (*CALL_TRAITS, "call", "suffix", "wae-country", "federal-district", "call-area", "call-letters")
OF_PLACE = ("locator", "square", "locator-field", "latitude", "longitude")
OF_QSO = ("band", "mode", "tour", "period", "hour", "khz", "km")
_WORDS_ONLY = (
    *("band", "mode", "category", "station", "call", "suffix", "prefix", "call-letters", "country", "wae-country"),
    *("continent", "oblast", "federal-district", "locator", "square", "locator-field", "period"),
)
_HEADERS_NAMED_LIKE_TRAITS = ("CATEGORY", "CLUB", "LOCATION", "LOCATOR", "NAME", "OPERATORS")
_KIND_OF_REGION = re.compile(r"\b(?:обл\w*|край|респ\w*|автономн\w+|округ)\b")
_OTHER_SPELLINGS = {"bands": "band", "modes": "mode", "countries": "country", "continents": "continent"}


class RuleError(ValueError):
    """A mistake in a condition, formula or table, worded for whoever wrote it."""


class Ref(NamedTuple):
    """A name whose meaning is settled."""

    side: Side
    kind: Kind
    name: str
    unmarked: bool = False  # of the entrant's call without /P and such marks, as the key `same` takes it


def find_name(written: str, names: Collection[str]) -> str | None:
    """A hyphen and an underscore are one and the same."""
    if written in names:
        return written
    return next((name for name in names if name.replace("_", "-") == written.replace("_", "-")), None)


def cases_of(contest: Contest, name: str) -> tuple[TraitCase, ...]:
    cases = contest.traits[name]
    return (cases,) if isinstance(cases, TraitCase) else cases


def country_hint(word: str, names: Collection[str]) -> str:
    if re.search("[а-яіїєґ]{3}", word.lower()):
        return "Write it in English, as in `Poland` or `Russia`."
    return suggestion(word, names)


def _oblast_hint(word: str) -> str:
    stem = max(re.findall(r"\w+", _KIND_OF_REGION.sub("", word.lower())), key=len, default="")[:5]
    named = [f"`{it.code}` for {it.name}" for it in oblasts().values() if len(stem) > 2 and stem in it.name.lower()]
    if named:
        return f"Write its code: {', '.join(named)}."
    return "Write a Russian oblast's two-letter code; `contest-robot rules keys` lists them at its end."


class Vocabulary:
    def __init__(self, contest: Contest) -> None:
        self.contest = contest
        self.used: set[str] = set()  # the built-in names that were asked for
        self._several: dict[str, bool] = {}
        fields = [name for name in contest.exchange if name in contest.fields and not contest.fields[name].ignored]
        # The contest's own names come first, so that they hide the built-in ones.
        self._kinds: list[tuple[Kind, Collection[str]]] = [
            ("defined", contest.traits),
            ("field", fields),
            ("call", OF_CALL),
            ("place", OF_PLACE),
            ("category", ("category",)),
            ("list", contest.lists),
        ]

    def name(self, written: str, about: About) -> Ref:
        """As in `their.country` or `band`. Where there is one station only, `my.` may be left out."""
        side, dot, rest = written.partition(".")
        if dot and side == "my":
            return self.trait(rest, "my")
        if dot and side == "their":
            if about == "station":
                raise RuleError(f"`{written}`: this rule is about one station, so there is no `their` here")
            return self.trait(rest, "their")
        if dot:
            raise RuleError(f"`{written}`: a trait begins with `my.` or `their.`, as in `their.{rest}`")
        plain = _OTHER_SPELLINGS.get(written, written)
        if about == "station":
            if plain in OF_QSO and not self._trait(plain, "my"):
                raise RuleError(f"`{written}` belongs to a QSO, and this rule is about a station")
            return self.trait(written, "my")
        if plain in OF_QSO:
            self.used.add(plain)
            return Ref("", "qso", plain)
        if self._trait(written, "their"):
            raise RuleError(f"say whose `{written}` it is: `my.{written}` or `their.{written}`")
        choices = [*OF_QSO, *(f"{side}.{name}" for side in ("their", "my") for name in self._names())]
        raise RuleError(f"`{written}` is not known here. {suggestion(written, choices)}")

    def trait(self, written: str, side: Side, defining: str = "") -> Ref:
        """`defining` is the trait whose definition asks: it sees only those that stand above it."""
        ref = self._trait(written, side, defining)
        if ref is None:
            hint = suggestion(written, self._names())
            raise RuleError(f"`{written}` is not a trait, a field of the exchange or a header in capitals. {hint}")
        if ref.kind in ("call", "place"):
            self.used.add(ref.name)
        return ref

    def sources(self, name: str, case: TraitCase) -> list[Ref]:
        """What one case of the contest's own trait `name` is made from."""
        return [self.trait(source, "my", name) for source in case.sources]

    def holds_several(self, ref: Ref) -> bool:
        """Whether it is a field that may hold several values, or a trait that is made from one."""
        if ref.kind == "field":
            return self.contest.fields[ref.name].several
        if ref.kind != "defined" or ref.name not in self.contest.traits:
            return False
        if ref.name not in self._several:
            names = [source for case in cases_of(self.contest, ref.name) for source in case.sources]
            sources = [self._trait(name, "my", ref.name) for name in names]
            self._several[ref.name] = any(self.holds_several(source) for source in sources if source)
        return self._several[ref.name]

    def is_numeric(self, ref: Ref) -> bool:
        """Whether it can be a number at all."""
        if ref.kind == "field":
            return self.contest.fields[ref.name].kind not in ("locator", "call")
        return ref.kind in ("defined", "header", "count") or (ref.kind != "list" and ref.name not in _WORDS_ONLY)

    def meanings(self, ref: Ref, word: str) -> tuple[str, ...]:
        """The values that a word stands for. Where all values are known, any other is a mistake."""
        if ref.kind == "field" and self.contest.fields[ref.name].kind == "report":
            return (word[:2],)  # reports compare on R and S
        if ref.kind not in ("call", "qso", "category"):
            return (word,)
        if ref.name in ("country", "wae-country"):
            table = countries(self.contest)
            table = table.with_wae if ref.name == "wae-country" else table
            if names := table.named(word):
                return names
            raise RuleError(f"`{word}` is not a country's name in cty.csv. {country_hint(word, table.spellings)}")
        if ref.name == "suffix":
            return (word.strip("/"),)
        if ref.name in ("call", "station") and word.startswith("/"):
            raise RuleError(f'`{word}` is not a whole call. Ask for the trait `suffix`, with the value "{word[1:]}"')
        if ref.name == "oblast" and word.upper() not in oblasts():
            raise RuleError(f"`{word}` is no oblast here. {_oblast_hint(word)}")
        known = self._all_values(ref.name)
        spelled = {"band": band_named(word), "mode": mode_named(word)}.get(ref.name) or word
        if known is None or spelled in known:
            return (spelled,)
        if alike := [name for name in known if name.upper() == spelled.upper()]:
            return (alike[0],)
        raise RuleError(f"`{word}` is no {ref.name} here. {suggestion(word, known)}")

    def _all_values(self, name: str) -> Collection[str] | None:
        if name == "oblast":
            return oblasts()
        contest = self.contest
        known: dict[str, Collection[str]] = {
            "band": contest.bands,
            "mode": contest.modes,
            "period": contest.periods,
            "category": contest.categories or ("ALL",),
            "continent": CONTINENTS,
            "federal-district": DISTRICTS,
        }
        return known.get(name)

    def _names(self) -> list[str]:
        return [name for _, names in self._kinds for name in names]

    def _trait(self, written: str, side: Side, defining: str = "") -> Ref | None:
        for kind, names in self._kinds:
            if kind == "defined" and defining:
                names = list(names)[: list(names).index(defining)]
            if name := find_name(written, names) or find_name(_OTHER_SPELLINGS.get(written, written), names):
                return Ref(side, kind, name)
        if written.isupper() and written.isascii():
            if self._trait(written.lower(), side, defining) and written not in _HEADERS_NAMED_LIKE_TRAITS:
                raise RuleError(f"capitals mean a header of the log. For the trait, write `{written.lower()}`")
            return Ref(side, "header", written.replace("_", "-"))
        return None

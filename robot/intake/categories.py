"""Which category a log declares."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from msgspec import Struct

from robot.formats.model import Header, Log
from robot.intake.header.check_marks import check_files, scored_files
from robot.radio.bands import band_named
from robot.radio.calls import fold
from robot.radio.modes import mode_named
from robot.rules.exchange import reader_for
from robot.rules.schema import Category, Contest
from robot.rules.terms import CHECKLOG, has_shape, matches, modes_scored, open_to

_SYNONYMS = {"MIXED": "MIX", "PH": "SSB", "PHONE": "SSB", "160M": "160", "80M": "80", "145": "144", "HP": "HIGH"}
_SYNONYMS |= {"430": "432", "435": "432", "LP": "LOW", fold("СМЕСЬ"): "MIX"}
_SYNONYMS |= {fold(word): "MIX" for word in ("СМЕШАННЫЙ", "ЗМІШАНИЙ", "МИКС")}
_SYNONYMS |= {fold("ТЕЛЕГРАФ"): "CW", fold("ТЛГ"): "CW", fold("ТЕЛЕФОН"): "SSB", fold("ТЛФ"): "SSB"}
_OPERATOR_WORDS = {
    "listener": re.compile(fold("SWL|НАБЛЮДАТЕЛ.*|СПОСТЕРІГАЧ.*|НАЗІРАЛЬНІК.*")),
    "single": re.compile(fold("SINGLE(?:OP)?|SO(?:[ASM]B)?|ОДИН|АДЗІН|[ИІ]НД[ИЫ]В[ИІ]Д.*")),
    "multi": re.compile(fold("MULTI(?:OP)?|MO(?:[ASM]B|ST)?|НЕСКОЛЬКО|КІЛЬКА|К[ОА]ЛЛ?ЕКТ[ИЫ].*")),
}
_LABEL = re.compile(
    fold(
        "(?:П[ОІ]Д)?ГРУПП?[АЫЕІ]|КЛАСС?Е?|КЛ|КАТ|ГР|КАТ[ЕЭ]ГОР[ИІЫ][ЯИЇ]|ЗАЧЕТНАЯ|ЗАЛІКОВА|CLASS|CATEGORY|CAT|(?:SUB)?GROUP"
    )
)
_STEM = 3  # letters, so that ABS, Absolut and Абсолютный are one word
_DECLARING_TAGS = ("CATEGORY-OPERATOR", "CATEGORY", "PSECT")


class Declared(Struct, frozen=True):
    name: str  # empty unless the headers mean exactly one category
    by_name: bool = False
    likeliest: str = ""  # what the QSOs suggest, where `name` is empty
    by_qsos: bool = False  # the rules let the QSOs settle what the headers leave open


def _words(text: str) -> list[str]:
    words = re.findall(r"[^\W\d_]{2,}|\d+M\b|\d+|[^\W\d_]", fold(text))
    telling = [word for word in words if not _LABEL.fullmatch(word)]
    return [_SYNONYMS.get(word, word) for word in telling or words]


def is_marked_for_checking(log: Log) -> bool:
    return bool(check_files([log]))


def declaring_header(log: Log) -> Header | None:
    headers = [header for tag in _DECLARING_TAGS if (header := log.header(tag))]
    return next((header for header in headers if header.value), headers[0] if headers else None)


def declared_category(logs: Sequence[Log], contest: Contest) -> Declared:
    """The category of the first file that is not a check band."""
    scored = scored_files(logs)
    if not scored:
        return Declared(next((name for name, it in contest.categories.items() if it.checklog), CHECKLOG), by_name=True)
    log = next((log for log in scored if log.category), scored[0])
    for text in (log.category, log.value("CATEGORY")):
        for name, category in contest.categories.items():
            if text and "".join(_words(text)) in ("".join(_words(alias)) for alias in (name, *category.aliases)):
                return Declared(name, by_name=True)
    entered = {name: category for name, category in contest.categories.items() if not category.checklog}
    if len(entered) == 1:
        return Declared(next(iter(entered)), by_name=True)
    pool = _named_in_part(log, entered) or _by_operators(log, entered)
    if contest.log.category_from_qsos and (standing := _in_named_standing(log, pool or entered, contest)):
        return Declared(likeliest_category(scored, standing, contest), by_qsos=True)
    fitting = _by_standard_headers(log, scored, pool, contest)
    if len(fitting) == 1:
        return Declared(next(iter(fitting)))
    likeliest = likeliest_category(scored, fitting or pool or entered, contest)
    if contest.log.category_from_qsos and fitting:
        return Declared(likeliest, by_qsos=True)
    return Declared("", likeliest=likeliest)


def _in_named_standing(log: Log, categories: dict[str, Category], contest: Contest) -> dict[str, Category]:
    """The categories of a standing that the log names in place of a category."""
    stated = " ".join(header.value for header in log.headers if header.tag.startswith(_DECLARING_TAGS))
    stems = {word[:_STEM] for word in _words(stated)}
    for name, standing in contest.standings.items():
        titles = [standing.title] if isinstance(standing.title, str) else standing.title.values()
        if any(word[:_STEM] in stems for title in (name, *titles) for word in _words(title)[:1]):
            return {key: it for key, it in categories.items() if matches(key, standing.categories)}
    return {}


def _named_in_part(log: Log, categories: dict[str, Category]) -> dict[str, Category]:
    """`SOAB` names SOAB-CW and its kin; `B - Single operator` names B."""
    words = _words(log.category)
    if not words or words == ["SO"]:
        return {}
    kin = {name: it for name, it in categories.items() if set(words) <= set(_words(name)) and words[0] in name}
    return kin or {name: it for name, it in categories.items() if words[: len(_words(name))] == _words(name)}


def _by_operators(log: Log, categories: dict[str, Category]) -> dict[str, Category]:
    words = _words(" ".join([log.category, log.value("CATEGORY"), log.value("CATEGORY-TRANSMITTER")]))
    kinds = [kind for word in words for kind, pattern in _OPERATOR_WORDS.items() if pattern.fullmatch(word)]
    if "listener" in kinds:
        return {name: it for name, it in categories.items() if it.operators == "listener"}
    # In MULTI-SINGLE and SINGLE-OP MULTI-BAND, only the first word is about operators.
    return {name: it for name, it in categories.items() if it.operators in (*kinds[:1], "any")}


def _by_standard_headers(
    log: Log, files: Sequence[Log], pool: dict[str, Category], contest: Contest
) -> dict[str, Category]:
    general = _words(f"{log.category} {log.value('CATEGORY')}")
    band_words = _words(log.value("CATEGORY-BAND")) or [word for word in general if word == "ALL" or word[0].isdigit()]
    bands = set(contest.bands) if "ALL" in band_words else {*filter(None, map(band_named, band_words))}
    mode_words = _words(log.value("CATEGORY-MODE")) or [word for word in general if word != "ALL"]
    modes = {*filter(None, map(mode_named, mode_words))}
    mixed = len(modes) > 1 or bool({"MIX", "ALL"} & set(mode_words))
    power = {"HIGH", "LOW", "QRP"} & {*_words(log.value("CATEGORY-POWER")), *general}
    bands = bands or {file.band for file in files if file.band}

    def narrowed(stated: object, trait: Callable[[Category], object], fits: Callable[[Category], bool]) -> None:
        """A header decides only among categories that differ in what it states."""
        nonlocal pool
        if stated and len({trait(category) for category in pool.values()}) > 1:
            pool = {name: category for name, category in pool.items() if fits(category)}

    narrowed(bands, lambda it: it.bands, lambda it: set(it.bands) == bands)
    narrowed(modes or mixed, lambda it: it.modes, lambda it: len(it.modes) > 1 if mixed else set(it.modes) == modes)
    narrowed(power, lambda it: it.power, lambda it: not it.power or bool(power & set(it.power)))
    narrowed(log.call, lambda it: (it.countries, it.except_countries), lambda it: open_to(contest, it, log.call))
    return pool


def values_exchanged(logs: Sequence[Log], contest: Contest) -> tuple[list[str], list[str]]:
    """What each line sent, and what it received, in the field that may hold a serial or a code."""
    reader = reader_for(contest)
    index = reader.position("serial-or-code")
    if index is None:
        return [], []
    qsos = [qso for log in logs for qso in log.qsos]
    sent = [reader.in_mode(qso.mode)[qso.sent][index] for qso in qsos]
    return sent, [reader.in_mode(qso.mode)[qso.received][index] for qso in qsos]


def kind_of_value(value: str, contest: Contest) -> str:
    """`serial` or `code`; empty for what is neither."""
    if value.isdigit():
        return "serial"
    shapes = [field.shape for field in contest.fields.values() if field.kind == "serial-or-code"]
    return "code" if value and any(not shape or has_shape(value, shape) for shape in shapes) else ""


def kind_sent(logs: Sequence[Log], contest: Contest) -> str:
    """Whether most lines send a `serial` or a `code` in the field that may hold either; else empty."""
    sent, _ = values_exchanged(logs, contest)
    kinds = Counter(kind_of_value(value, contest) for value in sent if value)
    return kinds.most_common(1)[0][0] if kinds else ""


def _kind_of_station(log: Log) -> str:
    heard = {qso.own for qso in log.qsos}
    if len(heard) > 2 and log.call not in heard:
        return "listener"
    return "multi" if sum(not operator.coach for operator in log.operators) > 1 else "single"


def likeliest_category(logs: Sequence[Log], pool: dict[str, Category], contest: Contest) -> str:
    """The category that loses the fewest QSOs and fits the station; of those, the narrowest."""
    worked = Counter((qso.band, qso.mode) for log in logs for qso in log.qsos)
    operators = _kind_of_station(logs[0])
    sends = kind_sent(logs, contest)

    def misfit(name: str) -> tuple[int, ...]:
        category, modes = pool[name], modes_scored(pool[name].modes)
        return (
            category.operators not in (operators, "any"),
            bool(category.sends and sends and category.sends != sends),
            sum(count for (band, mode), count in worked.items() if band not in category.bands or mode not in modes),
            not open_to(contest, category, logs[0].call),
            len(category.bands) * len(category.modes),
        )

    return min(pool, key=misfit, default="")

"""Which category a log declares."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from msgspec import Struct

from robot.formats.model import Header, Log
from robot.intake.header.check_marks import check_files, scored_files
from robot.intake.header.narrowing import by_choice_of_bands, most_demanding
from robot.intake.header.papers import Applicant
from robot.memo import Memo
from robot.radio.bands import band_named
from robot.radio.calls import fold
from robot.radio.modes import mode_named
from robot.rules.entries import may_enter_together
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
_STANDARD_OPERATORS = ("SINGLE-OP", "MULTI-OP")
_JOINING_WORDS = ("AND", fold("И"), fold("ТА"), fold("І"))
_MOST_WORDS = 40


class Declared(Struct, frozen=True):
    name: str  # empty unless the headers mean exactly one category
    by_name: bool = False
    likeliest: str = ""  # what the QSOs suggest, where `name` is empty
    by_qsos: bool = False  # the rules let the QSOs settle what the headers leave open
    further: tuple[str, ...] = ()  # the other categories that the log enters
    refused: tuple[str, ...] = ()  # those that it declares too, but may not enter beside these


def _words(text: str) -> list[str]:
    words = re.findall(r"[^\W\d_]{2,}|\d+M\b|\d+|[^\W\d_]", fold(text))
    telling = [word for word in words if not _LABEL.fullmatch(word)]
    return [_SYNONYMS.get(word, word) for word in telling or words]


_SPELLINGS = Memo[str, str](lambda text: "".join(_words(text)))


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
    entered = {name: category for name, category in contest.categories.items() if not category.checklog}
    if contest.entries.at_most > 1 and (several := _several(log, scored, entered, contest)):
        return several
    if log.category.upper() in _STANDARD_OPERATORS and any(it.when for it in entered.values()):
        # A category may be named MULTI-OP, and still yield to one that asks for two transmitters.
        fitting = _by_standard_headers(log, scored, _by_operators(log, entered), contest)
        if len(fitting) == 1 and next(iter(fitting.values())).when and not _named(log.value("CATEGORY"), contest):
            return Declared(next(iter(fitting)))
    for text in (log.category, log.value("CATEGORY")):
        if name := _named(text, contest):
            return Declared(name, by_name=True)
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


def _named(text: str, contest: Contest) -> str:
    """The category that has this name or alias, however it is spelt."""
    for name, category in contest.categories.items() if text else ():
        if _SPELLINGS[text] in (_SPELLINGS[alias] for alias in (name, *category.aliases)):
            return name
    return ""


def _several(log: Log, files: Sequence[Log], entered: dict[str, Category], contest: Contest) -> Declared | None:
    """None unless the log lists categories, or lists bands that each have one."""
    lists = (_names_listed(log.value(tag), contest) for tag in _DECLARING_TAGS)
    names = next((names for names in lists if len(names) > 1), [])
    by_name = bool(names)
    bands = declared_bands([log])
    if not names and len(bands) > 1:
        pool = _named_in_part(log, entered) or _by_operators(log, entered)
        if any(set(it.bands) == set(bands) or it.best_bands == len(bands) for it in pool.values()):
            return None
        on_each = [_by_standard_headers(log, files, pool, contest, {band}) for band in bands]
        if all(len(fitting) == 1 for fitting in on_each):
            names = list(dict.fromkeys(name for fitting in on_each for name in fitting))
    if len(names) < 2:
        return None
    taken: list[str] = []
    for name in names:
        if may_enter_together(contest, [*taken, name]):
            taken.append(name)
    refused = tuple(name for name in names if name not in taken)
    return Declared(taken[0], by_name, further=tuple(taken[1:]), refused=refused)


def _names_listed(text: str, contest: Contest) -> list[str]:
    """The categories of `SO-80, SO-20`, whatever parts them; none if any other word is there."""

    def plain(name: str) -> list[str]:
        return [re.sub(r"(?<=\d)M$", "", word) for word in _words(name)]

    known = {"".join(plain(alias)): name for name, it in contest.categories.items() for alias in (name, *it.aliases)}
    words, names = plain(text), []
    while 0 < len(words) <= _MOST_WORDS:
        size = next((size for size in range(len(words), 0, -1) if "".join(words[:size]) in known), 0)
        if size:
            names.append(known["".join(words[:size])])
        elif words[0] not in _JOINING_WORDS:
            return []
        words = words[size or 1 :]
    return list(dict.fromkeys(names))


def declared_bands(logs: Sequence[Log]) -> list[str]:
    """Those that CATEGORY-BAND lists, in its order."""
    words = [word for log in logs for word in _words(log.value("CATEGORY-BAND"))]
    return list(dict.fromkeys(filter(None, map(band_named, words))))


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
    log: Log, files: Sequence[Log], pool: dict[str, Category], contest: Contest, on_bands: set[str] | None = None
) -> dict[str, Category]:
    general = _words(f"{log.category} {log.value('CATEGORY')}")
    band_words = _words(log.value("CATEGORY-BAND")) or [word for word in general if word == "ALL" or word[0].isdigit()]
    bands = set(contest.bands) if "ALL" in band_words else {*filter(None, map(band_named, band_words))}
    mode_words = _words(log.value("CATEGORY-MODE")) or [word for word in general if word != "ALL"]
    modes = {*filter(None, map(mode_named, mode_words))}
    mixed = len(modes) > 1 or bool({"MIX", "ALL"} & set(mode_words))
    power = {"HIGH", "LOW", "QRP"} & {*_words(log.value("CATEGORY-POWER")), *general}
    bands = on_bands or bands or {file.band for file in files if file.band}
    applicant = Applicant(files, contest) if any(it.when for it in pool.values()) else None
    if applicant:
        pool = {name: it for name, it in pool.items() if applicant.meets(it)}
    if any(it.best_bands for it in pool.values()):
        pool = by_choice_of_bands(pool, bands if band_words else set(), band_words)
        bands = set() if all(it.best_bands for it in pool.values()) else bands

    def narrowed(stated: object, trait: Callable[[Category], object], fits: Callable[[Category], bool]) -> None:
        """A header decides only among categories that differ in what it states."""
        nonlocal pool
        if stated and len({trait(category) for category in pool.values()}) > 1:
            pool = {name: category for name, category in pool.items() if fits(category)}

    narrowed(bands, lambda it: it.bands, lambda it: set(it.bands) == bands)
    narrowed(modes or mixed, lambda it: it.modes, lambda it: len(it.modes) > 1 if mixed else set(it.modes) == modes)
    narrowed(power, lambda it: it.power, lambda it: not it.power or bool(power & set(it.power)))
    narrowed(log.call, lambda it: (it.countries, it.except_countries), lambda it: open_to(contest, it, log.call))
    pool = most_demanding(pool, applicant) if applicant else pool
    # No standard header means a part of the contest's time.
    return {name: it for name, it in pool.items() if not it.periods} or pool


def values_exchanged(logs: Sequence[Log], contest: Contest) -> tuple[list[str], list[str]]:
    """What each line sent, and what it received, in the field that may hold a serial or a code."""
    qsos = [qso for log in logs for qso in log.qsos]
    sent = _serials_or_codes([(qso.mode, qso.sent) for qso in qsos], contest)
    return sent, _serials_or_codes([(qso.mode, qso.received) for qso in qsos], contest)


def _serials_or_codes(modes_and_texts: Iterable[tuple[str, str]], contest: Contest) -> list[str]:
    reader = reader_for(contest)
    index = reader.position("serial-or-code")
    if index is None:
        return []
    in_mode = Memo(reader.in_mode)
    return [in_mode[mode][text][index] for mode, text in modes_and_texts]


def kind_of_value(value: str, contest: Contest) -> str:
    """`serial` or `code`; empty for what is neither."""
    if value.isdigit():
        return "serial"
    shapes = [field.shape for field in contest.fields.values() if field.kind == "serial-or-code"]
    return "code" if value and any(not shape or has_shape(value, shape) for shape in shapes) else ""


def kind_sent(logs: Sequence[Log], contest: Contest) -> str:
    """Whether most lines send a `serial` or a `code` in the field that may hold either; else empty."""
    sent = _serials_or_codes(((qso.mode, qso.sent) for log in logs for qso in log.qsos), contest)
    kinds: Counter[str] = Counter()
    for value, count in Counter(filter(None, sent)).items():
        kinds[kind_of_value(value, contest)] += count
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
    applicant = Applicant(logs, contest) if any(it.when for it in pool.values()) else None

    def misfit(name: str) -> tuple[int, ...]:
        category, modes = pool[name], modes_scored(pool[name].modes)
        return (
            category.operators not in (operators, "any"),
            bool(category.sends and sends and category.sends != sends),
            sum(count for (band, mode), count in worked.items() if band not in category.bands or mode not in modes),
            not open_to(contest, category, logs[0].call),
            bool(applicant and not applicant.meets(category)),
            bool(category.best_bands),
            len(category.bands) * len(category.modes),
        )

    return min(pool, key=misfit, default="")

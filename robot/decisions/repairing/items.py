"""What `set` is to set, and to what, from a judge's own words."""

import re
from difflib import get_close_matches

from robot.decisions.orders import OrderError
from robot.formats.edi.bands import band_in_words
from robot.formats.station import station_id
from robot.formats.words.calls import is_listener
from robot.formats.words.tags import END, STANDARD_TAGS, START
from robot.intake.entry import Entry
from robot.judging.repairs.qsos import SERIALS, is_serial_step
from robot.radio.calls import fold, is_call, plain_code
from robot.radio.locators import is_locator
from robot.radio.modes import mode_named
from robot.rules.exchange import is_valid, reader_for
from robot.rules.schema import Contest
from robot.rules.terms import has_shape, modes_scored, shaped_code
from robot.wording import printable, wording

_LANGUAGES = ("ru", "uk", "en")
_LONGEST_HEADER = 1000
_OF_LINES = {
    "call": r"call(?: ?sign)?|pcall|позывной|позивний|кличний",
    "band": r"band|диапазон|діапазон",
    "mode": r"mode|мод[ау]|режим|вид(?: (?:работы|связи|излучения|модуляции|роботи|зв.язку))?|модуляци[яю]",
    "columns": r"columns?|колонки|столбцы|стовпці|стовпчики|графы",
}
_OF_FIELDS = {
    ("serial", "serial-or-code"): r"serials?|numbers?|nr|(?:порядков\w+ |контрольн\w+ )?номер[аи]?|нумераци[яю]",
    ("locator",): r"locator|grid|qth|локатор|квадрат",
    ("report",): r"rst?|report|рапорт",
    ("code", "serial-or-code"): r"district|county|region|code|район|код(?: район[ау])?|область",
}
_OF_HEADERS = {
    "NAME": r"(?:full |sur)?name|фамили[яю]|имя|отчество|ф\.? ?и\.? ?о|прізвище|ім.я|піб",
    "LOCATION": r"district|county|region|oblast|район|область|регион|регіон",
    "CLUB": r"team|клуб|команд[ау]",
    "OPERATORS": r"operator|оператор[ыи]?|состав|склад",
    "GRID-LOCATOR": r"locator|grid|локатор|квадрат",
    "ADDRESS": r"адреса?",
}
_OWN = re.compile(r"^(?:own|sent|сво[йи]|свій|власний|собственный|переданн?\w+) ")
_OTHER_TAGS = re.compile(r"P(?:WWLO|BAND|EXCH|SECT|CLUB|ADR\d)|R(?:NAME|CALL|ADR\d|CITY)|MOPE\d|NAL\w+|X-[\w-]+")


def item_meant(typed: str, entry: Entry, contest: Contest) -> str:
    """As `Ruling.item` has it. The exchange comes before a header of the same name, unless that is in capitals."""
    word, tag = _OWN.sub("", " ".join(typed.lower().split())), fold(typed)
    if typed in contest.exchange:
        return typed
    if item := _matching(word, _OF_LINES):
        return item
    in_log = {header.tag for log in entry.logs for header in log.headers}
    is_tag = (tag in STANDARD_TAGS or tag in in_log or _OTHER_TAGS.fullmatch(tag)) and tag not in (START, END)
    field = "" if is_tag and typed.isupper() else _field_named(word, contest)
    if tag == "PBAND" and entry.logs[0].format != "edi":
        return "band"
    if item := field or (tag if is_tag else _matching(word, _OF_HEADERS)):
        return item
    raise OrderError("repairs.item", value=typed, fields=", ".join(_compared(contest)))


def _matching(word: str, patterns: dict[str, str]) -> str:
    return next((item for item, pattern in patterns.items() if re.fullmatch(pattern, word)), "")


def _compared(contest: Contest) -> list[str]:
    return [name for name in contest.exchange if not contest.fields[name].ignored]


def _field_named(word: str, contest: Contest) -> str:
    for name in _compared(contest):
        if word in (name.lower(), *(wording(language).field(contest, name).lower() for language in _LANGUAGES)):
            return name
    for kinds, pattern in _OF_FIELDS.items():
        fitting = [name for name in _compared(contest) if contest.fields[name].kind in kinds]
        if len(fitting) == 1 and re.fullmatch(pattern, word):
            return fitting[0]
    return ""


def value_meant(item: str, typed: str, entry: Entry, contest: Contest) -> str:
    """As `Ruling.value` has it."""
    bare = typed.strip(" \t.,;!«»\"'")
    if item == "columns":
        return "calls" if re.match(r"call|позывн|позивн|кличн", bare.lower()) else "swapped"
    if not bare:
        raise OrderError("repairs.no-value")
    if item == "call":
        call = station_id(bare.replace(" ", ""))
        return _checked(call, is_call(call) or is_listener(call), "call", bare)
    if item in ("band", "PBAND"):
        band = band_in_words(bare)
        return _checked(band, band in contest.bands, "band", bare, ", ".join(contest.bands))
    if item == "mode":
        mode = mode_named(bare)
        return _checked(
            mode, bool(mode) and mode in modes_scored(contest.modes), "mode", bare, ", ".join(contest.modes)
        )
    if item in contest.exchange:
        return _field_value(item, bare, contest)
    if item in ("PWWLO", "GRID-LOCATOR"):
        return _checked(plain_code(bare), is_locator(plain_code(bare)), "locator", bare)
    if item == "LOCATION" and (shape := contest.log.location):
        code = shaped_code(bare, shape)
        return _checked(code, has_shape(code, shape), "location", bare, shape)
    if len(typed) > _LONGEST_HEADER:
        raise OrderError("repairs.long-value", longest=_LONGEST_HEADER)
    text = re.sub(r'^[«"]([^«»"]*)[»"]$', r"\1", printable(typed, _LONGEST_HEADER))
    return _whole_name(text, entry.name) if item in ("NAME", "RNAME") else text


def _checked(value: str, is_right: bool, what: str, typed: str, choices: str = "") -> str:
    if not is_right:
        raise OrderError(f"repairs.{what}", value=typed, choices=choices)
    return value


def _field_value(name: str, typed: str, contest: Contest) -> str:
    field, step = contest.fields[name], re.sub("^[−–—]", "-", typed.replace(" ", ""))
    if field.kind in SERIALS and is_serial_step(step):
        return _checked(step, len(step) <= 5 and int(step) != 0, "field", typed)
    shapes = reader_for(contest).shapes
    words = shapes.words(fold(typed))
    fit = shapes.fit(field, words[0]) if len(words) == 1 else None
    is_right = fit is not None and not field.ignored and is_valid(field, fit.value)
    return _checked(fit.value if fit else "", is_right, "field", typed)


def _whole_name(typed: str, present: str) -> str:
    """One word mends the word that it resembles, so that a corrected surname does not wipe out the first name."""
    words = present.split()
    if " " in typed or len(words) < 2:
        return typed
    alike = get_close_matches(typed.lower(), [word.lower() for word in words], n=1)
    if not alike:
        raise OrderError("repairs.whole-name", value=typed, name=present)
    words[[word.lower() for word in words].index(alike[0])] = typed
    return " ".join(words)

"""Names, birth dates, ranks and calls out of free text.

Names are published, so a word gets into one only if it is shaped like a name and stands before anything private.
"""

import re
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache

from robot.formats.model import Operator
from robot.formats.words.calls import is_listener
from robot.formats.words.fields import FOLDED, MONTHS
from robot.memo import Memo
from robot.radio.calls import fold, is_call

_RANK_SPELLINGS = {
    "б/р": "БР БЕЗРАЗРЯДА БЕЗРОЗРЯДУ BR",
    "КМС": "КМС КМСУ КМСР KMS KMSU CMS КАНДИДАТВМАСТЕРАСПОРТА КАНДИДАТУМАЙСТРИСПОРТУ КАНДИДАТВМАЙСТРИСПОРТУ",
    "МС": "МС МСУ МСР MS MSU МАСТЕРСПОРТА МАЙСТЕРСПОРТУ",
    "МСМК": "МСМК МСУМК МСМКУ МСРМК MSMK МАСТЕРСПОРТАМЕЖДУНАРОДНОГОКЛАССА МАЙСТЕРСПОРТУМІЖНАРОДНОГОКЛАСУ",
    "ЗМС": "ЗМС ЗМСУ ЗМСР ZMS ЗАСЛУЖЕННЫЙМАСТЕРСПОРТА ЗАСЛУЖЕНИЙМАЙСТЕРСПОРТУ",
}
_RANKS = {fold(spelling): rank for rank, spellings in _RANK_SPELLINGS.items() for spelling in spellings.split()}
_GRADES = {"1": "1", "2": "2", "3": "3", "I": "1", "II": "2", "III": "3"}
_GRADED_RANK = re.compile(fold("([123]|I{1,3})(?:ЫЙ|ИЙ|ОЙ|Й)?(Ю|ЮН|ЮНОШЕСКИЙ|ЮНАЦЬКИЙ)?(Р|РАЗР|РАЗРЯД|РОЗР|РОЗРЯД)?"))
_LONGEST_RANK = 4  # words
_COACH = frozenset(fold(word) for word in ("ТРЕНЕР", "COACH", "TRENER", "TRAINER"))
_FILLER = frozenset(
    fold(word) for word in ("", "ГР", "РН", "ГОДА", "ГОД", "РОЖДЕНИЯ", "РОКУ", "НАРОДЖЕННЯ", "РОД", "BORN", "DOB", "ДР")
)
_ADDRESS_WORDS = (
    "УЛ УЛИЦА ВУЛ ВУЛИЦЯ ПР ПРОСП ПРОСПЕКТ ПРТ ПЕР ПЕРЕУЛОК ПРОВ ПЛ БУЛ БУЛЬВАР ШОССЕ МКР ДОМ БУД КВ АЯ АС "
    "ГОР ГОРОД МІСТО ПОС ПГТ СМТ СТ СТАНИЦА СЕЛО ХУТОР ОБЛ ОБЛАСТЬ КРАЙ РАЙОН АДРЕС АДРЕСА ТЕЛ ТЕЛЕФОН МОБ "
    "ST STR STREET UL VUL AVE AVENUE ROAD RD BOX POBOX PO APT ADDRESS TEL PHONE MOB EMAIL MAIL"
)
_ADDRESS = frozenset(fold(_ADDRESS_WORDS).split())
# In small letters these are "town", "village" and "house"; capitals are initials.
_ADDRESS_LETTER = re.compile(r"(?:г|м|с|д|п|х|ул|вул|пр|пер|пос|ст|кв|тел|str|ul)\..*")
_NAME_WORD = re.compile(r"[^\W\d_]+(?:(?:[-'’ʼ`]|\.)[^\W\d_]+){0,3}\.?")
_WEB_ADDRESS = re.compile(r".{2,}\.[a-z]{2,4}")
_DIGIT = re.compile(r"\d")
_PUNCTUATION = re.compile(r"[\W_]")
_TOKEN = re.compile(r"[,;]|[^\s,;()\[\]<>\"«»]+")
_DATE = re.compile(
    r"(?<![\d.-])(?:(\d{1,2})[-./ ](\d{1,2}|[^\W\d]{3,10})[-./ ](\d{4}|(?<=[./])\d\d)|(\d{4})[-./](\d\d)[-./](\d\d))"
    r"(?![\d-])(?:\s?[гр]\b\.?(?:\s?[рн]\b\.?)?)?"
)
_YEAR = re.compile(r"(?<![\d@+-])(?<![A-Za-z])(19\d\d|20[0-4]\d)(?![\dA-Za-z@-])(?:\s?[гр]р?\b\.?(?:\s?[рн]\b\.?)?)?")
_DIGITS_OF_DATE = re.compile(r"(?<![\w+-])([0-3]\d)([01]\d)((?:19|20)\d\d)(?![\w@-])")
_DASH_BEFORE_DATE = re.compile(r"(?<=[^\W\d]{4})-(?=[\d.]{4,10}(?:[,\s]|$))")
# Dates and years are rewritten behind a NUL, so that each is one token.
_BIRTH_TOKEN = re.compile(r"\0(\d{4})(?:-(\d\d)-(\d\d))?")
_LONGEST_TEXT = 600
_LONGEST_NAME = 3  # words, where an address follows and may have begun


@dataclass
class _Person:
    names: list[list[str]] = field(default_factory=lambda: [[]])  # comma-separated runs of name words
    birth_year: int | None = None
    birth_date: date | None = None
    rank: str = ""
    call: str = ""
    coach: bool = False
    name_ended: bool = False
    private: bool = False  # an address, phone or e-mail has begun
    call_after_name: bool = False

    @property
    def name(self) -> str:
        runs = [run for run in self.names if run]
        if not runs:
            return ""
        if len(runs[0]) == 1:  # Ivanov, Ivan, Ivanovich; but before a street the others may be a town
            words = [word for run in runs[: 1 if self.private and not self.name_ended else 3] for word in run]
            return " ".join(words[:_LONGEST_NAME])
        if self.private:
            return " ".join(runs[0][:_LONGEST_NAME])
        # After a full name a lone word is a town, and several words are another person.
        full = [run[:_LONGEST_NAME] if len(run) > 2 and is_patronymic(run[2]) else run for run in runs if len(run) > 1]
        return ", ".join(map(" ".join, full))

    def operator(self) -> Operator:
        return Operator(self.name, self.birth_year, self.birth_date, self.rank, self.call, self.coach)


def rank_named(text: str) -> str:
    """A sports rank under its one name; empty if the text names none."""
    letters = _PUNCTUATION.sub("", fold(text))
    if found := _GRADED_RANK.fullmatch(letters):
        return _GRADES[found[1]] + ("ю" if found[2] else "")
    return _RANKS.get(letters, "")


_LETTERS = Memo[str, str](lambda word: _PUNCTUATION.sub("", fold(word)))
_RANK_STARTS = {spelling[:length] for spelling in _RANKS for length in range(1, len(spelling) + 1)}
_MAY_BEGIN_RANK = Memo[str, bool](lambda word: _LETTERS[word] in _RANK_STARTS or bool(rank_named(word)))


def is_patronymic(word: str) -> bool:
    return word.upper().endswith(("ВИЧ", "ВНА", "ИЧНА", "ЬИЧ"))


def published_name(text: str) -> str:
    return ", ".join(person.name for person in read_persons(text) if person.name)


def read_persons(text: str) -> list[Operator]:
    return list(_read_persons(text[:_LONGEST_TEXT]))


@lru_cache(maxsize=1024)
def _read_persons(text: str) -> tuple[Operator, ...]:
    text = _DIGITS_OF_DATE.sub(r"\1.\2.\3", _DASH_BEFORE_DATE.sub(" ", text))
    marked = _DATE.sub(_mark_date, text)
    tokens = _TOKEN.findall(_YEAR.sub(lambda year: _mark_year(year, marked), marked))
    persons = [_Person()]
    place = 0
    while place < len(tokens):
        place += _take(persons, tokens, place)
    first, *others = persons
    # Words after a complete person are another one only if a birth year or a call of their own follows.
    kept = [first, *(person for person in others if person.call or (person.birth_year and not person.private))]
    first.coach = first.coach or any(person.coach for person in others if person not in kept)
    return tuple(person.operator() for person in kept if person.name or person.call or person.birth_year)


def _mark_date(found: re.Match[str]) -> str:
    day, month, year = found.group(1, 2, 3) if found[1] else found.group(6, 5, 4)
    full_year = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 30 else 1900)
    month_number = int(month) if month.isdecimal() else MONTHS.get(month[:3].upper())
    if month_number is None or not 1900 <= full_year < 2050:
        return found[0]
    return f" \0{full_year}-{month_number:02}-{int(day):02} "


def _mark_year(found: re.Match[str], text: str) -> str:
    return found[0] if text[found.start() - 1 : found.start()] == "\0" else f" \0{found[1]} "


def _take(persons: list[_Person], tokens: list[str], place: int) -> int:
    """File the token at this place under a person; return how many tokens that used."""
    person, token = persons[-1], tokens[place]
    folded, letters = FOLDED[token].rstrip("."), _LETTERS[token]
    if token in ",;":
        person.names.append([])
    elif birth := _BIRTH_TOKEN.fullmatch(token):
        _take_birth(person, birth, after_comma=place == 0 or tokens[place - 1] in ",;")
    elif letters in _COACH:
        person.coach = True
    elif (letters in _FILLER and not _is_initials(token)) or token.startswith("@"):  # @CALL is the host station
        pass
    elif used := _take_rank(person, tokens, place):
        return used
    elif _DIGIT.search(token) and (is_call(folded) or (is_listener(folded) and not person.private)):
        # The digit must be a real one: folding makes a call of Bjørn.
        if person.call:
            persons.append(person := _Person())
        person.call = folded
        person.name_ended = person.call_after_name = any(person.names)
    elif _is_address(token, letters) or not _NAME_WORD.fullmatch(token):
        _take_private(person, token)
    elif person.private:
        pass
    elif not person.name_ended:
        person.names[-1].append(token)
    elif person.birth_year and not person.call and not person.rank and _call_follows(tokens, place):
        person.rank = token
    else:
        persons.append(_Person([[token]]))
    return 1


def _take_birth(person: _Person, birth: re.Match[str], *, after_comma: bool) -> None:
    # Inside an address or a phone number, four digits are no year.
    if person.birth_year or (person.private and not birth[2] and not after_comma):
        return
    person.birth_year = int(birth[1])
    person.name_ended = any(person.names)
    if birth[2]:
        try:
            person.birth_date = date(int(birth[1]), int(birth[2]), int(birth[3]))
        except ValueError:
            person.birth_date = None


def _take_rank(person: _Person, tokens: list[str], place: int) -> int:
    if not _MAY_BEGIN_RANK[tokens[place]]:
        return 0
    for count in range(min(_LONGEST_RANK, len(tokens) - place), 0, -1):
        words = tokens[place : place + count]
        if any(word in ",;?" for word in words) or not (rank := rank_named("".join(words))):
            continue
        bare = fold("".join(words)).strip(".") in _GRADES
        after_comma = place > 0 and tokens[place - 1] in ",;"
        if not person.name_ended and not after_comma and (bare or _is_initials("".join(words))):
            return 0  # Ivanov I., Иванов М.С., or a house number
        # A bare digit after the call is the licence class.
        if not person.rank and not (bare and (person.call_after_name or person.private)):
            person.rank = rank
        person.name_ended = any(person.names)
        return count
    return 0


def _take_private(person: _Person, token: str) -> None:
    if person.name_ended and (len(token) == 1 or token.lower().startswith("кат")):
        return  # the licence class
    run = person.names[-1]
    street_before = (token[0].isdigit() and len(token) <= 5) or token.lower().rstrip(".") in (
        "str",
        "st",
        "street",
        "road",
    )
    if not person.private and not person.name_ended and street_before and len(run) > 2:
        run.pop()
    person.private = True
    person.name_ended = person.name_ended or "@" in token or token.startswith("+")


def _is_address(token: str, letters: str) -> bool:
    if _ADDRESS_LETTER.fullmatch(token) or _WEB_ADDRESS.fullmatch(token):
        return True
    return letters in _ADDRESS and not _is_initials(token)


def _is_initials(token: str) -> bool:
    return "." in token and token.isupper() and all(len(part) <= 1 for part in token.split("."))


def _call_follows(tokens: list[str], place: int) -> bool:
    following = [token for token in tokens[place + 1 : place + 3] if token != ","]
    return bool(following) and is_call(fold(following[0]))

"""A line about people, cut into pieces that each say what they are."""

import re
from datetime import date
from enum import Enum, auto
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from robot.formats.people.names import (
    is_given_name,
    is_initials,
    is_patronymic,
    is_place,
    is_surname,
    may_be_name,
    split_names,
)
from robot.formats.people.ranks import LETTERS, bare_ordinal, licence_named, rank_named
from robot.formats.people.years import Claim, claim_of
from robot.formats.words.calls import is_listener
from robot.formats.words.fields import FOLDED, MONTHS
from robot.lazy import lazy_pattern
from robot.radio.calls import fold, is_call


class Kind(Enum):
    WORDS = auto()  # shaped like a name
    BIRTH = auto()
    RANK = auto()
    LICENCE = auto()
    ORDINAL = auto()  # a rank or a licence class, by where it stands
    NOTHING = auto()  # "нет", a dash: whatever belongs here, the person has none
    CALL = auto()
    COACH = auto()
    PLAYING_COACH = auto()
    COMMA = auto()
    BREAK = auto()  # a semicolon, "and", a number in a list: what follows may be another person
    PRIVATE = auto()  # part of an address, a phone or an e-mail


class Token(NamedTuple):
    kind: Kind
    text: str
    value: str = ""
    born: date | None = None
    claim: Claim = Claim.NONE
    impossible: bool = False  # a date that no calendar has

    @property
    def words(self) -> list[str]:
        return self.text.split()


_COMMA = Token(Kind.COMMA, ",")


def _vocabulary(words: str) -> frozenset[str]:
    return frozenset(LETTERS[word] for word in words.split())


_COACH = re.compile(
    fold(
        "(?:СТ|ГЛ)?(?:ТР[ЕЭ]НЕР(?:Ы|И|КА|ОМ|ПРЕПОДАВАТЕЛЬ|ВИКЛАДАЧ|НАСТАВНИК)?|ТРЕН|НАСТА[ВЎ]Н[ИІ](?:К|КИ|ЦА|ЦЯ)|"
        "РУКОВОДИТЕЛ(?:Ь|И|ЬНИЦА)|РУКОВОДСТВОМ|РУК|РУКЛЬ|РУКОВ|КЕРІВНИ(?:К|КИ|ЦЯ|ЦТВОМ)|КЕР|КІРА[ЎУ]НІ[КЦ]А?|НАЧАЛЬНИК|"
        "УЧИТЕЛЬ|ВЧИТЕЛЬ|"
        "ПЕДАГОГ|ПРЕПОДАВАТЕЛЬ|ИНСТРУКТОР|ІНСТРУКТОР|COACH|TRENER|TRAINER|MENTOR|LEADER|SUPERVISOR|NASTAVNIK)"
    )
)
_AROUND_COACH = _vocabulary(
    "старший главный головний под під наш команды команди каманды коллектива колективу станции станції станцыі "
    "радиостанции радіостанції коллективной колективної кружка радиокружка гуртка радіогуртка клуба клубу "
    "радиоклуба радіоклубу team head"
)
_FILLER = _vocabulary(
    "гр рн гн года год рождения рожд року рік народження нараджэння род нар дата born dob др фио піб позывной "
    "позивний пазыўны call callsign родился родилась народився народилася "
    "звание звания звання разряд розряд разрад спортивный спортивний категория категорія кат"
)
_NOTHING = _vocabulary("нет немає нема няма none no отсутствует відсутній без")
_AND = ("и", "і", "та", "and", "&", "+", "/", "|", ";")
_ADDRESS = _vocabulary(
    "УЛ УЛИЦА ВУЛ ВУЛИЦЯ ВУЛІЦА ПР ПРОСП ПРОСПЕКТ ПРТ ПЕР ПЕРЕУЛОК ПРОВ ПРОВУЛОК ПРОЕЗД ПЛ БУЛ БУЛЬВАР ШОССЕ МКР "
    "ДОМ БУД КВ АЯ АС ГОР ГОРОД МІСТО ПОС ПОСЕЛОК ДЕРЕВНЯ ПГТ СМТ СТ СТЦА СТАНИЦА СЕЛО ХУТОР ОБЛ ОБЛАСТЬ КРАЙ РАЙОН "
    "АДРЕС АДРЕСА ТЕЛ ТЕЛЕФОН МОБ "
    "ST STR STREET UL VUL AVE AVENUE ROAD RD BOX POBOX PO APT ADDRESS TEL PHONE MOB EMAIL MAIL"
)
# In small letters these are "town", "village" and "house"; capitals are initials.
_ADDRESS_LETTER = re.compile(r"(?:г|м|с|д|п|х|ул|вул|пр|пер|пос|ст|кв|тел|str|ul)\..*")
_WEB_ADDRESS = re.compile(r".{2,}\.[a-z]{2,4}")
_NAME_WORD = re.compile(r"[^\W\d_]+(?:(?:[-'’ʼ`]|\.)[^\W\d_]+){0,3}\.?")
_PIECE = re.compile(r"[,;:()]|[^\s,;:()\[\]<>\"«»“”„]+")
_LIST_NUMBER = re.compile(r"(\d{1,2})([.-]?)")
_LONGEST_SHORT_FORM = 4  # letters of рук. or трен.
_LONGEST_PHRASE = 9  # words of a rank

_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_MONTHS = MONTHS | {"СТУ": 1, "САК": 3, "КРА": 4, "ЧЭР": 6, "ЛІП": 7, "ЖНІ": 8, "КАС": 10, "ЛІС": 11, "СНЕ": 12}
_MONTHS |= {numeral: month for month, numeral in enumerate(_ROMAN, 1)}
_ENGLISH_MONTHS = "Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec"
_OF_BIRTH = r"(?:\s?[гр](?:[рн]|ода?|оку)?\b\.?(?:\s?/?[рн]\b\.?)?)"
_BIRTH = re.compile(
    r"(?<![\d@+-])(?<![A-Za-z])(?:"
    r"(?P<day>\d{1,2})(?:-?го |[-/ ]|\. ?)(?P<month>\d{1,2}|[^\W\d]{3,12}|[IVX]{1,2})(?:[-/ ]|\. ?)"
    r"(?P<year>\d{4}|(?<=[./-])\d\d)|"
    r"(?P<iso>\d{4}[-./]\d\d[-./]\d\d)|(?P<digits>[0-3]\d[01]\d(?:19|20)\d\d)|"
    r"(?P<alone>19\d\d|20[0-4]\d|\d\d(?=\s?(?:г\.? ?р|р\.? ?н)\b))"
    rf")(?![\dA-Za-z@]|-\d){_OF_BIRTH}?",
    re.IGNORECASE,
)
_PLAYING_COACH = "playingcoach"
_A_COACH = r"(?:тр[еэ]нер|наставник|руководитель|керівник|coach|trainer)"
_AN_OPERATOR = r"(?:оператор|аператар|участник|учасник|operator|оп\b\.?|op\b\.?)"
_ALSO = r"(?: (?:и|і|й|та|and)(?: одновременно)? |,? (?:она? же|а также|він же) | ?[-–/+&] ?)"
_ROLES_END = r"(?= ?(?:[,;)]|$))"
# A post, with the words that say where it is held.
_POST = (
    r"педагог(?:-организатор)?|учитель(?:ница)?|вчитель(?:ка)?|преподаватель|викладач|инструктор|інструктор|методист|"
    r"директор|заведующ(?:ий|ая)|начальник|руководитель|керівник|тренер(?:-преподаватель)?"
)
_OF_A_POST = (
    r"доп\b\.?|дод\b\.?|обр\b\.?|дополнительного|образования|додаткової|позашкільної|освіти|п?до|колл?\b\.?|"
    r"колл?ективно[йї]|р/ст?\b\.?|(?:радио|радіо)?(?:станции|станції|кружка|гуртка|клуб[ау]|секции)|школы|школи|"
    r"объединения|физики|фізики|информатики|інформатики|технологии|труда|обж|сют|цдт|по радиоспорту"
)
_JOB_TITLE = (
    rf"(?i)\b(?:(?:{_POST})\s|(?:нач|зав|рук|преп|пед)\.)\s?"
    rf"(?:(?:{_OF_A_POST})(?:(?<=\.)|(?!\w))\s?){{1,6}}:?|\bПДО\b"
)
# Each finds where two pieces were written without a space, or a mark that only parts them. First stands its sign,
# which the line must contain if it is to match: few lines need any of them, and they are slow to compile and to try.
_REWRITES = [
    (re.compile(sign), lazy_pattern(pattern), written)
    for sign, pattern, written in (
        # A former call; the host station.
        (r"(?i)[@?]|(?:x|кс)[-. :]", r"(?i)\b(?:ex|экс|екс)[-. :]+[a-z]+\d\w+|(?<!\S)@\w+(?:/\w+)?|\?+", " "),
        ("(?i)пед|чит|преп|викл|структ|метод|директ|зав|нач|рук|керів|тренер|пдо", _JOB_TITLE, " тренер "),
        (r",\d\d,", r"\b(\d\d?),(\d\d),(?=(?:19|20)\d\d\b)", r"\1.\2."),
        ("[JFMASOND][aepuco]", rf"\b((?:{_ENGLISH_MONTHS})[a-z]*)\.? (\d\d?)(?:st|nd|rd|th)?,? (?=\d{{4}})", r"\2 \1 "),
        (r"[IV]\.", r"^I\.(?=.* II\.)|\b(?:II|III|IV)\.(?= ?[^\W\d_]{4})(?! ?[а-я])", ";"),
        (
            f"(?i){_A_COACH}",
            rf"(?i)\b(?:(?:игра\w+|граюч\w+|playing)[ -]{_A_COACH}|{_A_COACH}{_ALSO}{_AN_OPERATOR}|"
            rf"{_AN_OPERATOR}{_ALSO}{_A_COACH}|(?:{_AN_OPERATOR}, ?{_A_COACH}|{_A_COACH}, ?{_AN_OPERATOR}){_ROLES_END})"
            r"(?!\w):?",
            f" {_PLAYING_COACH} ",
        ),
        (
            "(?i)оп|ап|op",
            r"(?i)(?:\b\d-?[ыои]?й )?\b(?:оператор[ыи]?|аператары?|operators?|оп|op)(?: ?№? ?\d)?(?:[.:)]|(?= |$))",
            ";",
        ),
        ("-", r"(?<=[^\W\d]{4})-(?=[\d.]{4,10}(?:[,\sгр]|$))", " "),
        (
            "[-.]",
            r"(?i)(?<=\w{3})-(?=тр[еэ]нер|наставник|руковдитель|керівник)|(?<=тр[еэ]нер|тавник|дитель|рівник)[-.]",
            " ",
        ),
        ("[-/]", r"(?<=[а-яіїє]{3})[-/](?=[A-Z]{1,2}\d)|(?<=[A-Z\d]{2}[A-Z])[-/](?=[А-ЯІЇЄ][а-яіїє])", " "),
        ("/", r"(?<=[а-яіїє]{3})/(?=[А-ЯІЇЄ])|(?i:(?<=[a-z])/(?=[a-z]{1,2}\d[a-z]{2,3}\b)(?<=\w{4}/))", " / "),
        (r"\d\.", r"(?<![\w.])(\d{1,2}\.)(?=[^\W\d_]{2}|[A-Za-z]\d)", r"\1 "),
        (r"\.", r"(?<=[а-яіїє]{3})(?=[А-ЯІЇЄ]\.)", " "),
        ("[№#]", r"(?:^|(?<=[\s,;]))[№#] ?(?=\d[\s.)])", ""),
    )
]


def tokens_of(text: str) -> list[Token]:
    for sign, pattern, written in _REWRITES:
        if sign.search(text):
            text = pattern.sub(written, text)
    tokens: list[Token] = []
    start = 0
    for found in _BIRTH.finditer(text):
        if birth := _birth(found):
            tokens += [*_pieces(text[start : found.start()]), birth]
            start = found.end()
    tokens += _pieces(text[start:])
    return _with_births_dealt(_with_names_whole(_with_list_numbers(_without_years_of_ranks(tokens))))


@lru_cache(maxsize=4096)
def is_coach_word(word: str) -> bool:
    may_be_surname = word.istitle() and word.isalpha() and len(word) <= _LONGEST_SHORT_FORM
    return not may_be_surname and _COACH.fullmatch(LETTERS[word]) is not None


def _birth(found: re.Match[str]) -> Token | None:
    if found["iso"]:
        year, month, day = re.split("[-./]", found["iso"])
    elif digits := found["digits"]:
        year, month, day = digits[4:], digits[2:4], digits[:2]
    else:
        year, month, day = found["year"] or found["alone"], found["month"] or "0", found["day"] or "0"
    full_year = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 30 else 1900)
    if not 1900 <= full_year < 2050:
        return None
    month_number = int(month) if month.isdecimal() else _MONTHS.get(month.upper()) or _MONTHS.get(month[:3].upper())
    if month_number is None:
        return None
    try:
        born = date(full_year, month_number, int(day))
    except ValueError:
        born = None
    is_date = not found["alone"]
    figures_end = max(found.end(group) for group in ("year", "iso", "digits", "alone"))
    claim = claim_of(found.string[: found.start()], found.string[figures_end:], is_date=is_date)
    return Token(Kind.BIRTH, found[0], str(full_year), born, claim, impossible=is_date and born is None)


def _without_years_of_ranks(tokens: list[Token]) -> list[Token]:
    """`МС 2005` and `МС (2005)` date the rank, unless nothing but spaces parts the facts and no other year is given."""
    kinds = [token.kind for token in tokens]
    is_parted, years, ranks = Kind.COMMA in kinds, kinds.count(Kind.BIRTH), kinds.count(Kind.RANK)
    if not (years and ranks):
        return tokens
    marked = list(tokens)
    for place, token in enumerate(tokens):
        before = [it.kind for it in tokens[max(place - 2, 0) : place] if it.text != "("]
        if token.claim is Claim.BARE and before[-1:] == [Kind.RANK]:
            in_brackets = tokens[place - 1].text == "("
            if in_brackets or years > ranks or (is_parted and years == 1):
                marked[place] = token._replace(claim=Claim.NONE)
    return marked


def _with_births_dealt(tokens: list[Token]) -> list[Token]:
    """Several names and then as many births: each name takes the one in its place."""
    if len([token for token in tokens if token.claim]) < 2:
        return tokens
    places = [place for place, token in enumerate(tokens) if token.kind not in (Kind.COMMA, Kind.BREAK)]
    shape = "".join(_letter_for(tokens[place]) for place in places)
    dealt = list(tokens)
    for found in reversed(list(re.finditer("([Nn]{2,})([Bb]{2,})", shape))):
        if len(found[1]) == len(found[2]) and (found[1].isupper() or found[2].isupper()):
            run = places[found.start() : found.end()]
            pairs = zip(run[: len(found[1])], run[len(found[1]) :], strict=True)
            people = [(Token(Kind.BREAK, ";"), tokens[name], tokens[birth]) for name, birth in pairs]
            dealt[run[0] : run[-1] + 1] = [token for person in people for token in person]
    return dealt


def _letter_for(token: Token) -> str:
    """N for a name and B for a birth; a small letter where it may be something else."""
    words = token.words
    if token.kind is Kind.WORDS and (may_be_name(words) or (len(words) == 1 and is_surname(words[0]))):
        return "N"
    if token.kind is Kind.WORDS and len(words) > 1 and token.text.istitle() and not any(map(is_place, words)):
        return "n"
    return {Claim.STATED: "B", Claim.BARE: "b", Claim.NONE: "-"}[token.claim]


def _pieces(text: str) -> list[Token]:
    words = _PIECE.findall(text)
    tokens: list[Token] = []
    place = 0
    while place < len(words):
        if words[place] == ",":
            tokens.append(_COMMA)
            place += 1
            continue
        if _is_surname_like_a_rank(words, place):
            tokens.append(Token(Kind.WORDS, words[place]))
            place += 1
            continue
        after_name = bool(tokens) and tokens[-1].kind is Kind.WORDS
        phrase = _phrase(words[place : place + _LONGEST_PHRASE], after_name=after_name)
        if token := phrase or _single(words, place):
            tokens.append(token)
        place += len(phrase.words) if phrase else 1
    return tokens


def _is_surname_like_a_rank(words: list[str], place: int) -> bool:
    """Майстер, beside a given name that has no other surname."""
    word = words[place]
    if len(word) <= _LONGEST_SHORT_FORM or not word.isalpha() or not word[0].isupper() or not rank_named(word):
        return False
    before = list(takewhile(_NAME_WORD.fullmatch, reversed(words[:place])))[::-1]
    rest = [it for it in words[place + 1 :] if place or it != ","]
    after = list(takewhile(lambda it: _NAME_WORD.fullmatch(it) and it not in _AND, rest))
    if after and (rank_named(word + after[0]) and not is_initials(after[0])):
        return False
    name = before or [it for it in after[:3] if not rank_named(it) or is_initials(it)]
    if len(name) == 2 and is_patronymic(name[1]):
        return True
    if not name or not (is_given_name(name[0]) or is_initials(name[0])):
        return False
    return all(map(is_initials, name[1:]))


def _phrase(words: list[str], *, after_name: bool) -> Token | None:
    """The longest rank or licence class that these words begin with."""
    if not LETTERS[words[0]]:
        return None
    length = next((place for place, word in enumerate(words) if word in ",;()"), len(words))
    return _phrase_within(tuple(words[:length]), after_name)


@lru_cache(maxsize=4096)
def _phrase_within(words: tuple[str, ...], after_name: bool) -> Token | None:
    length = len(words)
    for count in range(length, 0, -1):
        text = " ".join(words[:count])
        if not LETTERS[words[count - 1]] or bare_ordinal(text):
            continue
        # Иванов М.С. has initials, and so has М.С. Иванов.
        before_name = count < length and words[count].istitle() and words[count].isalpha()
        if (after_name or before_name) and all(map(is_initials, words[:count])) and len(LETTERS[text]) < 3:
            continue
        if licence := licence_named(text):
            return Token(Kind.LICENCE, text, licence)
        if rank := rank_named(text):
            return Token(Kind.RANK, text, rank)
    return None


def _single(words: list[str], place: int) -> Token | None:
    word, letters = words[place], LETTERS[words[place]]
    before, after = words[place - 1] if place else ",", words[place + 1] if place + 1 < len(words) else ","
    if word in _AND:
        return Token(Kind.BREAK, word)
    if word in ",()" or (word == ":" and not any(map(is_coach_word, words[max(place - 3, 0) : place]))):
        return Token(Kind.COMMA, word)
    if letters in _NOTHING or word == "0" or (word in "--–—" and before == after == ","):
        return Token(Kind.NOTHING, word)
    if word == _PLAYING_COACH:
        return Token(Kind.PLAYING_COACH, word)
    if is_coach_word(word):
        return Token(Kind.COACH, word)
    beside_coach = letters in _AROUND_COACH and any(map(is_coach_word, words[max(place - 2, 0) : place + 2]))
    if not letters or beside_coach or (letters in _FILLER and not is_initials(word)):
        return None
    if ordinal := bare_ordinal(word):
        is_initial = is_initials(word) and (word.endswith(".") or before.isalpha())
        return Token(Kind.WORDS, word) if is_initial else Token(Kind.ORDINAL, word, ordinal)
    folded = FOLDED[word].strip(".-")
    # The digit must be a real one: folding makes a call of Bjørn.
    if any(map(str.isdecimal, word)) and (is_call(folded) or is_listener(folded)):
        return Token(Kind.CALL, word, folded)
    is_address = letters in _ADDRESS and not is_initials(word)
    if is_address or _ADDRESS_LETTER.fullmatch(word) or _WEB_ADDRESS.fullmatch(word):
        return Token(Kind.PRIVATE, word)
    name = word.strip("-–—/*")
    return Token(Kind.WORDS, name) if _NAME_WORD.fullmatch(name) else Token(Kind.PRIVATE, word)


def _with_list_numbers(tokens: list[Token]) -> list[Token]:
    """A figure before a person numbers a list if it opens the line, or continues the count in the same style."""
    marked = list(tokens)
    expected, style = 0, ""
    for place, token in enumerate(tokens):
        number = _LIST_NUMBER.fullmatch(token.text)
        following = tokens[place + 1 : place + 3]
        if not number or not following:
            continue
        mark = number[2]
        if following[0].text == ")" and following[1:]:
            mark, following = ")", following[1:]
        if following[0].kind not in (Kind.WORDS, Kind.CALL, Kind.COACH):
            continue
        opens = all(it.kind in (Kind.BREAK, Kind.COMMA, Kind.COACH) for it in tokens[:place])
        if opens or (int(number[1]), mark) == (expected, style) or (not expected and mark and number[1] == "1"):
            marked[place] = Token(Kind.BREAK, token.text)
            expected, style = int(number[1]) + 1, mark
    return marked


def _with_names_whole(tokens: list[Token]) -> list[Token]:
    joined: list[Token] = []
    run: list[str] = []
    for token in [*tokens, Token(Kind.BREAK, "")]:
        if token.kind is Kind.WORDS:
            run.append(token.text)
            continue
        if run:
            joined += [Token(Kind.WORDS, " ".join(name)) for name in split_names(run)]
            run = []
        joined.append(token)
    return joined

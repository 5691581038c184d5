"""Whether words are a person's name, where one name ends, and whether two names are one person's."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from robot.lazy import lazy_pattern

_GIVEN_NAMES = """
    александр алексей анатолий андрей антон аркадий арсений артем артур богдан борис вадим валентин валерий василий
    вениамин виктор виталий владимир владислав всеволод вячеслав геннадий георгий герман глеб григорий давид даниил
    данил данила денис дмитрий евгений егор захар иван игорь илья кирилл константин лев леонид макар максим марат марк
    матвей михаил назар никита николай олег павел петр ринат роман руслан семен сергей станислав степан тарас тимофей
    тимур федор филипп эдуард юрий яков ярослав александра алена алина алиса алла анастасия анна валентина валерия
    варвара вера вероника виктория галина дарья диана ева евгения екатерина елена елизавета ирина карина кристина
    ксения лариса лидия любовь людмила маргарита марина мария надежда наталия наталья нина оксана ольга полина светлана
    софия софья тамара татьяна ульяна юлия яна
    олександр олексій анатолій андрій валерій василь віктор віталій володимир геннадій григорій данило дмитро євген іван
    ігор ілля кирило костянтин леонід микита микола михайло остап павло петро сергій юрій ганна дарина ірина катерина
    марія надія наталія олена олександра світлана софія тетяна юлія
    аляксандр аляксей андрэй васіль віктар дзмітрый ігар мікалай міхаіл пётр сяргей уладзімір юрый яўген алег вольга
    ваня дима коля миша петя саша сережа аня даша катя лена маша настя оля таня
"""
_GIVEN = frozenset(_GIVEN_NAMES.replace("ё", "е").split())
_LATIN_GIVEN_NAMES = """
    adam alan albert alex anders andreas andrew andris andrzej ann anne anthony antonio antti ari arne bengt bernd bill
    bjorn bob brian bruce carl carlos charles chris christian claus dan daniel dave dennis dieter don ed edward eric
    erik eva francesco frank franz fred gary george gerhard giovanni giuseppe gunnar hans harry heinz helmut henrik
    henry horst jaan jack jacques james jan jane janis jari jean jens jeff jerzy jim jiri joe johan john jonas jose
    josef joseph juan juha jukka juris jurgen kari karl ken kevin kjell klaus krzysztof kurt lars laszlo leif luis
    manfred marco marek mario martin mary mats matti michael michel mika mike milan nick nils ole olli paul pedro pekka
    per pete peter pierre ralf richard robert rolf ron stefan stephen steve susan sven thomas tim timo tom tomas
    tomasz tony toomas ulf uwe vytautas walter werner william wolfgang zoran
"""
_PATRONYMIC = re.compile(r".{2,}(?:в[иіы]ч|[вў]на|[иіы]чна|ьич|мич|[oe]vich|[oei]vna|ovych)|ілліч")
_SURNAME = lazy_pattern(r".{2,}(?:[оеє]ва?|[иіы]на?|[сц]ь?к(?:ий|ая|а|і)|ко|[уюя]к|в[иі]ч|ых|их|ян|дзе|швили|[ае]ў)")
_LATIN_SURNAME = re.compile(r".{2,}(?:[oe]va?|sk(?:i+|a+)|enko|chuk|vich?|sson|nen)")
_PLACE = lazy_pattern(
    r"(?:нижн|верхн|велик|стар|нов|бел|біл|красн|горяч|крив|мал|больш|набережн|минеральн)(?:[иыо]й|[ая]я|[оыи]е|а)|"
    r".+(?:[сц]ь?к|град|бург|поль|дар|город|-на-.+)|посад|москва|сочи|анапа|ростов|тамбов|саратов|псков|киров|азов|"
    r"харьков|киев|львов|чернигов|могилев|борисов|гомель|брест|гродно|россия|укра[иї]на|беларусь|"
    r"bad|los|las|santa|fort|port|lake|mount|upon|am|new|san|saint|north|south|east|west|city|town|russia|ukraine|moscow|federation|republic|region|oblast"
)
_ORGANISATION = re.compile(
    r"(?:рад[иі]о)?(?:клуба?|кружо?ка?|гурто?ка?|станц[иі][яиї])|команд[аыи]|коллектив(?:ная)?|колектив(?:на)?|"
    r"школ[аыи]|досааф|дюсш|сют|(?:radio)?[ck]lub|team|station|school|university|college|society|association|"
    r"центра?|дворец|палац|будинок|л[иі]це[йя]|г[иі]мназ[иі][яиї]|ун[иі]верситета?|[иі]нститута?|колл?еджа?|"
    r"техн[иі]кума?|училищ[еа]|секц[иі]я|отделение|відділення|цдю?т|цнттум|сош|зош|нвк|тсоу|юн(?:ых|их)"
)
_PARTICLES = ("оглы", "кызы", "огли", "улы")
_LONGEST_NAME = 5  # words
_LATIN = str.maketrans(
    dict(zip("абвгґдеёєзиіїйклмнопрстуўфхцыэ", "abvggdeeeziiiiklmnoprstuvfhcie", strict=True))
    | {"ж": "zh", "ч": "ch", "ш": "sh", "щ": "sh", "ю": "u", "я": "a", "ь": "", "ъ": "", "y": "i", "j": "i", "w": "v"}
)
_ALIKE = 0.75


def _plain(word: str) -> str:
    return word.lower().replace("ё", "е").rstrip(".")


def is_patronymic(word: str) -> bool:
    return _PATRONYMIC.fullmatch(_plain(word)) is not None


def is_given_name(word: str) -> bool:
    return _plain(word) in _GIVEN


def is_surname(word: str) -> bool:
    return _SURNAME.fullmatch(_plain(word)) is not None and not is_place(word) and not is_given_name(word)


def is_place(word: str) -> bool:
    return _PLACE.fullmatch(_plain(word)) is not None


def is_initials(word: str) -> bool:
    return word.isupper() and all(len(part) <= 1 for part in word.split("."))


def is_organisation(words: Sequence[str]) -> bool:
    return any(_ORGANISATION.fullmatch(_plain(word)) for word in words)


def is_surely_name(words: Sequence[str]) -> bool:
    """A surname with a patronymic, initials or a well-known given name."""
    if len(words) == 1:
        return re.fullmatch(r"(?:[^\W\d_]\.){1,2}[^\W\d_]{3,}", words[0]) is not None and words[0][0].isupper()
    marked = any(is_patronymic(word) or is_initials(word) or is_given_name(word) for word in words)
    return marked and not all(map(is_initials, words))


def may_be_name(words: Sequence[str]) -> bool:
    if is_surely_name(words):
        return True
    if len(words) < 2 or any(map(is_place, words)) or not all(word[0].isupper() for word in (words[0], words[-1])):
        return False
    is_cyrillic = re.search("[а-я]", _plain(words[0])) is not None
    return any(map(is_surname, words)) or not is_cyrillic


def is_known_in_latin(words: Sequence[str]) -> bool:
    """Whether words in Latin letters hold a common given name, or a Slavic or Nordic surname."""
    spelt = _spelt_alike(" ".join(words))
    return any(word in _given_in_latin() or _LATIN_SURNAME.fullmatch(word) for word in spelt)


@cache
def _given_in_latin() -> frozenset[str]:
    return frozenset(_spelt_alike(_GIVEN_NAMES + _LATIN_GIVEN_NAMES))


def split_names(words: Sequence[str]) -> list[list[str]]:
    """Words with nothing between them, cut wherever a name is complete."""
    names, rest = [], list(words)
    while rest:
        length = _name_length(rest)
        names.append(rest[:length])
        rest = rest[length:]
    return names


def _name_length(words: list[str]) -> int:
    initials = [is_initials(word) for word in words]
    given = [is_given_name(word) for word in words]
    if len(words) < 3:
        return len(words)
    if len(words) > 3 and _plain(words[3]) in _PARTICLES:
        return 4
    if initials[0]:
        return 3 if initials[1] else 2
    if initials[1] and not given[0] and not words[0].isascii():
        return 3 if initials[2] else 2
    if given[:4] in ([False, True, False, True], [True, False, True, False]):
        return 2
    if is_patronymic(words[2]) or (is_patronymic(words[1]) and given[0]):
        return 3
    if words[0].isascii() and len(words) > 3 and is_place(words[2]):
        return 2
    if any(given[:2]) and (is_place(words[2]) or (len(words) > 3 and given[3])):
        return 2
    return min(len(words), _LONGEST_NAME)


@lru_cache(maxsize=4096)
def likeness(first: str, second: str) -> float:
    """About how many words two names share, in any order and either alphabet; 0 if they are different people's."""
    shorter, longer = sorted((_spelt_alike(first), _spelt_alike(second)), key=len)
    shared = []
    for word in sorted(shorter, key=len, reverse=True):
        is_there = len(word) > 1 and word in longer
        best = word if is_there else max(longer, key=lambda other: _word_likeness(word, other))
        shared.append(_word_likeness(word, best))
        longer.remove(best)
    return sum(shared) if shared and min(shared) > 0 and max(shared) >= _ALIKE else 0


def shares_a_word(first: str, second: str) -> bool:
    pairs = [(word, other) for word in _spelt_alike(first) for other in _spelt_alike(second)]
    return any(_word_likeness(word, other) >= _ALIKE for word, other in pairs)


def same_name(first: str, second: str) -> bool:
    """The same words, of which either name may lack some or give only the initial."""
    shorter, longer = sorted((_spelt_alike(first), _spelt_alike(second)), key=len)
    spelt_the_same = all(word in longer or len(word) == 1 or word[0] in longer for word in shorter)
    return spelt_the_same and likeness(first, second) > 0


def _spelt_alike(name: str) -> list[str]:
    latin = name.lower().replace("ts", "c").replace("kh", "h").replace("x", "ks").translate(_LATIN)
    return re.findall(r"[^\W\d_]+", re.sub("i(?=[aeiou])", "", latin))


def _word_likeness(word: str, other: str) -> float:
    if min(len(word), len(other)) == 1:
        return 0.5 if word[0] == other[0] else 0
    if word == other:
        return 1.0
    from difflib import SequenceMatcher  # most logs spell a name alike wherever it stands

    ratio = SequenceMatcher(None, word, other).ratio()
    return ratio if ratio >= _ALIKE else 0

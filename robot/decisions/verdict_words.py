"""The verdict that a judge means, in Russian, Ukrainian or English, whatever the contest's language."""

import re
from functools import cache
from typing import get_args

from robot.rules.schema import Language
from robot.rules.terms import VERDICTS
from robot.wording import wording

_FILLER = re.compile(
    r"\b(?:прошу|пожалуйста|будь ласка|please|эт[уи]|ц[еі]й?|связ[ьи]|звяз(?:ок|ки)|строк[уи]|ряд(?:ок|ки)|qsos?|lines?"
    r"|ее|их|його|їх|об[ае]|обидв[аі]|все|[ву]сі|it|them|this|these|both|all|the|as|как|як)\b"
)
_COUNT = (
    r"(?:засчит|зачит|зачест|зачт|зачет|зарах|залік|подтверд|подтвержд|підтверд|восстанов|віднов|count|confirm|accept"
    r"|credit|allow|restor|reinstat)\w*|принять|принята?|прийняти|прийнято|вернуть|повернути|оставить|залишити|учесть"
    r"|врахувати|в зачет|[ву] залік|верно|вірно|правильно|valid|good|keep|correct"
)
_REMOVE = (
    r"(?:сня|сним|зня|знім|удал|видал|исключ|виключ|аннул|анул|отклон|відхил|вычерк|викресл|remov|delet|reject"
    r"|disallow|cancel)\w*|убрать|убирать|прибрати|прибирати|strike(?: out)?|void"
)
_DO_NOT = r"(?:не (?:надо |нужно |треба |потрібно )?|not |dont |do not )"
_COUNTED = re.compile(rf"о[кk]|ok|okay|да|так|yes|\+|{_COUNT}|{_DO_NOT}(?:{_REMOVE})")
_REMOVED = re.compile(rf"нет|ні|no|{_REMOVE}|(?:{_DO_NOT}|не|in|un)(?:{_COUNT})")
_CLAUSE_END = re.compile(r"[,;:.!—–()]| - ")
_DENIAL = re.compile(r"(?:это |its |is )?(?:не|not|isnt) (?:a )?(.+)")

_WRONG = r"ошиб|неверн|не верн|неправ|иска[жз]|помил|невірн|спотвор|wrong|bust|miscop|bad|incorrect|error"
_DIFFERS = rf"{_WRONG}|расхожд|разн|друг|не ?совпад|розбіж|різн|інш|не збіга|differ|mismatch"
_OUTSIDE = r"вне\b|поза\b|за пределами|за межами|out\b|outside"
_PARTNER = r"корр?еспондент|партнер|partner|other|their"
_CALL = r"позывн|позивн|call"
_EXCHANGE = r"номер|обмен|обмін|рапорт|локатор|exchange|serial|number|report|locator"
_TIME = r"врем|час|time"
_BAND = r"диапазон|діапазон|частот|band|frequenc"
_MODE = r"вид|мод[аеуы]\b|mode"
_LOG = r"отчет|звіт|лог|журнал|log"
_ABSENT = r"нет\b|нема|без\b|отсутств|відсутн|не (?:присла|надісла)|no\b|not\b|missing"
# The first verdict for which a word begins with each of its stems.
_CAUSES = [
    ("systematic-error", [r"систематич|systematic"]),
    ("partner-busted-call", [_PARTNER, _WRONG, _CALL]),
    ("partner-busted-exchange", [_PARTNER, _WRONG, _EXCHANGE]),
    ("busted-call", [_WRONG, _CALL]),
    ("busted-exchange", [_WRONG, _EXCHANGE]),
    ("out-of-category", [f"{_OUTSIDE}|{_DIFFERS}", r"категор|categor"]),
    ("out-of-period", [_OUTSIDE, rf"{_TIME}|период|період|period"]),
    ("out-of-band", [_OUTSIDE, f"{_BAND}|{_MODE}"]),
    ("time-mismatch", [_DIFFERS, _TIME]),
    ("tour-mismatch", [_DIFFERS, r"тур|tour"]),
    ("band-mismatch", [_DIFFERS, _BAND]),
    ("mode-mismatch", [_DIFFERS, _MODE]),
    ("not-in-log", [_ABSENT, rf"(?:в|у|in) (?:\w+ )?(?:{_LOG}|{_PARTNER})"]),
    ("no-log", [_ABSENT, _LOG]),
    ("too-soon", [r"слишком|надто|занадто|too\b|ранн", r"быстр|рано|швидк|повтор|soon|early|quick"]),
    ("dupe", [r"повтор|дубл|dupe|duplicate|repeat"]),
    ("over-limit", [r"лимит|ліміт|limit"]),
    ("barred-station", [r"запрещ|недопустим|заборон|неприпустим|barred|banned|excluded", r"станц|station"]),
]
_NEGATION = re.compile(r"\b(?:не|нет|ні|нема\w*|без|no|not|isnt)\b(?! ?(?:верн|совпад|збіга))")


def verdict_meant(typed: str) -> str | None:
    """None where the words are unknown, or pull both ways, as in `count, a dupe`."""
    text = _plain(typed[:200])
    if text in _names():
        return _names()[text]
    text = _without_filler(typed)
    if _COUNTED.fullmatch(text) or _counts_and_denies_a_cause(typed):
        return "ok"
    if _REMOVED.fullmatch(text) or text == "nil":
        return "not-in-log"
    words = text.split()
    if words and _COUNTED.fullmatch(words[0]):
        return None
    return _cause_in(text)


def is_plain_removal(typed: str) -> bool:
    """Whether the words take the QSO out and name no cause."""
    return bool(_REMOVED.fullmatch(_without_filler(typed)))


def _counts_and_denies_a_cause(typed: str) -> bool:
    """As in `not a dupe, count it`."""
    clauses = [text for part in _CLAUSE_END.split(typed[:200]) if (text := _without_filler(part))]
    others = [clause for clause in clauses if not _COUNTED.fullmatch(clause)]
    denials = [_DENIAL.fullmatch(clause) for clause in others]
    return len(others) < len(clauses) and all(denial and _cause_in(denial[1]) for denial in denials)


def _without_filler(typed: str) -> str:
    return " ".join(_FILLER.sub(" ", _plain(typed[:200])).split())


def _cause_in(text: str) -> str | None:
    for verdict, stems in _CAUSES:
        if all(re.search(rf"\b(?:{stem})", text) for stem in stems):
            return verdict if _ABSENT in stems or not _NEGATION.search(text) else None
    return None


def _plain(text: str) -> str:
    text = re.sub(r"['’ʼ`]", "", text.lower().replace("ё", "е"))
    return " ".join(re.findall(r"\w+|\+", text))


@cache
def _names() -> dict[str, str]:
    """The codes, and the names that UBNs give them."""
    verdicts = [verdict for verdict in VERDICTS if verdict != "unreadable"]
    names = {_plain(verdict): verdict for verdict in verdicts}
    for words in map(wording, get_args(Language)):
        names |= {_plain(words.say(f"terms.{verdict}")): verdict for verdict in verdicts}
    return names

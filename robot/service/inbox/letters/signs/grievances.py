"""Words with which an entrant takes issue with a result."""

import re

from robot.service.inbox.letters.courtesy import DISPUTE

_ABOUT_JUDGING = re.compile(
    r"\b(?:сня[лт]|сним|зня[лтв]|знім|верн[иу]те|вернуть|поверн[іу]т|(?:не)?засчит|(?:не)?зарах|(?:не)?зачл|штраф"
    r"|дисквал|дискваліф|пересм[оа]тр|перегля|пересчит|перерах|строк[аеиу]\b|рядо?к|очк(?:ов|и|а)\b|бал+(?:ов|ы|ів|и)\b"
    r"|мест(?:о|ом)\b|місце|qso|связ[ьи] (?:с|был|верн)|зв.?яз(?:ок|ки) (?:з|бу)"
    r"|removed|penal|disqualif|reinstat|recount|line \d|points\b|score)",
    re.IGNORECASE,
)
_FIRST_PERSON = re.compile(
    r"\b(?:я|мне|меня|мо[йяюеёи]|мо(?:ей|его|их|[её]м)|мені|мене|мій|мо[єї]\w*|мого|нам|i|me|my)\b", re.IGNORECASE
)
_RESULTS = re.compile(r"\b(?:ubn|убн|результат|итог|підсум|протокол|result)", re.IGNORECASE)


def is_grievance(text: str) -> bool:
    return bool(DISPUTE.search(text) or _ABOUT_JUDGING.search(text))


def is_own_grievance(text: str) -> bool:
    """News and advertisements speak of places and points too, but not of the writer's."""
    return is_grievance(text) and bool(_FIRST_PERSON.search(text))


def speaks_of_results(text: str) -> bool:
    return is_grievance(text) or bool(_RESULTS.search(text))

"""The calls and contests that a text names."""

import re

from robot.radio.calls import fold, is_call, station_of
from robot.rules.schema import Contest

_WORD = re.compile(r"[^\W_]+(?:/[^\W_]+)*")
_ADDRESS = re.compile(r"(?:https?://|www\.)\S+|(?<![\w.+-])[\w.+-]{1,64}@[\w.-]+")
_ORDINARY_CALL = re.compile(r"(?=.{4})(?:[A-Z]{1,2}|\d[A-Z]|[A-Z]\d)\d[A-Z]{1,4}")
_SPACED_CALL = re.compile(r"\b(?=([A-Z0-9]{1,2})[ -]?(\d)[ -]?([A-Z]{1,4})\b)")
_ABOUT_LOGS = re.compile(
    r"\b(?:logs?|log ?(?:sheet|book|file)s?|лог(?:и|а|ом|у)?|отч[её]т(?:а|ы|ом|у|е|ов)?|звіт(?:у|и|ом|і|ів)?"
    r"|справаздач\w+|журнал\w*|cabrillo|кабрилло|[еє]рмак\w*|qsos?|contest\w*|контест\w*|соревнован\w+|змаган\w+"
    r"|куб(?:ок|ка|ку|ке)|чемп[иі]онат\w*|первенств\w+|першост\w+|першість|championship|радиосвяз\w+|позывн\w+"
    r"|позивн\w+|call ?sign|otch[eyo]+t|zvit|(?:мои|свои) связи|(?:мої|свої) зв.?язки|my contacts)\b",
    re.IGNORECASE,
)


def stations_in(text: str) -> list[str]:
    """In the order of their first mention. Some are only shaped like a call."""
    words = _WORD.findall(fold(_ADDRESS.sub(" ", text)))
    return list(dict.fromkeys(station_of(word) for word in words if is_call(word)))


def spaced_calls_in(text: str) -> list[str]:
    """As in "R6 CCC". Much else has this shape, so they mean something only if such a station is known."""
    return ["".join(parts) for parts in _SPACED_CALL.findall(fold(_ADDRESS.sub(" ", text)))]


def ordinary_call_in(text: str) -> str:
    """A call that could not as well be an invoice's number."""
    parts = (part for station in stations_in(text) for part in station.split("/"))
    return next((part for part in parts if _ORDINARY_CALL.fullmatch(part)), "")


def signature_of(name: str, address: str) -> str:
    """The words of a From line in which a call may stand, as in `oleg.r6aaa73@example.org`."""
    parts = re.findall(r"[^\W_]+", address.partition("@")[0])
    return " ".join([name, *(part.rstrip("0123456789") for part in parts)])


def titles_of(contest: Contest) -> list[str]:
    title = contest.title
    return [contest.id, *([title] if isinstance(title, str) else title.values())]


def names_contest(text: str, contest: Contest) -> bool:
    """By every word of a title, in any of their endings."""
    lower = text.lower()
    for title in titles_of(contest):
        stems = [word[: max(3, len(word) - 2)] for word in re.findall(r"[^\W\d_]{3,}", title.lower())]
        if stems and all(re.search(rf"\b{stem}", lower) for stem in stems):
            return True
    return False


def speaks_of_logs(text: str) -> bool:
    return bool(_ABOUT_LOGS.search(re.sub(r"[_\d]", " ", _ADDRESS.sub(" ", text))))

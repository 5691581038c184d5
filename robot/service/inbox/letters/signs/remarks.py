"""Words inside a log, and which of them address the judges. Most of a soapbox is chat about rigs and propagation."""

import re
from collections.abc import Sequence

from robot.formats.model import Log
from robot.service.inbox.letters.courtesy import DISPUTE, has_thanks, is_courtesy

_TAGS = re.compile(r"(?:X-)?(?:SOAPBOX|REMARKS?|COMMENTS?|NOTES?)")
_CHECK_LOG = re.compile(
    r"\b(?:(?:для|на|только|тільки|лише) контрол[яюь]\b|контрольн\w+ (?:отч|звіт|лог)|check[- _]?log|чек[- ]?лог"
    r"|(?:вне|не для|без) (?:зач[её]та|конкурса|заліку)|поза (?:заліком|конкурсом)"
    r"|в зач[её]т не |не (?:\w+ )?в зач[её]т"
    r"|for check(?:ing)?\b|check only|not for (?:scor|rank|compet)|dl[yji]+a [ck]ontrol)",
    re.IGNORECASE,
)
_DENIED = re.compile(r"\b(?:не|not(?: a| as a)?|no)\W*$", re.IGNORECASE)
_REQUEST = re.compile(
    r"\b(?:прошу|просим|просьб|пожалуйста|прохання|будь ласка|please|pse\b|pls\b|kindly|proshu|request"
    r"|учт[иё]те|учесть|учитыва|врахуй|врахув|исправ|виправ|считайте|считать|вважа[йт]|засчит|зарах|зачтите|поставьте"
    r"|перевед[иі]т|обратите|зверніть|примите|прийміть|пришлите|вышлите|надішліть|ошиб|помил|опечат|перепута|переплута"
    r"|неверн|невірн|неправильн|сбил|сбой|збій|збив|часы|годинник|нумерац|извин|вибач|наруш|поруш"
    r"|mistak|wrong|error|incorrect|typo|clock|sorry|disregard|ignore|note that|should be)",
    re.IGNORECASE,
)
# These also stand in thanks: "спасибо судьям", "thanks for the certificate".
_JUDGES_MATTER = re.compile(
    r"\b(?:суд(?:ь[яие]|ей|д[іяе])|коллеги[яию]|колегі[яюї]|категор|подгрупп|підгруп|зач[её]т|залік|диплом"
    r"|judges?\b|committee|categor|certificate)|\?(?<!\?\?)(?!\?)",
    re.IGNORECASE,
)


def asks_to_be_check_log(text: str) -> bool:
    return any(not _DENIED.search(text[: found.start()][-20:]) for found in _CHECK_LOG.finditer(text))


def _remark_lines(logs: Sequence[Log]) -> list[str]:
    written = (header.value.strip() for log in logs for header in log.headers if _TAGS.fullmatch(header.tag))
    return list(dict.fromkeys(filter(None, written)))


def remarks_in(logs: Sequence[Log], titles: Sequence[str]) -> list[str]:
    """Every line that goes beyond a greeting."""
    expected = [*titles, *(log.call for log in logs), *(log.name for log in logs)]
    return [line for line in _remark_lines(logs) if not is_courtesy(line, expected, beside_log=True)]


def words_to_judges(logs: Sequence[Log]) -> str:
    """From the first remark that addresses them to the last, since a sentence may run over several lines."""
    lines = _remark_lines(logs)
    addressed = [index for index, line in enumerate(lines) if _addresses_judges(line)]
    if not addressed:
        return " ".join(lines) if asks_to_be_check_log(" ".join(lines)) else ""
    following = [line for line in lines[addressed[-1] + 1 :][:2] if not is_courtesy(line)]
    return " ".join([*lines[addressed[0] : addressed[-1] + 1], *following])


def _addresses_judges(line: str) -> bool:
    if is_courtesy(line, beside_log=True):
        return False
    if _CHECK_LOG.search(line) or _REQUEST.search(line) or DISPUTE.search(line):
        return True
    sentences = re.split(r"(?<=[.!?])\s+", line)
    return any(_JUDGES_MATTER.search(it) and not has_thanks(it) and not is_courtesy(it) for it in sentences)

"""An entrant takes back a log that was sent under a mistyped call. Whatever is not plain is left to the judges."""

import re

from robot.decisions.kinds.withdraw import Withdraw
from robot.decisions.orders import Order
from robot.radio.calls import station_of
from robot.reports.receipts import WITHDRAWAL
from robot.service.context import Robot
from robot.service.desk.deciding import carry_out
from robot.service.inbox.letters.mentions import speaks_of_logs, stations_in
from robot.service.inbox.letters.writing import Writing
from robot.service.inbox.message import Incoming
from robot.service.outbox.provenance.restores import is_in_doubt
from robot.service.register.versions import versions_of, waiting
from robot.store.rows import Decision, Submission


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b", re.IGNORECASE)


_BY_LINK = re.compile(rf"^[ \t\xa0]*{WITHDRAWAL.format(receipt='([0-9]{1,9})')}\b", re.MULTILINE)
_WITHDRAW = _words(
    "отозвать|отзыва(?:ю|ем)|отзови(?:те)?|відклика(?:ти|ю|ємо|йте)|відклич(?:те|іть)|withdraw(?:ing)?|retract"
)
_REMOVE = _words(
    "удалит[ье]|аннулир(?:овать|уйте)|снять|снимите|убрать|уберите|отменит[ье]|исключит[ье]|не учитыва(?:ть|йте)"
    "|видалити|видаліть|вилучити|вилучіть|анулю(?:вати|йте)|зняти|зніміть|скасу(?:вати|йте)|прибрати|приберіть"
    "|не врахову(?:вати|йте)|delete|remove|cancel|disregard|ignore|discard"
)
_MISTAKE = _words(
    r"ошиб\w+|опечат\w+|описк\w+|неверн\w+|неправильн\w+|перепутал\w*|помил\w+|невірн\w+|хибн\w+|переплута\w+"
    r"|mistake\w*|mistyp\w+|typo|wrong\w*|misspel\w+|error|incorrect\w*"
)
_NEGATION = _words(r"не|ні|нельзя|not|never|no|\w+n['’]t|dont")
_HEDGE = _words(
    r"если|ли|иначе|как(?<!так как)|якщо|чи|інакше|як(?<!так як)|if|unless|whether|how|otherwise|might|maybe"
    r"|возможно|можливо|буду|прид[её]тся|вынужден\w*|змушен\w+|хотел|хотів|передумал\w*|передумав|wanted"
    r"|не (?:надо|нужно|стоит|буду|треба|потрібно|варто)"
)
_SOMETHING_ELSE = _words(
    r"qsos?|связ[ьие]\w*|зв.?яз\w+|строк\w*|рядо?к\w*|lines?|contacts?|протест\w*|protest|зач[её]т\w*|залік\w*"
    r"|контрол\w+|check ?log|ranking|диапазон\w*|діапазон\w*|bands?|письм\w+|лист\w?|letter|просьб\w+|прохання|request"
    r"|из|із|from|штраф\w*|penalty|оператор\w*|operators?|адрес\w*|address|предупрежд\w+|warnings?|дубл\w+|dupes?"
)
_ONE_VERSION = _words(
    r"стар\w+|предыдущ\w+|прежн\w+|перв\w+|втор\w+|последн\w+|попередн\w+|перш\w+|останн\w+|друг\w+|інш\w+"
    r"|old\w*|previous|earlier|first|second|last|latest|other"
)
_THE_RIGHT_CALL = re.compile(
    r"\b(?:правильн\w+|верн\w+|вірн\w+|настоящ\w+|справжн\w+|вместо|замість|остав\w+|залиш\w+|мой позывной|мій позивний"
    r"|должно быть|має бути|correct|right|real|instead of|should be|keep|my call(?:sign)?)"
    r"(?:\W+(?:позывной|позивний|отч[её]т|звіт|call|callsign|log|one|is))*\W+([\w/]*\d[\w/]*)",
    re.IGNORECASE,
)
# Its commas would part the verb from the log that it is about.
_PLEASE_AFTER_VERB = re.compile(
    rf"({_WITHDRAW.pattern}|{_REMOVE.pattern}),?\s+(?:пожалуйста|будь[ -]ласка|прошу(?: вас)?|please)\b,?",
    re.IGNORECASE,
)
_LONGEST_REQUEST = 2000  # characters


def receipt_in_link(robot: Robot, incoming: Incoming) -> Submission | None:
    """The log that the mail names, if the link in a receipt made it."""
    found = _BY_LINK.search(incoming.message.own_text)
    log = robot.store.submissions.first(id=int(found[1]), contest=robot.config.contest_ids) if found else None
    if log and is_in_doubt(robot.store, "receipts", log.id):
        # After a restore the number may be that of the sender's next log. The link's subject names the call.
        return log if log.station in stations_in(incoming.message.subject) else None
    return log


def withdraw_if_asked(robot: Robot, incoming: Incoming, writing: Writing) -> Decision | None:
    contest, store, address = writing.origin.contest, robot.store, incoming.message.reply_to.lower()
    # Later on, a log that goes takes its partners' QSOs with it.
    if incoming.forged or incoming.stored.received > contest.deadline or robot.state(contest.id).released_at:
        return None
    linked = receipt_in_link(robot, incoming)
    if linked and (linked.sender, linked.contest) != (address, contest.id):
        return None
    if not linked and _BY_LINK.search(incoming.message.own_text):
        return None
    station = linked.station if linked else _station_in_words(writing)
    if station not in writing.origin.own:
        return None
    versions = versions_of(store, contest, station)
    own = [it for it in versions if it.submission.sender == address and it.decision != "rejected"]
    if any(it.by_judge or it.submission.message == incoming.stored.id for it in own):
        return None
    if not linked and len(own) > 1 and _ONE_VERSION.search(writing.direct):
        return None
    is_alone = all(it.submission.sender == address for it in versions) and not waiting(versions)
    logs = [station] if own and is_alone else [str(it.submission.id) for it in own]
    decisions = [carry_out(robot, contest, Order(Withdraw.name, {"log": log}, address)) for log in logs]
    return decisions[-1] if decisions else None


def _station_in_words(writing: Writing) -> str:
    text = writing.direct
    if len(text) > _LONGEST_REQUEST:
        return ""
    text = _PLEASE_AFTER_VERB.sub(r"\1", text)
    right = {station for call in _THE_RIGHT_CALL.findall(text) for station in stations_in(call)}
    asked, before = set(), ""
    # A mail program may have wrapped a sentence, so a line that goes on in lower case continues it.
    for sentence in re.findall(r"[^.!?\n]+[.!?]*", re.sub(r"(?<![.!?])\n(?=[a-zа-яіїєґ])", " ", text)):
        for clause in re.split(r"[,;:(—–]| - ", sentence):
            verb = _WITHDRAW.search(clause) or (_REMOVE.search(clause) if _MISTAKE.search(text) else None)
            if verb:
                if "?" in sentence or _HEDGE.search(sentence) or _NEGATION.search(clause[: verb.start()]):
                    return ""
                if _SOMETHING_ELSE.search(clause) or not _is_about_a_log(clause, verb.end(), before):
                    return ""
                asked.add(_object_of(writing, clause, before, right))
            before += f" {clause}"
    return asked.pop() if len(asked) == 1 else ""


def _is_about_a_log(clause: str, after_verb: int, before: str) -> bool:
    if speaks_of_logs(clause) or stations_in(clause):
        return not re.search(r"\b(?:в|у|in)\s+(?:\w+\s+)?(?:отч|звіт|лог|log)", clause, re.IGNORECASE)
    rest = re.sub(r"\b(?:его|його|it|please|пожалуйста|будь ласка)\b|\W", "", clause[after_verb:], flags=re.IGNORECASE)
    return not rest and speaks_of_logs(before) and not _SOMETHING_ELSE.search(before)


def _object_of(writing: Writing, clause: str, before: str, right: set[str]) -> str:
    named = set(stations_in(clause)) - right
    if not named and not _ONE_VERSION.search(clause):
        named = set(stations_in(before)) - right
        answered = writing.origin.answered
        if not named and answered and answered.call:
            named = {station_of(answered.call)} - right
    return named.pop() if len(named) == 1 else ""

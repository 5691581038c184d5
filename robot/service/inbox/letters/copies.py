"""An entrant asks for the UBN or the receipt again. It goes only to the address that the entry is registered to."""

import re
from datetime import timedelta

from robot.radio.calls import station_of
from robot.rules.schema import Contest
from robot.service.context import Robot
from robot.service.inbox.letters.courtesy import is_courtesy
from robot.service.inbox.letters.mentions import stations_in, titles_of
from robot.service.inbox.letters.writing import Writing
from robot.service.inbox.message import Incoming
from robot.service.inbox.receipts import queue_receipt_again
from robot.service.outbox.purposes import Purpose
from robot.service.outbox.undelivered import latest_ubn, resend
from robot.service.register.versions import owner_of, versions_of
from robot.store.rows import OutgoingMail

_MOST_A_DAY = 4  # of one mail to one address, so that nobody can flood an entrant through the robot
_ASKING = re.compile(
    r"\b(?:пришли|присла|вышли|высла|отправ[ьи]|перешли|пересла|повтор|(?:про)?дублир|(?:про)?дублю|скин|сброс|потерял"
    r"|удалил|ст[её]р|не (?:\w+ ){0,2}(?:получ|приш|приход|дош|вижу|найти|откры|отрим|надійш|надход|прийш|бачу|знайти"
    r"|відкри)|ещ[её] раз|заново|копи[юя]|где\b|нет\b|можно\b|нуж[ен]|над[іи]шл|надісла|вишл|відправ|загуби"
    r"|втрати|видалив|ще раз|копію|де (?:мі|мо)|нема|можна\b|потріб|re-?send|send|again|copy|lost|deleted|where|missing"
    r"|(?:not|\w+n['’]t|cannot) (?:\w+ ){0,2}(?:receive|get|got|arrive|come|find|open|see)|no (?:ubn|receipt|confirm)"
    r"|never|need|(?:could|can|may) i)",
    re.IGNORECASE,
)
_UBN = re.compile(
    r"\b(?:ubn|убн|отч[её]т\w* (?:о|по) проверк|звіт\w* про перевірк|(?:check\w*|error) report"
    r"|(?:мо[ийяї]|мій|my) (?:результат|result))",
    re.IGNORECASE,
)
_RECEIPT = re.compile(r"\b(?:квитанц|подтверждени|підтвердженн|receipt|confirmation|acknowledg)", re.IGNORECASE)
_BARE_REQUEST = re.compile(
    r"\b(?:(?:пришл|присл|вышл|высл|перешл|отправ|повтор|продубл|над[іи]шл|надісл|вишл|відправ|потерял|загуби|втрати)\w*"
    r"|не (?:получ|приш|дош|отрим|надійш|прийш)\w+|(?:копи|копі|квитанц)\w+|ещ[её]|ще|заново|снова|знову|мне|мені|мою"
    r"|можно|можна|прошу|пожалуйста|будь ласка|re-?send|send|please|copy|lost|me|could|can"
    r"|(?:did not|didn.t|have not|haven.t) (?:receive|get|got)d?)\b|\?",
    re.IGNORECASE,
)


def send_copies(robot: Robot, incoming: Incoming, writing: Writing) -> list[str]:
    """Returns the addresses to which something goes."""
    text, contest = writing.direct, writing.origin.contest
    if not _ASKING.search(text):
        return []
    served = []
    for station in _stations_meant(writing):
        versions = versions_of(robot.store, contest, station)
        owner = owner_of(versions) or (versions[-1].submission if versions else None)
        if owner is None or not owner.sender:
            continue
        ubn = latest_ubn(robot, contest, owner.call) if _UBN.search(text) else None
        if ubn and _send_again(robot, ubn, owner.sender):
            served.append(owner.sender)
        if _RECEIPT.search(text) and _may_send_receipt(robot, contest, owner.sender, owner.call):
            asking = incoming.message if incoming.message.reply_to.lower() == owner.sender else None
            queue_receipt_again(robot, contest, versions, owner, asking)
            served.append(owner.sender)
    return served


def asks_for_ubn(writing: Writing) -> bool:
    return bool(_ASKING.search(writing.direct) and _UBN.search(writing.direct))


def asks_for_copy(writing: Writing) -> bool:
    return asks_for_ubn(writing) or bool(_ASKING.search(writing.direct) and _RECEIPT.search(writing.direct))


def asks_only_for_copy(writing: Writing) -> bool:
    """Any word beyond the request and a greeting may be a protest."""
    if writing.files or not asks_for_copy(writing):
        return False
    expected = [writing.call, *writing.origin.own.values(), *titles_of(writing.origin.contest)]
    return is_courtesy(_BARE_REQUEST.sub(" ", writing.text), expected)


def _stations_meant(writing: Writing) -> list[str]:
    own = writing.origin.own
    named = [station for station in stations_in(writing.direct) if station in own]
    return named or ([station_of(writing.call)] if writing.call else list(own))


def _send_again(robot: Robot, mail: OutgoingMail, address: str) -> bool:
    if mail.state == "queued" and mail.recipient == address:
        return True
    since = robot.now() - timedelta(days=1)
    if robot.store.outbox.count(recipient=address, subject=mail.subject, queued_at__after=since) >= _MOST_A_DAY:
        return False
    resend(robot, mail, address)
    return True


def _may_send_receipt(robot: Robot, contest: Contest, address: str, call: str) -> bool:
    copies = {"contest": contest.id, "recipient": address, "call": call, "purpose": Purpose.RECEIPT_AGAIN}
    return robot.store.outbox.count(queued_at__after=robot.now() - timedelta(days=1), **copies) < _MOST_A_DAY - 1

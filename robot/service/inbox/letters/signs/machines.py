"""Mail that is marked as automatic may hold a person's words: some providers and programs mark all that they send."""

import re

from robot.mail.message import Message
from robot.service.inbox.letters.courtesy import DISPUTE
from robot.service.inbox.letters.signs.grievances import is_grievance

_ABSENCE = re.compile(
    r"\b(?:автоответ|автовідпов|автоматическ\w+ (?:ответ|уведомл|сообщ)|автоматичн\w+ (?:відповід|повідомл)|в отпуске"
    r"|у відпустці|в командировке|у відрядженні|отсутству[юе]|відсутн|вне офиса|не в офисе|нет на месте|поза офісом"
    r"|ваше (?:письмо|сообщение) (?:получено|доставлено|прочитано)|ваш\w* (?:лист|повідомлення)\w* отримано"
    r"|out of (?:the )?office|away\b|on (?:vacation|holiday|leave)|auto-?(?:matic |mated )?(?:reply|response))",
    re.IGNORECASE,
)


def tells_of_absence(words: str) -> bool:
    return bool(_ABSENCE.search(words)) and not is_grievance(words)


def is_machines(message: Message, words: str) -> bool:
    """`words` are the sender's own, without what the mail quotes."""
    if not message.automatic:
        return False
    if message.from_robot:
        return True
    if DISPUTE.search(words):
        return False
    return tells_of_absence(words) or (message.auto_reply and not is_grievance(words))

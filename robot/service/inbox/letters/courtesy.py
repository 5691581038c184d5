"""Tells a mere greeting, thanks or "here is my log" from a text that says something.

Only known words pass, so any wording that is not foreseen here goes to the judges.
"""

import re
from collections.abc import Iterable

from robot.radio.calls import fold


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile("|".join(words.split()))


_THANKS = _any_of(r"спасибо спс благодар\w+ дяку\w+ спасибі вдячн\w+ дзякуй thanks? thx tnx tks tu")
_POLITE = _any_of(
    r"""73 72 88 здравствуй(?:те)? привет(?:ствую)? добр(?:ый|ое|ого|ий) доброї день дня вечер вечера утро утра
    времени суток всего всем хорошего наилучш\w+ пожелани\w+ удачи успехов здоровья свидания встречи? эфире
    уважаем\w+ уважением ув дорог(?:ие|ой) наступающим новым годом рождеством праздник\w+ поздравляю желаю
    вітаю вітання привіт вечір вечора ранок ранку всього усього всім найкращ\w+ побажанн\w+ успіхів шановн\w+ повагою
    побачення зустрічі ефірі новим роком різдвом святами бажаю щасти
    hello hi dear greetings good morning afternoon evening day best kind warm regards wishes sincerely yours cheers
    luck happy new year merry christmas see next gl gb dr om de cu cuagn
    получил[аи]? получен[оаы]? принято понятно ясно соглас(?:ен|на|ны) отримав отримала отримано згод(?:ен|на|ні)
    згідн(?:ий|а) зрозуміло received got agreed? ok ок
    понял[аи]? принял[аи]? разобрал(?:ся|ась|ись) ознакомил(?:ся|ась) учту учтем отлично хорошо прекрасно замечательно
    молодцы счастья благополучия радости мира добра здравия процветания взаимно поздравля\w+ поздравлени\w+ желаем
    зрозумі(?:в|ла|ли) прийнято прийня(?:в|ла) розібра(?:вся|лася) ознайоми(?:вся|лася) врахую добре чудово молодці
    щастя здоров миру злагоди радості наснаги навзаєм вітаємо бажаємо прийдешні\w+ гарного
    благ слава україні героям
    understood noted clear roger qsl appreciated? excellent perfect congratulations congrats health holidays hny xmas"""
)
_FILLING = _any_of(
    r"""и с со за в во на по до от к вам вас ваш[уиае]? я мы мой наш свой все большое огромное очень еще раз
    судьи судьям судейск\w+ коллеги\w* организатор\w+ друзья робот работу труд судейство проверку ответ информацию
    отличн\w+ интересн\w+ хорош\w+ быстр\w+ оперативн\w+ верно правильно порядке понравил\w+ проведение организацию
    і й та з із у від мій свій усе дуже щиро велике красно судді суддям суддівськ\w+ колегі\w+ колеги організатор\w+
    роботу працю суддівство перевірку відповідь чудов\w+ гарн\w+ цікав\w+ швидк\w+ вірно гаразд
    отчет[аы]? лог[иа]? звіт[иу]? журнал результат\w* итоги підсумки квитанц\w+ подтверждение підтвердження
    соревновани\w+ змаган\w+ контест\w* тест\w? кубо?к\w* участи\w+ участь диплом сертификат сертифікат убн
    a an the and to for of in from with you your i we my our it is all very much many so lot judges committee
    organi[sz]ers team sirs? work job checking judging reply quick nice great fine fb well done everything correct
    logs? reports? results? receipt confirmation contest cup ubn certificate diploma re fwd? 20\d\d г года року
    проделанн\w+ проведенн\w+ больш(?:ую|ой|их) огромн\w+ нелегк\w+ кропотлив\w+ четк\w+ честн\w+ объективн\w+
    подробн\w+ прекрасн\w+ замечательн\w+ крепкого мирного неба новом новых следующ(?:ем|его|их) наступающем году
    встреч творческих дальних всех всей ваш(?:ей|им|его|их) семье близким команде коллективу бригаде теперь тоже также
    разъяснени\w+ пояснени\w+ объяснени\w+ помощь внимание терпение понимание оперативность письмо сообщение
    душевно сердечно искренне души
    виконан\w+ пророблен\w+ проведен\w+ велик(?:у|их) нелегку чесн\w+ міцного новому нових наступн(?:ому|ого|их)
    році зустрічей всіх усім ваш(?:ій|ому|ого) родині команді тепер теж також роз яснення пояснення допомогу увагу
    оперативність вихідних выходных weekend гуртка кружка клуба клубу колективу коллектива команди команды нашого
    нашего нашої нашей ребята хлопці друзі guys folks club свят
    терпіння організацію інформацію лист повідомлення
    now again too that this s hard efforts? help explanation explaining answer information info prompt running
    organi[sz]ing really makes sense wish wishing everyone family"""
)
_SENDING = _any_of(
    r"""высыла\w+ отправля\w+ направля\w+ посыла\w+ присыла\w+ прилага\w+ прикрепл\w+ вложени\w+ приложени\w+ шлю
    прошу принять примите пожалуйста вот файл\w* формате ермак радиостанции станции позывной участника об о
    надсила\w+ відправля\w+ висила\w+ направля\w+ дода\w+ вкладенн\w+ прийняти прийміть будь ласка ось форматі про
    here s please find attached enclosed attachment accept am send sending submit submitting submission entry files?
    cabrillo edi cbr adif? txt zip rar"""
)
_FIRST_NAMES = _any_of(
    """александр алексей анатолий андрей борис вадим валентин валерий василий виктор виталий владимир вячеслав геннадий
    георгий григорий дмитрий евгений иван игорь константин леонид максим михаил николай олег павел петр роман сергей
    станислав юрий анна елена ирина мария наталья ольга татьяна олександр олексій анатолій андрій валерій василь віктор
    віталій володимир дмитро євген іван ігор микола михайло павло петро сергій тарас юрій олена
    alex andy bob david igor ivan jim john mike nick oleg paul peter serge sergey tom victor vlad vladimir yuri"""
)
_FAMILY_NAME = re.compile(r"\w{2,}(?:[ое]в|ин|[ое]ва|ина|вич|[ео]вна|івна|енко|ский|ський|[чюу]к)")
_SIGN_OFF = _any_of("73 уважением ув повагою regards sincerely wishes cheers de")
_LONGEST_NAME = 3  # words
_LONGEST_COURTESY = 1000  # characters
_CONTENTED = re.compile(
    r"\b(?:(?:жалоб|претензий|замечаний|возражений|вопросов) (?:нет|не имею)|(?:скарг|претензій|зауважень|заперечень"
    r"|питань) (?:немає|нема|не маю)|(?:вопросов|претензий) больше нет|питань більше нема[є]?"
    r"|no (?:more |further )?(?:objections?|complaints?|questions))\b(?=\s*(?:[.,!]|$))",
    re.IGNORECASE | re.MULTILINE,
)
_ADDED_BY_PROGRAM = re.compile(
    r"^\W*(?:(?:отправлено|надіслано|відправлено|sent) (?:из|с|со|з|із|from|with|via) .{0,30}"
    r"(?:iphone|ipad|android|mail|почт\w+|пошт\w+|galaxy|samsung|huawei|outlook|\w*фон\w*|phone|ukr\.net)"
    r"(?:\.ru| (?:для|for) \w+)?|get outlook for \w+)\W*$",
    re.IGNORECASE | re.MULTILINE,
)
_VIRUS_CHECK = re.compile(
    r"^\W*(?:(?:это (?:сообщение|(?:электронное )?письмо) (?:было )?проверено"
    r"|(?:це повідомлення|цей (?:електронний )?лист)"
    r" (?:було )?перевірен[оий]+|this (?:e-?mail|message) (?:has been|was) (?:checked|scanned)) "
    r"(?:на (?:наличие |наявність )?в[иі]рус\w+|for viruses)"
    r"(?: (?:by|[аa]нтив[иі]рус\w*|программ\w*|програм\w*|обеспечением|забезпеченням|antivirus|software"
    r"|avast!?|avg|eset|nod32|kaspersky|касперского|dr\.web))*"
    r"|(?:без в[иі]рус[оі]в|вирусов нет|virus-free)\W*(?:www\.av(?:ast|g)\.\w+)?(?:\W*https?://\S+)?"
    r"|(?:https?://)?(?:www\.)?av(?:ast|g)\.(?:com|ru|ua)\S*)[^\w\n]*$",
    re.IGNORECASE | re.MULTILINE,
)
_PHONE = re.compile(r"(?:\b(?:тел|моб|tel|phone)\w*\W{0,3}\d|\+\d)[\d ()-]{8,18}\d", re.IGNORECASE)
_DATE = re.compile(r"\b\d\d?[./]\d\d[./](?:20)?\d\d\b")
DISPUTE = re.compile(
    r"протест|пратэст|апел+[яі]|не ?соглас|не ?зго?д|оскарж|обжал|возража|protest|appeal|disagree|dispute"
    r"|жалоб(?! нет)|\b(?:по)?жал(?:у[юе]|оват)|скарг(?! нема| не маю)|скарж"
    r"|(?<!no )(?<!no more )(?<!no further )complaint",
    re.IGNORECASE,
)
_NO_NAME = re.compile(r"^не|^no|контрол|ошиб|помил|провер|перевір|исправ|виправ|check|wrong|error|(?:те|ть|ти|ую)$")
_SIGNATURE_MARK = re.compile(r"^--+[ \t]*$", re.MULTILINE)
_CONTACTS = re.compile(
    r"\S+@\S+|(?:https?://|www\.)\S+|\b\d{5,6}\b|\b[A-R]{2}\d\d[A-X]{2}\b|\b(?:д|буд|кв)\. ?\d+\w?"
    r"|\b(?:г|м|с|смт|пос|ул|вул|обл)\.|\b(?:область|край|район|р-н|e-?mail|qth|loc|радиоклуб|радіоклуб)\b",
    re.IGNORECASE,
)


def _without_signature(text: str) -> str:
    """Under "--", names, places and contacts are dropped. Any other word there stays to be judged."""
    above, *below = _SIGNATURE_MARK.split(text, maxsplit=1)
    words = _words(_CONTACTS.sub(" ", "".join(below)))
    others = [word for word in words if not (word.istitle() and word.isalpha()) or _NO_NAME.search(word.lower())]
    return " ".join([above, *others])


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.replace("ё", "е").replace("Ё", "Е"))


def has_thanks(text: str) -> bool:
    return any(_THANKS.fullmatch(word.lower()) for word in _words(text))


def is_courtesy(text: str, expected: Iterable[str] = (), beside_log: bool = False) -> bool:
    """`expected` are texts whose words tell nothing new: the sender's name and calls, the contest's title."""
    if len(text) > 2 * _LONGEST_COURTESY:
        return False
    text = _VIRUS_CHECK.sub(" ", text)
    if len(text) > _LONGEST_COURTESY or "?" in text or DISPUTE.search(text):
        return False
    known = {fold(word) for phrase in expected for word in _words(phrase)}
    # The words of a title change their endings.
    stems = tuple(word[:-2] for word in known if len(word) > 5 and word.isalpha())
    text = _PHONE.sub(" ", _ADDED_BY_PROGRAM.sub(" ", _CONTENTED.sub(" ok ", text)))
    text = _without_signature(text)
    if beside_log:
        text = _DATE.sub(" ", text)
    names_left = 0
    for word in _words(text):
        lower = word.lower()
        if _SIGN_OFF.fullmatch(lower):
            names_left = _LONGEST_NAME
        if _THANKS.fullmatch(lower) or _POLITE.fullmatch(lower) or _FILLING.fullmatch(lower):
            continue
        if fold(word) in known or (beside_log and _SENDING.fullmatch(lower)):
            continue
        if not word.istitle() or not word.isalpha() or _NO_NAME.search(lower):
            return False
        is_name = _FIRST_NAMES.fullmatch(lower) or _FAMILY_NAME.fullmatch(lower) or fold(word).startswith(stems)
        if not is_name and names_left <= 0:
            return False
        names_left -= 1
    return True


def is_polite(text: str) -> bool:
    """Whether it greets or thanks at all. "Результаты" alone has no unknown word, and is no thanks."""
    words = [word.lower() for word in _words(_CONTENTED.sub(" ok ", text))]
    return any(_THANKS.fullmatch(word) or _POLITE.fullmatch(word) for word in words)

import pytest

from robot.mail.parsing import parse_message
from tests.mail.samples import LOG, base64_part, mail, multipart, part, text_part

GREETING = "Здравствуйте! Высылаю отчёт за соревнования."


def parsed(text, subtype="plain"):
    return parse_message(mail(text_part(text, subtype)))


@pytest.mark.parametrize(
    ("codec", "label"),
    [
        *[("cp1251", label) for label in ("windows-1251", "win-1251", "cp-1251", "unknown-8bit", "us-ascii", "")],
        *[("cp1251", label) for label in ("utf-8", "iso-8859-1", "koi8-r", "cp866", "punycode", "zlib")],
        *[("koi8-r", label) for label in ("KOI8-R", "", "windows-1251")],
        *[("utf-8", label) for label in ("windows-1251", "")],
        ("cp866", ""),
        ("mac-cyrillic", "x-mac-cyrillic"),
        ("utf-16", "utf-16"),
    ],
)
def test_charset(codec, label):
    content = base64_part(f'Content-Type: text/plain; charset="{label}"', data=GREETING.encode(codec))
    assert parse_message(mail(content)).text == GREETING


def test_pasted_log_stays_whole():
    message = parsed(LOG)
    assert message.text == message.own_text == LOG.decode().replace("\r\n", "\n").strip()


@pytest.mark.parametrize(("plain", "expected"), [("plain", "plain"), (" \r\n", "rich")])
def test_plain_alternative_is_preferred_unless_empty(plain, expected):
    content = multipart("alternative", text_part(plain), text_part("<b>rich</b>", "html"))
    assert parse_message(mail(content)).text == expected


@pytest.mark.parametrize(
    ("html", "text"),
    [
        ("<head><title>t</title><style>p{}</style></head><!-- <p>no --><p>one\r\n  two</p>", "one two"),
        ("<div>QSO:&nbsp; 3520</div><div><br></div><div>a &lt;b&gt; &amp;lt;</div>", "QSO:  3520\n\na <b> &lt;"),
        ("one<BR/>two<br>\r\nthree", "one\ntwo\nthree"),
        ("<pre>a  b\r\nc</pre>d  e", "a  b\nc\nd e"),
        ('<div style="white-space: pre-wrap"><div>a</div>b\nc</div>d\ne', "a\nb\nc\nd e"),
        ("<table><tr><td>1605</td><td>UA6ZZB</td></tr><tr><td>1606</td></tr></table>", "1605\tUA6ZZB\n1606"),
        ("yes<blockquote>a<br>b<blockquote>c</blockquote></blockquote>no", "yes\n> a\n> b\n> > c\nno"),
        ("1 < 2, Ivan <a@example.org>", "1 < 2, Ivan <a@example.org>"),
    ],
)
def test_html(html, text):
    assert parsed(html, "html").text == text


@pytest.mark.parametrize(
    ("parameters", "body", "text"),
    [
        ("format=flowed", "QSO: 3520 \r\nCW\r\n From me\r\n-- \r\nIvan", "QSO: 3520 CW\nFrom me\n-- \nIvan"),
        ("format=Flowed; delsp=yes", "UA6 \r\nZZB", "UA6ZZB"),
        ("format=flowed", "> a \r\n> b \r\nc", "> a b \nc"),
        ("format=fixed", "a \r\nb", "a \nb"),
    ],
)
def test_flowed(parameters, body, text):
    assert parse_message(mail(part(f"Content-Type: text/plain; {parameters}", body=body))).text == text


SEPARATORS = {
    "Gmail en": "On Sat, Dec 21, 2019 at 3:00 PM Robot <contest@example.org> wrote:",
    "Gmail en, wrapped": "On Sat, Dec 21, 2019 at 3:00 PM Robot <\ncontest@example.org>\nwrote:",
    "Gmail ru": "сб, 21 дек. 2019 г. в 15:00, Робот <contest@example.org>:",
    "Gmail ru, wrapped": "сб, 21 дек. 2019 г. в 15:00, Робот <contest@example.org\n>:",
    "Gmail uk": "сб, 21 груд. 2019 о 15:00 Робот <contest@example.org> пише:",
    "Gmail forward": "---------- Forwarded message ---------",
    "mail.ru": "Суббота, 21 декабря 2019, 15:00 +03:00 от Робот <contest@example.org>:",
    "mail.ru, no address": "Суббота, 21 декабря 2019, 15:00 +03:00 от Робот:",
    "mail.ru forward": "-------- Пересылаемое сообщение --------",
    "Yandex": '21.12.2019, 15:00, "Робот" <contest@example.org>:',
    "Yandex, fields": "----------------\nКому: ivan@example.org;\nТема: Отчёт;",
    "ukr.net": '21 грудня 2019, 15:00:07, від "Робот" <contest@example.org>:',
    "ukr.net reply": "--- Оригінальне повідомлення ---",
    "ukr.net forward": "--- Повідомлення, що пересилається ---",
    "Outlook en": "________________________________\nFrom: Robot <contest@example.org>\nSent: Saturday",
    "Outlook ru": "От: Робот\nОтправлено: 21 декабря 2019 г. 15:00",
    "Outlook uk": "Від: Робот\nНадіслано: 21 грудня 2019 р. 15:00",
    "Outlook Express": "-----Original Message-----",
    "Outlook Express ru": "----- Исходное сообщение -----",
    "Thunderbird en": "On 21/12/2019 15:00, Robot wrote:",
    "Thunderbird ru": "21.12.2019 15:00, Робот пишет:",
    "Thunderbird uk": "21.12.19 15:00, Робот пише:",
    "Thunderbird, no date": "Robot wrote:\n> quoted",
    "Thunderbird forward": "-------- Перенаправленное сообщение --------",
    "Apple ru": "21 дек. 2019 г., в 15:00, Робот <contest@example.org> написал(а):",
    "Apple forward": "Begin forwarded message:",
}


@pytest.mark.parametrize("separator", SEPARATORS.values(), ids=SEPARATORS)
def test_own_text_ends_at_a_separator(separator):
    message = parsed(f"Не согласен.\n73\n{separator}\n\nadmit 12345")
    assert message.own_text == "Не согласен.\n73"
    assert message.text.endswith("admit 12345")


@pytest.mark.parametrize(
    "text",
    [
        "About my QSO of 20.12.2019 at 16:05:\nit is in his log",
        "From: Krasnodar\nwith 73",
        "The judge wrote:\nplease resend",
        "table\n----------\nrow",
    ],
)
def test_own_words_are_not_taken_for_a_separator(text):
    assert parsed(text).own_text == text


def test_own_text_has_no_quoted_lines():
    assert parsed("> admit 1\nno\n  >> admit 2\nnever").own_text == "no\nnever"
    assert parsed("<blockquote><p>admit 1</p></blockquote>no", "html").own_text == "no"


def test_cloud_links_from_either_alternative():
    plain = "Ссылка для скачивания файлов: https://cloud.mail.ru/stock/aB3.\nhttps://example.org/drive.google.com/x"
    html = '<a href="https://cloud.mail.ru/stock/aB3">1</a><a href="https://disk.yandex.ru/d/x?a=1&amp;b=2">2</a>'
    message = parse_message(mail(multipart("alternative", text_part(plain), text_part(html, "html"))))
    assert message.cloud_links == ["https://cloud.mail.ru/stock/aB3", "https://disk.yandex.ru/d/x?a=1&b=2"]

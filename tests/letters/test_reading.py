import pytest

from robot.mail.reading.quoting import added_text, forwarded_authors
from robot.service.inbox.letters.courtesy import is_courtesy
from robot.service.inbox.letters.mentions import ordinary_call_in, speaks_of_logs
from robot.service.inbox.letters.signatures import without_signature

OURS = "Предварительные результаты: R6AAA\nКатегория: SOAB-MIX\nЗасчитано связей: 12\nИтог: 96\n73! Робот"
QUOTED = "\n".join(f"> {line}" for line in OURS.splitlines())
OUTLOOK = "-----Original Message-----\nFrom: robot@example.org\nSent: Monday\nSubject: UBN\n\n"


@pytest.mark.parametrize(
    "text",
    [
        "Спасибо!",
        "Большое спасибо за судейство, замечаний нет.\n\nС уважением, Аристарх Образцов R6AAA\nтел. +7 900 000-00-00",
        "Щиро дякую за змагання! 73!",
        "Thanks for the contest, see you next year. 73 de R6AAA\n\nSent from my iPhone",
        "Добрый день! Высылаю отчёт за Кубок Кубани.\n--\nОтправлено из Почты Mail.ru",
        "Please find my log attached.",
    ],
)
def test_courtesy(text):
    assert is_courtesy(text, ["R6AAA", "Кубок Кубани"], beside_log=True)


@pytest.mark.parametrize(
    "text",
    [
        "Прошу принять для контроля",
        "Для контролю",
        "Checklog",
        "Спасибо, но я не согласен",
        "Спасибо. Всё верно?",
        "73! Протестую",
        "С уважением, Иван\nP.S. Я работал QRP",
        "Thanks, R6BBB is in my log",
        "Дякую. Рядок 10",
        "Sent from my club station, 5 W",
        "SOAB-CW",
    ],
)
def test_more_than_courtesy(text):
    assert not is_courtesy(text, ["R6AAA", "SOAB-MIX"], beside_log=True)


@pytest.mark.parametrize(
    "text",
    [
        f"Спасибо\n\n21.12.2019 10:00, robot@example.org пишет:\n{QUOTED}\n\nИх было 13",
        "Спасибо\n" + QUOTED.replace("12\n", "12\nИх было 13\n"),
        "Спасибо\n" + QUOTED.replace("12\n", "12 Их было 13\n"),
        f"Спасибо\n{OUTLOOK}" + OURS.replace("12\n", "12\nИх было 13\n"),
    ],
)
def test_words_among_quoted_lines_are_found(text):
    found = added_text(text, [OURS])
    assert "Их было 13" in found
    assert "Робот" not in found


@pytest.mark.parametrize("quotation", [f"On 21.12.2019 10:00, robot@example.org wrote:\n{QUOTED}", OUTLOOK + OURS])
def test_a_quotation_adds_nothing(quotation):
    assert added_text(f"Спасибо\n\n{quotation}", [OURS]) == "Спасибо"


@pytest.mark.parametrize(
    "lines",
    [
        "-------- Пересылаемое сообщение --------\nОт кого: Иван <A@example.org>\nКому: judge@example.org\nДата: 1",
        "---------- Forwarded message ---------\nFrom: Ivan <a@example.org>\nTo: <judge@example.org>",
        '-------- Пересылаемое сообщение --------\n21.12.2019, 10:00, "Иван" <a@example.org>:',
        "Begin forwarded message:\n\n> From: a@example.org\n> Date: today",
    ],
)
def test_the_author_of_a_forward(lines):
    assert forwarded_authors(f"Вот, от b@example.org\n\n{lines}\n\nОтчёт")[0] == "a@example.org"


@pytest.mark.parametrize(
    "signature",
    [
        "\n\nС уважением,\nИван",
        " С уважением, Иван",
        "\nЩиро ваш, Петро Сидорович",
        "\n73! Иван R6ZZZ",
        "\n\nИван Образцов, R6ZZZ\nГлавный судья соревнований\n+7 900 000-00-00",
        "\nГоловний суддя І. Зразковий",
        "\n\nBest wishes\nJohn",
        "\n\nJohn Sample\nExample Radio Club\njohn@example.org",
    ],
)
def test_a_signature_is_no_reason(signature):
    assert without_signature(f" Два сигнала.{signature}") == "Два сигнала."
    assert without_signature(f" {signature}") == ""


@pytest.mark.parametrize("reason", ["Сняты:\n73 связи", "Пишите сюда:\nj@example.org", "\nИван Ильич,\nвы правы."])
def test_a_reason_stays_whole(reason):
    assert without_signature(reason) == reason.strip()


@pytest.mark.parametrize(
    ("text", "is_tied"),
    [("r6ddd_1.jpg", True), ("Мій звіт", True), ("log1.pdf", True), ("logo.png B2B", False), ("IMG_2020.jpg", False)],
)
def test_ties(text, is_tied):
    assert bool(ordinary_call_in(text) or speaks_of_logs(text)) == is_tied

"""Where the signs conflict the results wait, and where there is nothing to judge they do not."""

from datetime import timedelta

import pytest

from robot.service.inbox.letters.courtesy import is_courtesy
from tests.letters.test_holding import JPG, SECOND, holding
from tests.letters.test_letters import HOME, PDF, A, B, C, to
from tests.rig import DAY, HOUR, JUDGE, only


def is_final(rig):
    return bool(rig.rows("contests")[0].final_at)


def test_judges_get_some_hours_for_a_letter_of_the_last_minutes(rig):
    rig.enter()
    rig.close()
    rig.run(rig.now + 3 * DAY - timedelta(minutes=20))
    for text in ("Когда следующий кубок?", "Посмотрите ещё разок"):
        rig.deliver(HOME, subject="", text=text)
        rig.run(rig.now + timedelta(minutes=5))
    rig.run(rig.now + timedelta(minutes=15))
    assert "ещё разок" in only(rig.run(rig.now + HOUR), to=JUDGE).text
    rig.run(rig.now + 5 * HOUR)
    assert not is_final(rig)
    rig.run(rig.now + 2 * HOUR)
    assert is_final(rig)


def test_a_call_with_no_log_outweighs_a_greeting(rig):
    rig.enter()
    rig.run()
    mails = [
        ("R6HHH Кубок Кубани", "С наступающим! 73", ("IMG_4.jpg", JPG)),
        ("", "С наступающим!", ("R6KKK_str1.jpg", JPG)),
        ("", "С Новым годом!", ("R6LLL.pdf", PDF)),
        ("С наступающим!", "Вот что я наработал в пятницу. R6GGG", ("IMG_3.jpg", JPG)),
        ("R6AAA", "С Новым годом!", ("card.jpg", JPG)),
    ]
    for number, (subject, text, file) in enumerate(mails):
        rig.deliver(f"ham{number}@example.org", file, subject=subject, text=text)
    assert [mail.recipient for mail in rig.run() if mail.kind == "held"] == [f"ham{n}@example.org" for n in range(4)]


def test_protests_that_come_by_a_side_door_hold(rig):
    rig.enter()
    rig.deliver(A, subject="Скарга", text="R6BBB працював кіловатом")
    rig.deliver(B, subject="", text="Это жалоба на соседа")
    rig.close()
    rig.deliver(JUDGE, subject="Fwd: Протест", text="Не согласен со снятием строки 10. Олег, R6CCC")
    rig.deliver(JUDGE, subject="", text="R6AAA подзвонив мені, подає протест")
    rig.deliver(HOME, subject="", text="Посмотрите ещё разок. R6 CCC")
    rig.deliver(HOME, subject="", text="Почему сняли мою связь? Пишу с почты внука")
    rig.run()
    early, retold = [("R6AAA", A), ("R6BBB", B)], [("R6CCC", JUDGE), ("R6AAA", JUDGE)]
    assert holding(rig) == [*early, *retold, ("R6CCC", HOME), ("", HOME)]


def test_new_words_in_a_resent_log_are_a_protest_and_old_chat_is_only_shown(rig):
    rig.enter("R6CCC")
    chat = rig.log("R6AAA", SOAPBOX="Працював з сином, нас було двоє")
    rig.deliver(A, chat)
    rig.deliver(B, rig.log("R6BBB", SOAPBOX="Извините, часы отставали"))
    digest = only(rig.run(rig.now + DAY), "digest").text
    assert digest.index("часы отставали") < digest.index("нас було двоє")
    rig.close()
    rig.deliver(A, chat)
    rig.deliver(C, rig.log("R6CCC", SOAPBOX="Строка 10 у меня верна"))
    assert [mail for mail in to(rig.run(), JUDGE) if "Строка 10 у меня верна" in mail.text]
    assert holding(rig) == [("R6CCC", C)]


def test_what_disputes_nothing_holds_nothing(rig):
    rig.enter()
    rig.close()
    rig.deliver(A, subject="", text="Надішліть, будь ласка, ще раз мій UBN")
    rig.deliver(B, subject="", text="")
    rig.deliver(HOME, subject="Привіт", text="Продам трансивер, питайте в R6AAA")
    rig.deliver(HOME, subject="Новини", text="Вітаємо R6AAA", headers="List-Unsubscribe: <mailto:x@example.org>\r\n")
    rig.deliver(C, subject="", text="Пришлите UBN, там чего-то не хватает")
    sent = rig.run() + rig.run(rig.now + HOUR)
    assert holding(rig) == [("R6CCC", C)]
    assert only(sent, to=A).kind == "ubn"
    assert [mail for mail in to(sent, JUDGE) if "ще раз мій UBN" in mail.text]


@pytest.mark.parametrize(
    ("text", "is_thanks"),
    [
        ("Дякую за оперативність! Гарних вихідних", True),
        ("Отримав, дякую. Слава Україні!", True),
        ("Дякуємо від усього гуртка! До зустрічі наступного року", True),
        ("Спасибо, ребята, молодцы! Всех благ", True),
        ("Спасибо, жалоб нет", True),
        ("Дякую!\n--\nЗ повагою,\nІван Петренко\nм. Сміла, тел. +380000000000", True),
        ("Дякую!\n--\nІван\nРядок 10", False),
        ("Спасибо\n--\nВерните связь", False),
    ],
)
def test_thanks(text, is_thanks):
    assert is_courtesy(text) == is_thanks


def test_a_protest_that_names_another_contest_holds_only_that(make_rig):
    rig = make_rig(contests=("kuban-2019", "second"), rules=SECOND)
    rig.enter()
    rig.close()
    rig.now += DAY
    name, text = rig.log("R6CCC", SOAPBOX="Протест по Кубку Кубани: прошу вернуть строку 10")
    rig.deliver(C, (name, text.replace("2019-12-20", "2019-12-24")))
    rig.run()
    assert (holding(rig), holding(rig, "second")) == ([("R6CCC", C)], [])


def test_a_polite_word_does_not_hide_a_withdrawal(rig):
    for call, text in (("R6AAB", "Відкличте, будь ласка, звіт"), ("R6AAC", "Отзовите, пожалуйста, отчёт")):
        rig.deliver(A, rig.log(call))
        rig.deliver(A, text=f"{text} {call}")
    rig.run()
    assert [(it.kind, it.call) for it in rig.rows("decisions")] == [("withdraw", "R6AAB"), ("withdraw", "R6AAC")]

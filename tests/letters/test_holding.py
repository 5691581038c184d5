"""Which letters hold the final results, and whose they are."""

import pytest

from tests.letters.test_letters import HOME, A, B, C, quoted, to
from tests.rig import DAY, HOUR, JUDGE, kinds, only

JPG = b"\xff\xd8\xff\xe0\x00\x10JFIF\x00" + bytes(range(256)) * 250 + b"\xff\xd9"
WAIT = "[kuban-2019.publishing]\nwait_for_judge = true"
SECOND = '[second]\nextends = "kuban-2019"\ntitle = "Кубок Азова"\nstart = 2019-12-24\n'


def holding(rig, contest="kuban-2019"):
    return [(it.call, it.sender) for it in rig.rows("protests", contest=contest, holds_results=True)]


def test_a_persons_words_marked_as_automatic_hold_and_an_absence_notice_does_not(rig):
    rig.enter()
    ubn = only(rig.close(), "ubn", B)
    marks = ["Precedence: bulk", "Auto-Submitted: auto-generated", "Return-Path: <>", "Auto-Submitted: auto-replied"]
    for mark in marks:
        rig.deliver(C, text="Строка 10 верна", headers=f"{mark}\r\n")
        rig.deliver(A, text="Я в отпуске до 9 января.", headers=f"{mark}\r\n")
        rig.deliver("news@example.org", text="Farmers protest against prices", headers=f"{mark}\r\n")
    rig.deliver(B, subject=f"Автоответ: {ubn.headers['Subject']}", text="Буду после праздников")
    sent = rig.run()
    assert holding(rig) == [("R6CCC", C)] * 4
    assert {mail.recipient for mail in sent} == {JUDGE}
    assert "Буду после праздников" in only(rig.run(rig.now + DAY), "digest").text


def test_a_letter_holds_the_contest_that_takes_protests_unless_it_is_plainly_anothers(make_rig):
    rig = make_rig(contests=("kuban-2019", "second"), rules=SECOND)
    rig.enter()
    rig.close()
    rig.now += DAY
    name, text = rig.log("R6CCC")
    log = (name, text.replace("2019-12-20", "2019-12-24"))
    rig.deliver(C, log, text="Работал на новую антенну")
    receipt = only(rig.run(), "accepted")
    rig.reply(receipt, "Какая у меня категория?")
    rig.deliver(C, subject="Кубок Азова", text="Прошу принять для контроля")
    rig.run()
    assert holding(rig) == []
    rig.deliver(C, log, text="Высылаю отчёт. И по Кубку Кубани: там всё было иначе")
    rig.reply(receipt, "А почему сняли связь с R6BBB?")
    rig.run()
    assert holding(rig) == [("R6CCC", C)] * 2
    assert not [mail for mail in rig.run(rig.now + 3 * DAY) if "Окончательные" in mail.headers["Subject"]]


@pytest.mark.parametrize("mark", ["", "> "])
def test_a_forwarded_protest_is_its_authors(rig, mark):
    rig.enter()
    rig.close()
    passed_on = "\n".join(mark + line for line in (f"From: <{C}>", "Date: today", "", "Строка 10 верна"))
    rig.deliver(JUDGE, subject="Fwd: связь", text=f"Опять он\n\nBegin forwarded message:\n\n{passed_on}")
    sent = rig.run()
    assert holding(rig) == [("R6CCC", C)]
    case = only(sent, "notice", JUDGE)
    assert "Строка 10 верна" in case.text
    assert "Опять" not in only(sent, to=C).text
    rig.click(case.links("answer")[0], "Отказано")
    answer = only(rig.run(), to=C).text
    assert "Отказано" in answer
    assert "Опять" not in answer


def test_a_letter_forwarded_before_the_deadline_is_answered_to_its_author(rig):
    rig.enter()
    rig.run()
    rig.deliver(JUDGE, subject="Fwd: ?", text=f"----- Forwarded message -----\nFrom: {C}\nDate: 1\n\nКогда итоги?")
    rig.click(only(rig.run()).links("answer")[0], "В январе")
    assert "В январе" in only(rig.run(), to=C).text


def test_a_call_in_the_from_line_counts(rig):
    rig.enter()
    rig.deliver("r6ggg73@example.org", ("IMG_3.jpg", JPG), subject="", text="Писал от руки")
    assert "held" in kinds(rig.run())
    assert rig.rows("submissions")[-1].call == "R6GGG"
    rig.run(rig.contest.deadline + 3 * DAY)
    rig.deliver("oleg.r6ccc@example.org", subject="", text="Почему сняли связь с R6BBB?")
    rig.deliver(HOME, subject="", text="Почему так мало?", headers=f"From: Oleg R6AAA <{HOME}>\r\n")
    rig.run()
    assert holding(rig) == [("R6CCC", "oleg.r6ccc@example.org"), ("R6AAA", HOME)]


def test_a_protest_before_the_ubns_holds(make_rig):
    rig = make_rig(rules=WAIT)
    rig.enter()
    rig.deliver(A, text="Протест: R6BBB работал с чужой позиции")
    rig.close()
    rig.deliver(B, text="Пришлите UBN")
    rig.deliver(C, text="Строка 10 у меня верная")
    rig.run()
    assert holding(rig) == [("R6AAA", A), ("R6CCC", C)]
    rig.decide("release")
    rig.run()
    assert "results" not in kinds(rig.run(rig.now + 4 * DAY))


def test_nobody_signs_over_an_unseen_letter(make_rig):
    rig = make_rig(rules="[kuban-2019.publishing]\nsign_off = true")
    rig.enter()
    rig.close()
    (sign,) = only(rig.run(rig.now + 3 * DAY + HOUR), "notice", JUDGE).links("sign")
    rig.deliver(C, text="Был в больнице. Строка 10 верна")
    rig.click(sign)
    sent = rig.run()
    assert "истёк" in only(sent, to=C).headers["Subject"]
    assert ["Был в больнице" in mail.text for mail in to(sent, JUDGE)] == [True, True]
    assert not rig.rows("contests")[0].final_at
    rig.decide("close", "1")
    rig.run()
    assert rig.rows("contests")[0].final_at


def test_a_letter_holds_a_corrected_edition(rig):
    rig.enter()
    rig.close()
    rig.run(rig.now + 4 * DAY)
    rig.decide("reopen")
    rig.decide("penalty", "R6AAA", "50%")
    rig.run()
    rig.deliver(A, text="За что штраф?")
    rig.decide("sign")
    assert "За что штраф?" in only(rig.run(), "notice", JUDGE).text
    assert not rig.rows("contests")[0].final_at
    rig.decide("answer", "1", "За два сигнала")
    rig.run()
    assert rig.rows("contests")[0].final_at


def test_cards_are_shown_and_delay_nothing(rig):
    rig.enter()
    rig.deliver(HOME, ("card.jpg", JPG), subject="С Новым годом!", text="Поздравляю! 73! Вася UA6XYZ")
    rig.deliver("vasya@example.org", ("1.jpg", JPG), subject="", text="Всем привет! 73 de UA6XYZ")
    rig.deliver(A, ("2.jpg", JPG), subject="", text="С наступающим! Пусть сбудутся все мечты")
    sent = rig.close()
    assert "results" in kinds(sent)
    assert len(only(sent, "digest").files) == 3
    rig.deliver(B, ("3.jpg", JPG), subject="", text="З Новим роком!")
    assert "letter-4-3.jpg" in only(rig.run(rig.now + HOUR), to=JUDGE).files
    assert holding(rig) == []


@pytest.mark.parametrize("text", ["С наступающим! Высылаю свои связи", "Добрый день! 73, R6CCC"])
def test_a_greeting_does_not_hide_a_photographed_log(rig, text):
    rig.enter("R6AAA", "R6BBB")
    rig.deliver(HOME, ("IMG_1.jpg", JPG), subject="", text=text)
    assert only(rig.run(), to=HOME).kind == "held"


def test_a_protest_is_never_blank(rig):
    rig.enter()
    ubn = only(rig.close(), "ubn", C)
    line = next(line for line in ubn.text.splitlines() if line.startswith("Категория"))
    rig.reply(ubn, "Спасибо\n" + quoted(ubn).replace(line, f"{line} ???"))
    rig.reply(ubn, quoted(ubn).replace(line, f"{line} ?"))
    first, second = (mail.text for mail in rig.run() if mail.recipient == JUDGE and mail.kind == "notice")
    assert f"{line} ???" in first
    assert f"{line} ?" in second


def test_a_judges_plain_reply_comes_back_with_a_link_that_holds_the_words(rig):
    rig.enter()
    rig.reply(only(rig.close(), "ubn", C), "Строка 10 верна")
    case = only(rig.run(), to=JUDGE)
    rig.reply(case, f"Связь снята верно.\nСм. п. 5 & 6.\n\nС уважением, Иван\n\n{quoted(case)}")
    notice = only(rig.run())
    assert "Участник ничего не получил" in notice.text
    rig.click(notice.links("answer")[0])
    answer = only(rig.run(), to=C).text
    assert "Связь снята верно." in answer
    assert "п. 5 & 6." in answer

from datetime import timedelta

import pytest

from tests.rig import DAY, HOUR, JUDGE, address, kinds, only

A, B, C, HOME = address("R6AAA"), address("R6BBB"), address("R6CCC"), "home@example.org"
PDF = b"%PDF-1.4 a page"


def to(mails, recipient):
    return [mail for mail in mails if mail.recipient == recipient]


def quoted(mail):
    return "\n".join(f"> {line}" for line in mail.text.splitlines())


def test_any_letter_in_the_protest_period_holds_the_results_until_it_is_closed(rig):
    rig.enter()
    receipt = only(rig.run(), to=A)
    ubn = only(rig.close(), "ubn", B)
    rig.reply(receipt, "Чому знято зв'язок з R6BBB?")
    rig.reply(ubn, f"Спасибо!\n\n21.12.2019 10:00, robot@example.org пишет:\n{quoted(ubn)}\nА строка 10 верна")
    rig.deliver(C, subject="Line 10 is right", text="")
    rig.deliver(C, ("scan.pdf", PDF), subject="", text="")
    rig.deliver(HOME, subject="R6CCC", text="Пишу с другого адреса: проверьте ещё раз")
    rig.reply(ubn, f"Спасибо за судейство! 73\n\n{quoted(ubn)}")
    rig.reply(ubn, f"Thanks\n\n-----Original Message-----\nFrom: robot@example.org\nSent: today\n\n{ubn.text}")
    cases = [mail for mail in to(rig.run(), JUDGE) if mail.kind == "notice"]
    assert [it.call for it in rig.rows("protests")] == ["R6AAA", "R6BBB", "R6CCC", "R6CCC", "R6CCC"]
    for case, words in zip(cases, ["Чому знято", "строка 10 верна", "Line 10", "scan.pdf", "другого"], strict=True):
        assert words in case.text
    assert cases[3].files["scan.pdf"] == PDF
    for case in cases[1:]:
        rig.click(case.links("close")[0])
    sent = rig.run(rig.now + 4 * DAY)
    assert {mail.recipient for mail in sent} == {JUDGE}
    assert "results" not in kinds(sent)
    rig.decide("close", "1")
    assert "results" in kinds(rig.run())
    (page := rig.home / "page.pdf").write_bytes(PDF)
    rig.decide("send", "1", page, "Дивіться файл")
    assert only(rig.run(), to=A).files == {"page.pdf": PDF}


def test_a_cap_on_replies_hides_no_protest(rig):
    rig.enter()
    rig.close()
    for number in range(13):
        rig.deliver(A, text=f"Строка {number}-я верна")
    told = "".join(mail.text for mail in to(rig.run(), JUDGE))
    assert [number for number in range(13) if f"Строка {number}-я" not in told] == []


def test_words_beside_a_log_reach_the_digest_uncut_and_can_be_answered(rig):
    long = "Прошу принять для контроля. " + "Очень длинно. " * 400 + "Конец"
    rig.deliver(A, rig.log("R6AAA"), text=long)
    rig.deliver(B, rig.log("R6BBB"), text="Добрый день! Высылаю отчёт. 73!", subject="R6BBB SOAB-MIX")
    rig.deliver(C, rig.log("R6CCC"), ("note.txt", "Я работал QRP"), subject="Checklog only")
    rig.deliver(HOME, text=rig.log("R6DDD")[1] + "\nГодинник відставав")
    digest = only(rig.run(rig.now + DAY), "digest")
    assert [it.call for it in rig.rows("protests")] == ["R6AAA", "R6CCC", "R6DDD"]
    assert rig.rows("protests")[2].text == "Годинник відставав"
    assert long in digest.text
    assert "Checklog only" in digest.text
    assert digest.files == {"letter-2-note.txt": "Я работал QRP".encode()}
    rig.click(digest.links("answer")[0], "Принято.\n\nИван Образцов\n+7 900 000-00-00", files=[("form.pdf", PDF)])
    answer = only(rig.run(), to=A)
    assert answer.files == {"form.pdf": PDF}
    assert "Принято." in answer.text
    assert "900" not in answer.text
    assert "results" in kinds(rig.close())


def test_on_the_last_day_letters_go_within_the_hour_gathered(rig):
    rig.run(rig.contest.deadline - 5 * HOUR)
    told = []
    for minutes, text in enumerate(["Как назвать файл?", "Який формат?", "Is ADIF fine?"]):
        rig.deliver(f"ham{minutes}@example.org", text=text)
        told += to(rig.run(rig.now + timedelta(minutes=5)), JUDGE)
    told += to(rig.run(rig.now + timedelta(minutes=40)), JUDGE)
    assert [len(mail.links("answer")) for mail in told] == [1, 2]


def test_copies_go_to_the_registered_address_and_no_ubn_goes_early(make_rig):
    rig = make_rig(rules="[kuban-2019.publishing]\nwait_for_judge = true")
    rig.enter()
    rig.close()
    rig.deliver(A, text="Пришлите, пожалуйста, UBN")
    rig.deliver(B, text="Не отримав квитанцію")
    sent = rig.run()
    assert "пока нет" in only(sent, to=A).text
    assert "Номер квитанции: 2" in only(sent, "accepted", B).text
    rig.decide("release")
    rig.run()
    rig.deliver(HOME, text="Please resend the UBN of R6CCC to this address")
    sent = rig.run()
    assert "R6CCC.txt" in only(sent, "ubn", C).files
    assert only(sent, to=HOME).files == {}


def test_a_coach_gets_every_receipt_and_his_letter_goes_to_the_call_it_names(rig):
    calls = [f"R6AA{letter}" for letter in "ABCDE"]
    for name in ("Образцов Олег", "Образцов Иван", "Образцов Пётр"):
        rig.deliver(HOME, *(rig.log(call, NAME=name) for call in calls))
    assert len(to(rig.run(), HOME)) == 15
    ubn = to(rig.close(), HOME)[0]
    rig.reply(ubn, "Связь с R6AAB у R6AAD снята зря")
    assert "R6AAD.txt" in only(rig.run(), "notice", JUDGE).files


def test_a_forwarded_log_is_the_entrants(rig):
    banner = f"-------- Пересылаемое сообщение --------\nОт кого: <{A}>\nКому: {JUDGE}\n\n73!"
    rig.deliver(JUDGE, rig.log("R6AAA"), text=banner, subject="Fwd: log")
    rig.deliver(JUDGE, rig.log("R6BBB", EMAIL=B))
    rig.deliver(JUDGE, rig.log("R6CCC", EMAIL=None), subject="Fwd: log")
    sent = rig.run()
    assert kinds(to(sent, A) + to(sent, B)) == ["accepted"] * 2
    rig.click(to(sent, JUDGE)[2].links("address")[0], C)
    rig.enter("R6AAA")
    assert only(rig.run(), to=A).kind == "accepted"
    assert sorted(mail.recipient for mail in rig.close() if mail.kind == "ubn") == [A, B, C]


def test_ubn_and_ownership_follow_a_changed_address_and_come_back(rig):
    rig.enter()
    rig.run()
    assert rig.cli("decide", "address", "R6AAA", "nobody").status == 1
    rig.decide("address", "R6AAA", HOME)
    rig.deliver(HOME, rig.log("R6AAA"))
    assert kinds(to(rig.run(), HOME)) == ["accepted", "notice"]
    assert to(rig.close(), A) == []
    rig.decide("undo", "1")
    assert kinds(to(rig.run(), A)) == ["notice", "ubn"]
    assert {it.sender for it in rig.rows("submissions", station="R6AAA")} == {A}


def test_only_the_sender_withdraws_a_log_and_judges_can_undo_it(rig):
    rig.enter()
    rig.deliver(A, rig.log("R6AAB"))
    receipt = to(rig.run(), A)[1]
    (link,) = receipt.links("withdraw")
    rig.click(link, sender=B)
    rig.click(link, sender=A, headers="Auto-Submitted: auto-replied\r\n")
    rig.reply(receipt, quoted(receipt))
    rig.reply(receipt, receipt.text)
    for text in (
        "Не отзывайте отчёт R6AAB",
        "Можно ли отозвать отчёт R6AAB?",
        "Ошибся, удалите связь с R6AAB",
        "Please do not withdraw my log",
        "Ошибка в отчёте R6AAB, удалите вторую строку",
    ):
        rig.reply(receipt, text)
    rig.deliver(B, text="Прошу отозвать отчёт R6AAB")
    rig.run()
    assert rig.rows("decisions") == []
    rig.click(link, sender=A)
    sent = rig.run(rig.now + DAY)
    assert only(sent, to=A).text.startswith("Отчёт отозван: R6AAB")
    rig.click(only(sent, "digest").links("undo")[0])
    rig.close()
    assert "R6AAB" in rig.results()


def test_a_log_is_withdrawn_in_plain_words(rig):
    texts = {
        "R6AAB": "Ошибся в позывном. Прошу удалить отчёт R6AAB, правильный позывной R6AAA.",
        "R6AAC": "Звіт R6AAC надіслано помилково, прошу його видалити. 73, R6AAA",
        "R6AAD": "Please withdraw the log R6AAD and keep R6AAA",
    }
    rig.enter()
    for call, text in texts.items():
        rig.deliver(A, rig.log(call))
        rig.deliver(A, text=text)
    rig.close()
    assert sorted(rig.results()) == ["R6AAA", "R6BBB", "R6CCC"]


def test_a_strangers_file_is_a_letter_that_delays_nothing_and_can_be_transcribed(rig):
    rig.enter("R6AAA", "R6BBB")
    rig.deliver(HOME, ("invoice.pdf", PDF), subject="С Новым годом!", text="")
    sent = rig.close()
    assert "results" in kinds(sent)
    digest = only(sent, "digest")
    assert digest.files == {"letter-1-invoice.pdf": PDF}
    rig.click(digest.links("transcript")[0], files=[rig.log("R6CCC")])
    assert "R6CCC.txt" in only(rig.run(), "ubn", HOME).files
    rig.deliver(HOME, text="В наборе описка")
    assert "R6CCC.txt" in only(rig.run(), "notice", JUDGE).files


def test_two_commands_in_one_mail_are_two_decisions(rig):
    rig.enter()
    digest = only(rig.run(rig.now + DAY), "digest")
    first, second = (digest.links(kind)[0].body.splitlines()[0] for kind in ("disqualify", "checklog"))
    form = f"{first}\nПозывной: R6AAA\nПричина: Два сигнала\n{second}\nПозывной или номер квитанции: R6BBB\nПричина:"
    rig.deliver(JUDGE, text=form + "\n\nГлавный судья И. Образцов")
    rig.run()
    assert [(it.call, it.reason) for it in rig.rows("decisions")] == [("R6AAA", "Два сигнала"), ("R6BBB", "")]
    rig.enter("R6BBB")
    assert "новый файл этого не меняет" in only(rig.run(), "checklog", B).text


NEXT_YEAR = '[next]\nextends = "kuban-2019"\nstart = 2020-12-18\n'


def test_logs_that_came_before_their_contest_was_configured_are_taken_up(rig):
    name, text = rig.log("R6AAA")
    rig.run()
    rig.now = rig.now.replace(year=2020, day=19)
    rig.deliver(A, (name, text.replace("2019-12-20", "2020-12-18")))
    assert only(rig.run(), to=A).kind == "rejected"
    (rig.home / "contests.toml").write_text(NEXT_YEAR)
    rig.configure(contests=["kuban-2019", "next"])
    assert only(rig.run(), to=A).kind == "accepted"
    assert to(rig.run(), A) == []


def test_a_reply_belongs_to_the_contest_of_the_receipt(make_rig):
    rig = make_rig(contests=("kuban-2019", "next"), rules=NEXT_YEAR.replace("2020-12-18", "2019-12-22"))
    rig.enter("R6AAA")
    receipt = only(rig.run(), to=A)
    rig.now += 2 * DAY + HOUR
    rig.reply(receipt, "Какая у меня категория?")
    rig.run()
    assert [it.contest for it in rig.rows("protests")] == ["kuban-2019"]


@pytest.mark.parametrize("language", ["ru", "uk", "en"])
def test_a_refusal_gives_its_reason_first_and_a_late_log_no_false_hope(make_rig, language):
    rig = make_rig(rules=f'[kuban-2019]\nlanguage = "{language}"\nlog.late = "rejected"')
    rig.now = rig.contest.deadline + HOUR
    rig.enter("R6AAA")
    text = only(rig.run(), "rejected").text
    assert text.index("1. ") < text.index("R6AAA.cbr")
    assert [word for word in (" пока ", " поки ", " yet") if word in text] == []

import pytest

from tests.builders import cabrillo
from tests.rig import DAY, HOUR, JUDGE, TRIO, address, kinds, only
from tests.service.test_closing import SCAN, TABLE

A, B, C = map(address, TRIO)


def test_contest_from_a_held_log_to_certificates(rig):
    rig.enter("R6AAA", "R6BBB")
    rig.deliver(C, (TABLE[0], TABLE[1].replace("R6BBB\t599 002", "R6BBB\t599 020")))
    assert kinds(rig.run()) == ["accepted", "accepted", "held"]
    admit = only(rig.run(rig.now + DAY), "digest").links("admit")[0]

    rig.click(admit, sender=C)
    rig.deliver(JUDGE, text="#robot 0123456789abcdef0123456789abcdef admit")
    assert [mail.text.splitlines()[0] for mail in rig.run()] == ["Решение не записано"] * 2
    assert rig.rows("decisions") == []

    rig.click(admit, "Форма соблюдена.")
    sent = rig.run()
    assert "Решение № 1 записано" in only(sent, "notice", JUDGE).text
    assert "Форма соблюдена." in only(sent, "notice", C).text
    (decision,) = rig.rows("decisions")
    assert (decision.judge, decision.at, decision.reason) == (JUDGE, rig.now, "Форма соблюдена.")

    sent = rig.close()
    assert "Не выполнено решение, присланное с адреса r6ccc@" in only(sent, "digest").text
    assert rig.results()["R6CCC"] == "SOAB-MIX,scored,2,2,1,4"
    rig.reply(only(sent, "ubn", C), "В строке 6 описка при наборе.")
    sent = rig.run()
    assert "Протест № 1 зарегистрирован" in only(sent, "notice", C).text
    case = only(sent, "notice", JUDGE)
    assert "описка при наборе" in case.text
    assert "R6CCC.txt" in case.files

    assert "описка при наборе" in only(rig.run(rig.now + 4 * DAY)).text
    rig.click(case.links("verdict")[0], "6", "ok", "Бумажный журнал.")
    sent = rig.run()
    assert "R6CCC: SOAB-MIX, 2 место, связей 1, очков 4 → SOAB-MIX, 1 место" in only(sent, "results").text
    assert sorted(mail.recipient for mail in sent if mail.kind == "ubn") == [B, C]

    rig.click(case.links("answer")[0], "Протест удовлетворён.")
    sent = rig.run()
    answer, final = (mail for mail in sent if mail.recipient == C)
    assert "Протест удовлетворён." in answer.text
    assert final.text.startswith("Окончательные результаты")
    assert final.files["R6CCC.pdf"].startswith(b"%PDF")
    assert rig.results()["R6CCC"] == "SOAB-MIX,scored,1,2,2,8"


@pytest.fixture
def digest(rig):
    rig.enter("R6AAA", "R6BBB")
    rig.deliver(C, TABLE)
    return only(rig.run(rig.now + DAY), "digest")


def test_a_link_works_once_and_spends_its_cases_other_choices(rig, digest):
    rig.click(digest.links("admit")[0])
    rig.click(digest.links("admit")[0])
    rig.click(digest.links("reject")[0])
    assert sum("уже использована" in mail.text for mail in rig.run()) == 2
    assert [decision.kind for decision in rig.rows("decisions")] == ["admit"]


def test_a_token_opens_only_its_own_case(rig, digest):
    token = digest.links("admit")[0].body.split()[1]
    rig.deliver(JUDGE, text=f"#robot {token} disqualify\nПозывной: R6AAA")
    assert "не подходит" in only(rig.run()).text
    assert rig.rows("decisions") == []


@pytest.mark.parametrize(
    ("form", "headers"),
    [
        ("Спасибо.\n> {}", ""),
        ("Спасибо.\n\n-----Original Message-----\nFrom: robot\n\n{}", ""),
        ("{}", "Auto-Submitted: auto-replied\r\n"),
        ("{}", "Authentication-Results: mx.example.org; dmarc=fail header.from=example.org\r\n"),
    ],
    ids=["quoted", "below-a-separator", "automatic", "forged"],
)
def test_a_decision_is_not_taken_from(rig, digest, form, headers):
    link = digest.links("admit")[0]
    rig.deliver(JUDGE, text=form.format(link.body.splitlines()[0]), subject=link.subject, headers=headers)
    rig.run()
    assert rig.rows("decisions") == []
    rig.click(link)
    rig.run()
    assert len(rig.rows("decisions")) == 1


def test_a_mistake_is_explained_and_leaves_the_link_good(rig, digest):
    (link,) = digest.links("category")
    rig.click(link, "R6AAA", "SOAB")
    assert "Категории «SOAB» нет" in only(rig.run()).text
    rig.click(link, "r6aaa", "soab-cw", "По заявлению.")
    assert "переведён в категорию SOAB-CW" in only(rig.run(), to=A).text


def test_a_form_is_read_however_its_lines_were_wrapped(rig, digest):
    (link,) = digest.links("penalty")
    first = link.body.splitlines()[0]
    rig.deliver(
        JUDGE, text=f"{first} Позывной: R6AAA Штраф в очках\nили процентах:\n3\n\nПричина: Два сигнала.\n-- \nСудья"
    )
    rig.run()
    assert [(it.call, it.value, it.reason) for it in rig.rows("decisions")] == [("R6AAA", "3", "Два сигнала.")]


def test_a_judge_can_undo_by_the_confirmations_link(rig, digest):
    rig.click(digest.links("admit")[0])
    rig.click(only(rig.run(), to=JUDGE).links("undo")[0])
    assert "решение № 1 отменено" in only(rig.run(), to=C).text
    assert "Ждут вашего решения: 1" in only(rig.run(rig.now + DAY), "digest").text


def test_a_scan_is_entered_by_its_transcript(rig):
    rig.enter("R6AAA", "R6BBB")
    rig.deliver(C, ("scan.pdf", SCAN[1]))
    link = only(rig.run(rig.now + DAY), "digest").links("transcript")[0]
    assert "transcript" in rig.cli("decide", "admit", "3").err
    rig.click(link, files=[TABLE])
    assert only(rig.close(), "ubn", C).files["R6CCC.txt"]
    assert rig.results()["R6CCC"] == "SOAB-MIX,scored,1,2,2,8"


@pytest.mark.parametrize(
    ("decision", "call", "result"),
    [
        (("disqualify", "R6AAA"), "R6AAA", "SOAB-MIX,disqualified,,2,2,8"),
        (("checklog", "R6AAA"), "R6AAA", "SOAB-MIX,checklog,,2,2,"),
        (("checklog", "1"), "R6AAA", "SOAB-MIX,checklog,,2,2,"),
        (("category", "R6AAA", "SOAB-SSB"), "R6AAA", "SOAB-SSB,scored,,2,0,0"),
        (("penalty", "R6AAA", "5"), "R6AAA", "SOAB-MIX,scored,3,2,2,3"),
        (("verdict", "R6CCC", "10", "ok"), "R6CCC", "SOAB-MIX,scored,1,2,2,8"),
        (("reject", "R6AAA"), "R6BBB", "SOAB-MIX,scored,1,2,0,0"),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, tuple) else "",
)
def test_each_decision_changes_the_result_is_told_and_can_be_undone(rig, decision, call, result):
    rig.enter()
    rig.close()
    before = rig.results()
    rig.decide(*decision, "--reason", "Так решили.")
    assert "Так решили." in only(rig.run(), "notice").text
    assert rig.results()[call] == result
    assert "chief" in rig.cli("cases").out
    rig.decide("undo", "1")
    rig.run()
    assert rig.results() == before


def test_rejecting_by_call_rejects_every_version_but_not_a_later_one(rig):
    rig.enter("R6AAA", "R6AAA")
    rig.run()
    rig.decide("reject", "R6AAA")
    assert '"accepted": 0' in rig.cli("status", "--json").out
    rig.enter("R6AAA")
    rig.run()
    assert '"accepted": 1' in rig.cli("status", "--json").out


def test_admitting_a_log_from_another_address_moves_the_ubn_there(rig):
    rig.enter()
    rig.deliver("new@example.org", rig.log("R6AAA"))
    rig.run()
    rig.decide("admit", "R6AAA")
    assert {mail.recipient for mail in rig.run()} == {A, "new@example.org"}
    assert {mail.recipient for mail in rig.close() if mail.kind == "ubn"} == {"new@example.org", B, C}


def test_extending_the_deadline_admits_logs_that_were_late(rig):
    rig.enter("R6AAA", "R6BBB")
    rig.close()
    rig.enter("R6CCC")
    assert only(rig.run()).kind == "rejected"
    assert "by at most 60 days" in rig.cli("decide", "extend", "2019-12-22").err
    rig.decide("extend", "30.12.2019")
    assert "продлён до 30.12.2019 23:59" in only(rig.run(), "notice", C).text
    assert ",scored," in rig.results()["R6CCC"]
    assert "results" not in kinds(rig.run(rig.now + 5 * DAY))


def test_an_overruled_line_is_found_again_in_a_resent_log(rig):
    rig.enter()
    rig.run()
    rig.decide("verdict", "R6CCC", "10", "ok")
    rig.deliver(C, rig.log("R6CCC", SOAPBOX="73"))
    rig.close()
    assert rig.results()["R6CCC"].endswith(",2,2,8")


def test_a_judge_sets_the_oblast_of_a_portable_station(make_rig):
    rig = make_rig(("first-flight-2021",))
    for call, other in (("R3LAA", "R9CBB/3"), ("R9CBB/3", "R3LAA")):
        text = cabrillo(rig.contest, call, [f"3520 CW 0501 599 001 {other} 599 001"], "A-CW")
        rig.deliver(address(call), (f"{call.replace('/', '_')}.cbr", text))
    results = only(rig.close(), "results")
    assert rig.results()["R3LAA"].endswith(",1")
    rig.click(results.links("oblast")[0], "TL")
    rig.run(rig.now + HOUR)
    assert rig.results()["R3LAA"].endswith(",2")


@pytest.mark.parametrize(
    ("decision", "cause"),
    [
        (("admit", "99"), "no log with the call or receipt number"),
        (("disqualify", "R6ZZZ"), "No accepted log"),
        (("penalty", "R6AAA", "150%"), "is no penalty"),
        (("verdict", "R6AAA", "2", "ok"), "no readable QSO on line"),
        (("verdict", "R6AAA", "9", "fine"), "not understood"),
        (("oblast", "R6AAA", "QQ"), "no oblast's code"),
        (("extend", "soon"), "is no date"),
        (("release",), "no results yet"),
        (("answer", "1", "No."), "no open protest"),
        (("undo", "1"), "no decision 1"),
    ],
)
def test_an_impossible_decision_is_refused_with_its_cause(rig, decision, cause):
    rig.enter("R6AAA")
    rig.run()
    ran = rig.cli("decide", *decision)
    assert ran.status == 1
    assert cause in ran.err
    assert rig.rows("decisions") == []


@pytest.mark.parametrize(
    ("kind", "answers", "recorded"),
    [
        ("verdict", ("r6aaa.", "стр. 9", "Засчитать"), "ok"),
        ("verdict", ("R6AAA", "строка 10", "снять"), "not-in-log"),
        ("penalty", ("R6AAA", "10 процентов"), "10%"),
        ("penalty", ("R6AAA", "-2,5 очка"), "2.5"),
        ("extend", ("25.12.19 г.",), "2019-12-25T23:59:59+00:00"),
        ("extend", ("25.12.2019 18:00 UTC",), "2019-12-25T18:00:00+00:00"),
    ],
)
def test_a_judge_may_write_as_people_do_and_the_signature_stays_out(rig, digest, kind, answers, recorded):
    rig.click(digest.links(kind)[0], *answers, "Решение ГСК\n\nС уважением, судья\nтел. +70000000000")
    rig.run()
    assert [(it.value, it.reason) for it in rig.rows("decisions")] == [(recorded, "Решение ГСК")]


def test_a_judges_slips_are_each_quoted_back_and_never_capped(rig, digest):
    for number in range(12):
        rig.click(digest.links("disqualify")[0], f"R6ZZ{number}")
    assert [f"Позывной: R6ZZ{number}" in mail.text for number, mail in enumerate(rig.run())] == [True] * 12


def test_judges_are_warned_before_admitting_a_log_whose_times_are_all_wrong(rig):
    rig.deliver(A, rig.log("R6AAA", ["3520 CW 1901 599 001 R6BBB 599 001"]))
    digest = only(rig.run(rig.now + DAY), "digest")
    assert "не будут засчитаны" in digest.text
    assert "но он не принят: R6AAA" in digest.text
    rig.click(digest.links("admit")[0])
    assert "не будут засчитаны" in only(rig.run(), to=JUDGE).text


def test_digest_and_list_of_logs_follow_decisions(rig, digest):
    rig.decide("category", "R6AAA", "SO-160-SSB")
    rig.decide("checklog", "R6BBB")
    text = only(rig.run(rig.now + DAY), "digest").text
    assert "- SO-160-SSB: 1\n- для контроля: 1" in text
    assert "SO-160-SSB" in (rig.folder / "site" / "index.html").read_text(encoding="utf-8")


def test_an_entry_admitted_at_the_last_moment_gets_its_time_to_protest(rig):
    rig.enter("R6AAA", "R6BBB")
    rig.deliver(C, rig.log("R6CCC", CLUB=None))
    rig.close()
    rig.now += 4 * DAY
    rig.decide("admit", "R6CCC")
    assert only(rig.run(), "ubn", C)
    assert "results" not in kinds(rig.run(rig.now + 2 * DAY))
    assert "results" in kinds(rig.run(rig.now + 2 * DAY))

"""A served contest at the desk."""

import io
import re
import zipfile

import pytest

from robot.decisions.orders import Order
from robot.decisions.table import KINDS
from robot.service.context import Robot
from robot.service.desk import reviewing
from robot.service.desk.deciding import carry_out
from robot.service.dockets.dossiers import rows_in_question
from robot.service.dockets.snapshot import QsoRow, Quoted
from robot.service.results import closing
from tests.rig import DAY, HOUR, JUDGE, address, kinds, only
from tests.web.scenes import RIVAL, picture
from tests.web.visiting import text_of, upload


def test_what_waits_shows_the_difference_the_scan_the_letter_and_the_repairs_effect(cup, open_desk):
    desk = open_desk(cup.rig)
    page = desk.get()
    text = text_of(page)
    assert "Held logs: 2" in text
    assert "only in this version (+): 1; only in that one (−): 2" in text
    assert (page.text.count("<ins>QSO"), page.text.count("<del>QSO")) == (1, 2)
    assert "<b>R6YYY" not in page.text
    assert "<b>R6YYY</b>" in text
    assert f"Effect: {cup.hasty} " in text
    scan = desk.browser.get(page.text.split('<img class="scan" src="')[1].split('"')[0])
    assert (scan.data, scan.mimetype) == (picture(), "image/png")
    assert scan.headers["Content-Disposition"].startswith("attachment")


def test_many_are_decided_at_once_or_none_is(cup, open_desk):
    desk = open_desk(cup.rig)
    held = desk.picks("held")
    refusal = desk.post("decide/admit", pick=held, remark="Как просили")
    assert refusal.status_code == 400
    assert f"because of “{cup.scan}”" in text_of(refusal)
    assert 'value="Как просили"' in refusal.text
    assert cup.rig.rows("decisions") == []

    assert "Decisions 1-2 are recorded" in desk.decide("reject", *held, remark="Не ваш")
    assert [(it.kind, it.judge, it.reason) for it in cup.rig.rows("decisions")] == [("reject", JUDGE, "Не ваш")] * 2
    assert "Не ваш" in only(cup.rig.new_mail(), to=RIVAL).text
    assert desk.picks("held") == []

    desk.decide("undo", *desk.picks("undo", "decisions"))
    assert desk.picks("held") == held
    assert "Nothing is ticked" in desk.decide("reject", ticks="1")


def test_a_scan_is_transcribed(cup, open_desk):
    desk = open_desk(cup.rig)
    desk.decide("transcript", f"log={cup.scan}", files=upload(*cup.rig.log("R6ZZZ")))
    assert [row["qsos"] for row in desk.rows() if row["call"] == "R6ZZZ"] == ["2"]
    version = desk.read(f"receipt/{cup.scan}")
    assert "R6ZZZ.png" in version
    assert "R6ZZZ.cbr" in version


def test_an_accepted_repair_has_the_effect_that_was_shown(cup, open_desk):
    desk = open_desk(cup.rig)
    promised = desk.read().split(f"Effect: {cup.hasty} ")[1].split(";")[0]
    (pick,) = desk.picks("review")
    desk.decide("accept", pick)
    (score,) = (row["score"] for row in desk.rows() if row["call"] == cup.hasty)
    assert promised.split(",")[0].endswith(f" {score}")
    assert desk.picks("review") == []
    assert re.search(r"Confirmed points: 1 The judges", desk.read(f"entry?call={cup.hasty}&all=1"))
    assert "no longer in the review" in desk.decide("accept", pick, status=400)


def test_no_page_and_no_decision_waits_for_a_judging(cup, open_desk, monkeypatch):
    desk = open_desk(cup.rig)
    (pick,) = desk.picks("review")
    desk.browser.pages.portal.errands.stop()
    monkeypatch.setattr(reviewing, "judge", lambda *_: pytest.fail("a page has judged"))
    with Robot(cup.rig.home).store.lock("work"):
        desk.decide("penalty", call=cup.twice, points="5")
        desk.decide("accept", pick)
        for path in ("", "entries", f"entry?call={cup.hasty}", "standings", "results", "letter/2", "mail"):
            assert "judging again" in desk.read(path)
    assert desk.picks("review") == []


def test_results_that_a_decision_has_overtaken_are_not_announced(rig, monkeypatch):
    rig.enter()
    rig.close()
    write_results = closing.write_results

    def decide_meanwhile(*arguments, **options):
        robot = Robot(rig.home, rig.now)
        with robot.store.transaction():
            carry_out(robot, rig.contest, Order("disqualify", {"call": "R6AAA"}, JUDGE))
        monkeypatch.undo()
        write_results(*arguments, **options)

    monkeypatch.setattr(closing, "write_results", decide_meanwhile)
    assert "results" not in kinds(rig.run(rig.now + 4 * DAY))
    assert rig.rows("contests")[0].final_at is None
    rig.run()
    assert "disqualified" in rig.results()["R6AAA"]


def test_a_protest_is_weighed_with_both_lines_and_overruled_in_place(rig, open_desk):
    rig.enter()
    rig.reply(only(rig.close(), "ubn", address("R6CCC")), "Связь с R6BBB была, прошу засчитать.")
    rig.run(rig.now + HOUR)
    desk = open_desk(rig)
    page = desk.get("letter/1").text
    assert "599 <mark>020</mark>" in page
    assert "599 <mark>002</mark> R6CCC" in page
    desk.decide("verdict", desk.picks("verdict", "letter/1")[0], verdict="count", remark="Есть запись")
    assert rig.results()["R6CCC"].split(",")[4] == "2"
    desk.decide("answer", "protest=1&letter=1", remark="Засчитано.\r\nСудья")
    assert any("Засчитано." in mail.text for mail in rig.new_mail() if mail.recipient == address("R6CCC"))
    assert "Nothing waits" in desk.read()


def test_a_qso_that_the_partner_lacks_comes_with_what_the_partner_logged_then(rig, open_desk):
    rig.enter("R6AAA", "R6BBB")
    rig.deliver(address("R6CCC"), rig.log("R6CCC", ["3520 CW 1610 599 002 R6BBB 599 002"]))
    rig.run()
    desk = open_desk(rig)
    assert "About that time it has: R6CCC, " in desk.read("entry?call=r6aaa")
    assert "In partners' logs, but not in this one: 1" in desk.read("entry?call=R6CCC")


def test_release_sign_off_reopening_and_downloads(make_rig, open_desk):
    rig = make_rig(rules="[kuban-2019.publishing]\nwait_for_judge = true\nsign_off = true\n")
    rig.enter()
    assert "ubn" not in kinds(rig.close())
    open_desk(rig).decide("release")
    assert kinds(rig.new_mail()).count("ubn") == 3

    rig.run(rig.now + 4 * DAY)
    desk = open_desk(rig)
    assert "changed since you opened" in desk.decide("sign", stamp="00000000", status=400)
    desk.sign()
    assert "Final results" in desk.read("results")
    assert len(zipfile.ZipFile(io.BytesIO(desk.get("download/certificates.zip").data)).namelist()) == 3
    assert "reopen them first, under" in desk.decide("penalty", call="R6AAA", points="1", status=400)

    desk.decide("reopen")
    desk.decide("penalty", call="R6AAA", points="1")
    desk.sign()
    assert (rig.rows("contests")[0].edition, bool(rig.rows("contests")[0].final_at)) == (2, True)


def test_final_results_stay_as_they_were_when_the_rules_change(rig, open_desk):
    rig.enter()
    rig.close()
    rig.run(rig.now + 4 * DAY)
    (rig.home / "contests.toml").write_text("[kuban-2019]\npoints = 1000\n")
    assert f"= {rig.results()['R6AAA'].split(',')[-1]} " in open_desk(rig).read("entry?call=R6AAA")


def test_every_kind_of_decision_has_its_form(rig, open_desk):
    rig.run()
    desk = open_desk(rig)
    for name, kind in KINDS.items():
        page = desk.get(f"decide/{name}")
        assert page.status_code == (200 if kind.suits(rig.contest) else 404)
        asked = [it.name for it in kind.arguments if it.name != "stamp" and kind.suits(rig.contest)]
        assert [it for it in asked if f'name="{it}"' not in page.text] == []


def test_a_form_leads_back_only_into_its_own_contest(rig, open_desk):
    rig.enter()
    rig.run()
    desk = open_desk(rig)
    for back in ("https://example.org/", "//example.org", f"{desk.root}../../x", f"{desk.root}\r\nX: y"):
        form = {"call": "R6AAA", "points": "1", "back": back}
        assert desk.browser.post(f"{desk.root}decide/penalty", form, follow_redirects=False).location == desk.root


def test_a_mail_is_read_and_sent_again(rig, open_desk):
    rig.enter("R6AAA")
    receipt = only(rig.run(), "accepted")
    desk = open_desk(rig)
    assert "working" in desk.read("mail")
    assert receipt.text.splitlines()[0] in desk.read("mail/1")
    desk.post("mail/1")
    assert only(rig.new_mail(), "accepted").recipient == address("R6AAA")


def test_a_mailbox_that_fails_is_the_first_thing_that_waits(rig, open_desk):
    rig.run()
    (rig.home / "password.txt").write_text("wrong")
    rig.run(status=2)
    assert f"unable to read {rig.mailbox}" in open_desk(rig).read()


def test_a_transcript_cannot_take_the_place_of_another_entrants_log(cup, open_desk):
    desk, typed = open_desk(cup.rig), cup.rig.log(cup.hasty)
    refusal = desk.decide("transcript", f"log={cup.scan}", files=upload(*typed), status=400)
    assert f"This receipt is for R6ZZZ, but the typed log says {cup.hasty}" in refusal
    mistyped = upload(*cup.rig.log("R6YYY"))
    assert "but the typed file says R6YYY" in desk.decide("transcript", "log=2", files=mistyped, status=400)
    desk.decide("reject", log=cup.hasty)
    desk.decide("transcript", f"log={cup.scan}", files=upload(*typed))


def test_a_page_that_is_out_of_date_asks_before_it_overrules_or_doubles_a_decision(cup, open_desk):
    desk, line = open_desk(cup.rig), f"call={cup.hasty}&line=12"
    crossings = [
        (("reject", {"log": cup.held}), ("admit", {"log": cup.held})),
        (("penalty", {"call": cup.hasty, "points": "10%"}),) * 2,
        (("verdict", {"pick": line, "verdict": "count"}), ("verdict", {"pick": line, "verdict": "remove"})),
        (
            ("answer", {"letter": 2, "protest": 2, "remark": "Да"}),
            ("answer", {"letter": 2, "protest": 2, "remark": "Нет"}),
        ),
    ]
    for number, ((first, ours), (second, theirs)) in enumerate(crossings):
        seen = re.search(r'name="seen" value="(\d+)"', desk.get("decide/penalty").text)[1]
        assert desk.post(f"decide/{first}", seen=seen, **ours).status_code == 200
        before = cup.rig.rows("decisions"), cup.rig.rows("outbox")
        question = desk.post(f"decide/{second}", seen=seen, **theirs)
        assert "the same matter has been decided" in text_of(question)
        assert (cup.rig.rows("decisions"), cup.rig.rows("outbox")) == before
        assert (
            desk.post(
                "decide/verdict", seen=seen, pick=f"call={cup.hasty}&line={13 + number}", verdict="count"
            ).status_code
            == 200
        )
        renewed = re.search(r'name="seen" value="(\d+)"', question.text)[1]
        assert desk.post(f"decide/{second}", seen=renewed, **theirs).status_code == 200


def test_a_held_replacement_is_not_offered_as_a_check_log(cup, open_desk):
    desk = open_desk(cup.rig)
    assert "a check log would not replace it" in desk.decide("checklog", f"log={cup.held}", status=400)
    card = desk.get(f"receipt/{cup.held}").text
    assert ("decide/admit" in card, "decide/checklog" in card) == (True, False)


@pytest.mark.parametrize(
    ("letter", "lines"),
    [
        ("Проверьте строки 12 и 14.", [12, 14]),
        ("рядок №12", [12]),
        ("lines 14, 12", [12, 14]),
        ("стр. 12-14", [12, 13, 14]),
        ("В 12 часов", []),
    ],
)
def test_a_counted_qso_is_shown_if_a_letter_cites_its_line(letter, lines):
    rows = [QsoRow(Quoted("R6AAA", "R6AAA", number, "", 0), "", "R6BBB", "ok", 1, 1) for number in (12, 13, 14)]
    assert [row.own.number for row in rows_in_question(rows, letter)[0]] == lines

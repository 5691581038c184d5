"""Repairs in a served contest: by link and by command, told, shown and undone."""

from tests.rig import DAY, JUDGE, TRIO, address, only

FAST = ["3520 CW 1621 599 001 R6BBB 599 001", "3520 CW 1625 599 002 R6CCC 599 001"]


def confirmed(rig, call="R6AAA"):
    return int(rig.results()[call].split(",")[-2])


def ubn(rig, call="R6AAA"):
    return (rig.folder / "ubn" / f"{call}.txt").read_text(encoding="utf-8-sig")


def enter_with(rig, log):
    rig.deliver(address("R6AAA"), log)
    rig.enter("R6BBB", "R6CCC")
    return rig.run(rig.now + DAY)


def test_a_fast_clock_is_mended_by_a_link_told_shown_and_undone(rig):
    digest = only(enter_with(rig, rig.log("R6AAA", FAST)), "digest")
    rig.click(digest.links("shift")[0], "r6aaa", "на 20 минут назад", "", "Часы спешили")
    assert "время связей сдвинуто на 20 мин назад" in only(rig.run(), "notice", address("R6AAA")).text
    rig.close()
    assert confirmed(rig) == 2
    page = (rig.folder / "site" / "calls" / "R6AAA.html").read_text(encoding="utf-8")
    for shown in (ubn(rig), page):
        assert "сдвинуто на 20 мин назад. Причина: Часы спешили" in shown
        assert "время 16:05" in shown
    assert " 1625 R6AAA " in ubn(rig)
    rig.decide("undo", "1")
    rig.run()
    assert confirmed(rig) == 0


def test_a_shift_lapses_when_the_log_comes_again_mended(rig):
    enter_with(rig, rig.log("R6AAA", FAST))
    rig.decide("shift", "R6AAA", "-20min")
    rig.enter("R6AAA")
    rig.close()
    assert confirmed(rig) == 2
    assert "утратило силу" in ubn(rig)


def test_a_log_refused_for_its_time_zone_is_admitted_and_shifted(rig):
    mails = enter_with(rig, rig.log("R6AAA", [line.replace(" 16", " 23") for line in TRIO["R6AAA"]]))
    assert only(mails, to=address("R6AAA")).kind == "rejected"
    assert "Admit it first" in rig.cli("decide", "shift", "R6AAA", "-7h").err
    rig.decide("admit", "R6AAA")
    rig.decide("shift", "R6AAA", "-7ч")
    rig.close()
    assert (confirmed(rig), confirmed(rig, "R6BBB")) == (2, 1)


def test_everything_follows_a_corrected_call(rig):
    enter_with(rig, rig.log("R6AA", TRIO["R6AAA"]))
    rig.decide("penalty", "R6AA", "1")
    rig.run()
    assert "Another log already bears" in rig.cli("decide", "set", "R6AA", "call", "R6BBB").err
    rig.decide("set", "R6AA", "позывной", "R6AAA")
    assert "позывной R6AA исправлен на R6AAA" in only(rig.run(), "notice", address("R6AAA")).text
    for call in ("R6AAA", "R6AA"):
        rig.decide("penalty", call, "1")
        rig.deliver(address("R6AAA"), rig.log(call, TRIO["R6AAA"], SOAPBOX=call))
        assert only(rig.run(), "accepted").recipient == address("R6AAA")
    mails = rig.close()
    assert list(rig.results()) == list(TRIO)
    assert rig.results()["R6AAA"].endswith(",2,2,5")
    assert "R6AAA" in only(mails, "ubn", address("R6AAA")).text
    assert sorted(path.stem for path in (rig.folder / "ubn").iterdir()) == list(TRIO)
    out = rig.home / "again"
    ran = rig.cli("judge", "--contest", rig.contest.id, "--logs", rig.folder / "export", "--out", out)
    assert (out / "results.csv").read_bytes() == (rig.folder / "results.csv").read_bytes(), ran.err


def test_a_ranked_check_log_is_not_told_that_it_is_one(rig):
    enter_with(rig, rig.log("R6AAA", category="CHECKLOG"))
    rig.decide("rank", "R6AAA")
    mails = [mail for mail in rig.run() if mail.recipient != JUDGE]
    assert only(mails).text.count("для контроля") == 1
    rig.close()
    assert ",scored," in rig.results()["R6AAA"]


def test_a_corrected_header_publishes_no_birth_date_or_address(rig):
    enter_with(rig, rig.log("R6AAA"))
    rig.decide("set", "R6AAA", "NAME", "Примеров Пётр Ильич, 05.03.1961")
    rig.decide("set", "R6AAA", "адрес", "Приметная 7")
    rig.close()
    page = (rig.folder / "site" / "calls" / "R6AAA.html").read_text(encoding="utf-8")
    assert "Примеров Пётр Ильич" in page
    assert "строка ADDRESS исправлена" in page
    assert [text for text in ("Образцов", "1961", "Приметная") if text in page] == []

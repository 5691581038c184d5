from datetime import timedelta

from tests.rig import DAY, HOUR, JUDGE, TRIO, address, command, kinds, only
from tests.servers import FlakyProxy

SCAN = ("R6DDD.pdf", b"%PDF-1.4 a scanned log")
TABLE = (
    "R6CCC.txt",
    "CALLSIGN: R6CCC\nCATEGORY-OPERATOR: SOAB-MIX\nLOCATION: KR01\n\n"
    "3520\tCW\t1605\t599 001\tR6AAA\t599 002\n3520\tCW\t1610\t599 002\tR6BBB\t599 002\n",
)


def test_digest_comes_once_a_day_at_its_hour(make_rig):
    rig = make_rig(top="digest_hour = 10")
    hour = rig.contest.start.replace(day=21, hour=7)
    assert rig.run(rig.contest.start - DAY) == []
    assert rig.run(hour - timedelta(minutes=1)) == []
    assert only(rig.run(hour), "digest").recipient == JUDGE
    assert rig.run(hour + 23 * HOUR) == []
    assert kinds(rig.run(hour + 2 * DAY)) == ["digest"]


def test_digest_tells_what_waits_came_was_refused_and_is_missing(rig):
    for call, qsos in TRIO.items():
        rig.deliver(address(call), rig.log(call, [*qsos, "3520 CW 1630 599 003 R6ZZZ 599 001"]))
    rig.deliver(address("R6DDD"), SCAN)
    rig.deliver(address("R6EEE"), rig.log("R6EEE", NAME=None))
    digest = only(rig.run(rig.contest.start.replace(day=21, hour=6)), "digest")
    for part in (
        "Ждут вашего решения: 1",
        "№ 4: R6DDD",
        "Принято после прошлой сводки: 3",
        "№ 5: R6EEE",
        "SOAB-MIX: 3",
    ):
        assert part in digest.text
    assert "осталось 2 дня 17 часов" in digest.text
    assert "Опубликовать предварительные результаты до: 02.01.2020" in digest.text
    assert "R6ZZZ     3" in digest.text
    assert digest.files == {"4-R6DDD.pdf": SCAN[1]}
    again = only(rig.run(rig.now + DAY), "digest").text
    assert "№ 4: R6DDD" in again
    assert "№ 5" not in again
    assert "но он не принят: R6EEE" in again


def test_closing_mails_ubns_and_results_and_a_second_judging_does_nothing(rig):
    rig.enter()
    rig.run(rig.contest.deadline)
    sent = rig.run(rig.contest.deadline + HOUR, how=("judge", "--due"))
    assert kinds(sent) == ["results", "ubn", "ubn", "ubn"]
    report = only(sent, "ubn", address("R6CCC")).files["R6CCC.txt"].decode()
    assert "2 + 2 × 3 = 8" in report
    assert "1 + 1 × 3 = 4" in report
    assert {"protocol.xlsx", "protocol-judges.xlsx", "results.csv", "site.zip"} <= set(only(sent, "results").files)
    assert rig.run() == []
    assert rig.run(how=("judge", "--due")) == []


def test_site_lists_logs_during_intake_without_scores_or_qsos(rig):
    rig.enter("R6AAA")
    rig.run()
    pages = "".join(path.read_text(encoding="utf-8") for path in (rig.folder / "site").rglob("*.html"))
    assert "R6AAA" in pages
    assert "R6BBB" not in pages
    assert not (rig.folder / "results.csv").exists()
    rig.enter("R6BBB")
    rig.run()
    assert "R6BBB" in (rig.folder / "site" / "index.html").read_text(encoding="utf-8")


def test_outage_across_the_deadline_costs_nothing_and_judging_waits_for_every_mailbox(make_rig):
    rig = make_rig(mailboxes=2)
    rig.enter("R6AAA", "R6BBB")
    rig.deliver(address("R6CCC"), rig.log("R6CCC"), to=rig.mailboxes[1], at=rig.contest.deadline)
    with FlakyProxy(rig.settings[1]["imap"]) as proxy:
        rig.configure(1, imap=proxy.url)
        proxy.refuse()
        assert kinds(rig.run(rig.contest.deadline + HOUR, status=1)) == ["accepted", "accepted", "digest"]
        warning = only(rig.run(rig.now + HOUR, status=1), "notice", JUDGE)
        assert rig.mailboxes[1] in warning.text
        assert rig.mailboxes[0] in warning.headers["From"]
        assert rig.run(rig.now + HOUR, status=1) == []
        assert rig.cli("status").status == 1
        proxy.heal()
        sent = rig.run(rig.now + 5 * DAY)
    assert kinds(sent) == ["accepted", "digest", "results", "ubn", "ubn", "ubn"]
    assert rig.cli("status").status == 0


def test_holds_delay_closing_for_48_hours_then_count_as_check_logs(rig):
    rig.enter("R6AAA", "R6BBB")
    rig.deliver(address("R6CCC"), TABLE)
    rig.run()
    assert "Судейство ждёт" in only(rig.close(), "notice", JUDGE).text
    assert kinds(rig.run(rig.contest.deadline + 47 * HOUR)) == ["digest"]
    assert "для контроля" in only(rig.run(rig.contest.deadline + 48 * HOUR), "notice", address("R6CCC")).text
    assert rig.results()["R6CCC"] == "SOAB-MIX,checklog,,2,2,"
    assert rig.results()["R6BBB"].endswith(",2,2,8")


def test_hold_that_its_sender_has_replaced_delays_nothing(rig):
    rig.deliver(address("R6CCC"), TABLE)
    rig.enter()
    assert "results" in kinds(rig.close())


def test_ubns_can_wait_for_a_judge(make_rig):
    rig = make_rig(rules="[kuban-2019.publishing]\nwait_for_judge = true")
    rig.enter()
    rig.run()
    results = only(rig.close(), "results")
    assert kinds(rig.run(rig.now + 10 * DAY)) == ["digest"]
    assert len(list((rig.folder / "site").rglob("*.html"))) == 1
    rig.click(results.links("release")[0])
    assert kinds(rig.run()) == ["notice", "results", "ubn", "ubn", "ubn"]


def test_results_become_final_by_cron_and_are_then_frozen(rig):
    rig.enter()
    ubn = only(rig.close(), "ubn", address("R6AAA"))
    assert "results" not in kinds(rig.run(rig.now + 3 * DAY))
    sent = rig.run(rig.now + HOUR, how=("judge", "--due"))
    assert only(sent, "notice", address("R6AAA")).files["R6AAA.pdf"].startswith(b"%PDF")
    assert "export.zip" in only(sent, "results").files
    frozen = rig.results()
    refused = rig.cli("decide", "disqualify", "R6AAA")
    assert (refused.status, refused.err.startswith("The results are final. To correct them, reopen")) == (1, True)
    (rig.home / "contests.toml").write_text("[kuban-2019]\npoints = 5")
    assert rig.run(rig.now + DAY) == []
    rig.reply(ubn, "Не согласен")
    assert "Срок подачи протестов истёк" in only(rig.run(), "notice").text
    assert rig.results() == frozen


def test_protest_sent_in_time_counts_although_read_late(rig):
    rig.enter()
    ubn = only(rig.close(), "ubn", address("R6CCC"))
    rig.now += 2 * DAY
    rig.reply(ubn, "> Результат\nСтрока 10 верна.")
    sent = rig.run(rig.now + 5 * DAY)
    assert "Протест № 1 зарегистрирован" in only(sent, "notice", address("R6CCC")).text
    assert "results" not in kinds(sent)


def test_a_changed_rule_is_judged_again(rig):
    rig.enter()
    rig.close()
    (rig.home / "contests.toml").write_text("[kuban-2019.credit]\npartner-busted-exchange = 1")
    sent = rig.run()
    assert (
        "R6BBB: SOAB-MIX, 2 место, связей 1, очков 4 → SOAB-MIX, 1 место, связей 2, очков 8"
        in only(sent, "results").text
    )
    assert sorted(mail.recipient for mail in sent if mail.kind == "ubn") == [address("R6BBB"), address("R6CCC")]


def test_export_judges_to_the_same_results(rig, tmp_path):
    rig.enter("R6AAA", "R6BBB")
    rig.deliver(address("R6CCC"), TABLE)
    rig.deliver(address("R6DDD"), rig.log("R6DDD", LOCATION=None))
    rig.run()
    for decision in (("admit", "3"), ("penalty", "R6AAA", "25%"), ("verdict", "R6BBB", "9", "not-in-log")):
        rig.decide(*decision)
    rig.close()
    assert rig.cli("export", tmp_path / "export").status == 0
    ran = command("judge", "--contest", "kuban-2019", "--logs", tmp_path / "export", "--out", tmp_path / "again")
    assert ran.status == 0, ran.err
    assert rig.results()["R6AAA"].endswith(",6")
    assert ",checklog," in rig.results()["R6DDD"]
    for name in ("results.csv", "qsos.csv", "standings.csv", "awards.csv", "ubn/R6BBB.txt"):
        assert (tmp_path / "again" / name).read_bytes() == (rig.folder / name).read_bytes()

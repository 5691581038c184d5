import io
import zipfile
from email import message_from_bytes

import pytest

from tests.builders import cabrillo, contest, edi
from tests.rig import DAY, HOUR, JUDGE, TRIO, address, kinds, only

A = address("R6AAA")
ADIF = (
    "<EOH>\n<STATION_CALLSIGN:5>R6AAA <CALL:5>R6BBB <QSO_DATE:8>20191220 <TIME_ON:4>1601 <FREQ:5>3.520 <MODE:2>CW "
    "<RST_SENT:3>599 <RST_RCVD:3>599 <STX:1>1 <SRX:1>1 <EOR>\n"
)


def zipped(*files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in files:
            archive.writestr(name, text)
    return content.getvalue()


def test_receipt_gives_the_decision_first_then_what_was_understood(rig):
    sent = rig.deliver(A, rig.log("R6AAA"))
    mail = only(rig.run())
    assert (mail.kind, mail.recipient) == ("accepted", A)
    assert mail.headers["In-Reply-To"] == message_from_bytes(sent)["Message-ID"]
    assert mail.headers["Auto-Submitted"] == "auto-replied"
    assert mail.text.startswith("Отчёт принят: R6AAA\n")
    for fact in (
        "квитанции: 1",
        "SOAB-MIX",
        "Связей: 2",
        "2 + 2 × 3 = 8",
        "23.12.2019 23:59 UTC (24.12.2019 02:59 МСК)",
    ):
        assert fact in mail.text
    assert "2 + 2 × 3 = 8" in mail.html
    assert rig.run() == []


def test_every_finding_comes_at_once_with_the_line_to_write(rig):
    _, text = rig.log("R6AAA", ["3520 CW 1901 599 001 R6BBB 599 001"], "SINGLE", NAME="Oleg", CLUB=None)
    rig.deliver(A, ("log.txt", text))
    mail = only(rig.run(), "rejected")
    for part in ("R6AAA.cbr", "NAME: Oleg", "CLUB:", "CATEGORY-OPERATOR: SO-80-CW", "2019-12-20 1601", "строка 8"):
        assert part in mail.text


def test_receipt_reveals_nothing_from_other_logs(rig):
    rig.enter("R6BBB", "R6AAA")
    rig.run()
    rig.enter("R6CCC")
    mail = only(rig.run())
    assert "2 + 2 × 3 = 8" in mail.text
    assert "R6BBB" not in mail.text + mail.html


def test_entrants_text_stays_text(rig):
    rig.deliver(A, rig.log("R6AAA", NAME="<script>Образцов</script> {{ 7 * 7 }} Олег Петрович"), subject="x\r\nBcc: z")
    mail = only(rig.run())
    assert "<script>" not in mail.html
    assert "49" not in mail.text
    assert "Bcc" not in mail.headers


def test_last_accepted_log_counts_and_the_reply_says_which(rig):
    rig.enter()
    rig.deliver(A, rig.log("R6AAA", TRIO["R6AAA"][:1]))
    rig.deliver(A, rig.log("R6AAA", NAME=None))
    *_, second, third = rig.run()
    assert "заменяет прежний (квитанция № 1)" in second.text
    assert third.kind == "rejected"
    assert "В силе остаётся" in third.text
    assert "№ 4" in third.text
    rig.deliver(A, rig.log("R6AAA"), at=rig.contest.deadline + HOUR / 2)
    assert "№ 4" in only(rig.close(), "rejected").text
    assert rig.results()["R6AAA"].endswith(",1,1,4")


def test_order_of_arrival_decides_not_order_of_reading(rig):
    earlier = rig.now
    rig.deliver(A, rig.log("R6AAA", TRIO["R6AAA"][:1]), at=earlier + HOUR)
    rig.run(earlier + HOUR)
    rig.deliver(A, rig.log("R6AAA"), at=earlier, folder="Spam")
    assert "В силе остаётся" in only(rig.run()).text


@pytest.mark.parametrize(
    ("late_by", "dated_early", "kind"), [(0, False, "accepted"), (1, False, "rejected"), (1, True, "held")]
)
def test_deadline_goes_by_the_servers_clock(rig, late_by, dated_early, kind):
    at = rig.contest.deadline + HOUR / 3600 * late_by
    rig.deliver(A, rig.log("R6AAA"), at=at, dated=at - DAY if dated_early else at)
    assert [mail.kind for mail in rig.run(at + DAY) if mail.recipient == A and mail.kind != "ubn"] == [kind]


def test_logs_are_routed_by_their_dates(make_rig):
    rig = make_rig(("kuban-2019", "next"), '[next]\nextends = "kuban-2019"\nstart = 2019-12-22\ntitle = "Второй"')
    rig.now += 2 * DAY
    name, text = rig.log("R6AAA")
    rig.deliver(A, (name, text))
    rig.deliver(A, (name, text.replace("2019-12-20", "2019-12-22")))
    first, second = (mail for mail in rig.run() if mail.recipient == A)
    assert (first.kind, second.kind) == ("accepted", "accepted")
    assert "Кубок Кубани 2019" in first.text
    assert "Второй 2019" in second.text


def test_each_station_in_a_mail_has_its_own_decision(rig):
    rig.deliver(
        A, ("logs.zip", zipped(rig.log("R6AAA"), rig.log("R6BBB", ADDRESS=None))), ("photo.png", b"\x89PNG\r\n\x1a\n")
    )
    assert {mail.headers["Subject"][:5]: mail.kind for mail in rig.run()} == {"R6AAA": "accepted", "R6BBB": "rejected"}


def test_adif_comes_back_converted_and_is_accepted_once_filled_in(rig):
    rig.deliver(A, ("log.adi", ADIF))
    converted = only(rig.run(), "rejected").files["R6AAA.cbr"].decode()
    rig.deliver(A, ("R6AAA.cbr", converted))
    assert only(rig.run()).kind == "rejected"
    values = {"CATEGORY-OPERATOR": "SO-80-CW", "LOCATION": "KR01", "NAME": "Образцов Олег", "CLUB": "Примерск"}
    for tag, value in (values | {"ADDRESS": "Примерск", "OPERATORS": "Образцов Олег, 1961, 1, R6AAA"}).items():
        assert f"{tag}: ???" in converted
        converted = converted.replace(f"{tag}: ???", f"{tag}: {value}")
    rig.deliver(A, ("R6AAA.cbr", converted))
    assert only(rig.run()).kind == "accepted"


def test_a_copy_in_another_format_draws_no_refusal(rig):
    rig.deliver(A, ("log.adi", ADIF), rig.log("R6AAA", TRIO["R6AAA"][:1]))
    assert kinds(rig.run()) == ["accepted"]


def test_pasted_log_comes_back_as_a_file(rig):
    rig.deliver(A, text="Добрый день!\n\n" + rig.log("R6AAA")[1] + "\n73!")
    ((name, data),) = only(rig.run(), "rejected").files.items()
    rig.deliver(A, (name, data))
    assert only(rig.run()).kind == "accepted"


def test_mail_with_no_log_gets_help_and_reaches_the_digest(rig):
    rig.deliver(A, text="Отчёт здесь: https://cloud.mail.ru/stock/abcdef")
    assert "По ссылкам робот не переходит" in only(rig.run(), "notice").text
    assert "Отчёт здесь" in only(rig.run(rig.now + DAY), "digest").text


def test_damaged_archive_is_named_as_such(rig):
    rig.deliver(A, ("r6aaa.zip", zipped(rig.log("R6AAA"))[:60]))
    assert "повреж" in only(rig.run(), "rejected").text


def test_oversized_mail_is_refused_unread(rig, monkeypatch):
    monkeypatch.setattr("robot.service.inbox.polling.MAX_MESSAGE_BYTES", 1000)
    rig.deliver(A, rig.log("R6AAA", SOAPBOX="73 " * 500))
    assert "Письмо больше" in only(rig.run(), "rejected").text


def test_mail_from_before_the_start_is_left_unanswered(rig):
    rig.deliver(A, rig.log("R6AAA"), at=rig.contest.start - HOUR)
    assert rig.run() == []


@pytest.mark.parametrize("header", ["Auto-Submitted: auto-replied", "Precedence: bulk", "Return-Path: <>"])
def test_automatic_mail_is_never_answered_but_its_log_is_taken(rig, header):
    rig.deliver(A, text="I am away.", headers=header + "\r\n")
    rig.deliver(A, rig.log("R6AAA"), headers=header + "\r\n")
    assert rig.run() == []
    assert [row.call for row in rig.rows("submissions")] == ["R6AAA"]


def test_old_contest_is_read_but_silent_until_allowed(rig):
    rig.enter()
    assert rig.run(rig.contest.deadline + 31 * DAY) == []
    assert "contest-robot allow kuban-2019" in rig.last.err
    assert "No configured contest is open or ahead" in rig.last.err
    assert len(rig.rows("submissions")) == 3
    assert rig.cli("allow", "kuban-2019").status == 0
    assert [mail.kind for mail in rig.run() if mail.recipient != JUDGE] == ["accepted"] * 3 + ["ubn"] * 3


def test_log_from_another_address_is_held_and_the_owner_told(rig):
    rig.enter()
    rig.run()
    rig.deliver("other@example.org", rig.log("R6AAA", TRIO["R6AAA"][:1]))
    sent = rig.run()
    held = only(sent, "held", "other@example.org")
    assert A not in held.text
    assert "В силе" not in held.text
    assert "с другого адреса" in only(sent, "notice", A).text
    ubns = [mail.recipient for mail in rig.run(rig.contest.deadline + 3 * DAY) if mail.kind == "ubn"]
    assert sorted(ubns) == sorted(map(address, TRIO))
    assert rig.results()["R6AAA"].endswith(",2,2,8")


def test_portable_suffix_does_not_get_round_the_owner(rig):
    rig.enter("R6AAA")
    rig.deliver("other@example.org", rig.log("R6AAA/P"))
    assert kinds(rig.run()) == ["accepted", "held", "notice"]


@pytest.mark.parametrize(("server", "kind"), [("mx.example.org", "held"), ("elsewhere.test", "accepted")])
def test_replacement_that_the_provider_calls_forged_is_held(rig, server, kind):
    rig.enter("R6AAA")
    rig.run()
    header = f"Authentication-Results: {server}; dmarc=fail header.from=example.org\r\n"
    rig.deliver(A, rig.log("R6AAA", TRIO["R6AAA"][:1]), headers=header)
    assert only(rig.run()).kind == kind


def test_replies_to_one_sender_are_capped_and_logs_still_taken(make_rig):
    rig = make_rig(top="max_replies = 3")
    for count in range(1, 7):
        rig.deliver(A, rig.log("R6AAA", TRIO["R6AAA"] * count))
    rig.deliver(A, rig.log("R6BBB"))
    assert [mail.headers["Subject"][:5] for mail in rig.run()] == ["R6AAA"] * 3 + ["R6BBB"]
    assert "слишком много писем" in only(rig.close(), "digest").text
    assert rig.results()["R6AAA"].split(",")[3] == "12"


def test_three_mailboxes_one_entry_and_resends_by_band(make_rig):
    rig = make_rig(("south-russia-2016",), mailboxes=3)
    first, second, third = rig.mailboxes
    two = ("a.edi", edi("R6AAA", "LN05IK", 144, ["2205 R6BBB 001 001 KN95MA"]))
    seventy = ("b.edi", edi("R6AAA", "LN05IK", 432, ["2215 R6BBB 001 001 KN95MA"]))
    raw = rig.deliver(A, ("r6aaa.zip", zipped(two, seventy)), to=first)
    rig.imap.deliver(second, raw, rig.now)
    assert only(rig.run()).kind == "accepted"
    rig.deliver(A, ("b.edi", edi("R6AAA", "LN05IK", 432, ["2215 R6BBB 001 001 KN97UF"])), to=third)
    receipt = only(rig.run())
    assert third in receipt.headers["From"]
    assert "остаются диапазоны: 144" in receipt.text
    rig.close()
    assert rig.results()["R6AAA"] == "SOMB-MIX,scored,1,2,2,283.5"


def test_replies_come_in_the_entrants_language(make_rig):
    rig = make_rig(("cherkasy-2018",))
    for call in ("UT0LXA", "DL0ZZC"):
        rig.deliver(address(call), rig.log(call, ["3520 CW 1501 599 001 UR0CYB 599 CH05"], "B"))
    home, foreign = rig.run()
    assert home.text.startswith("Звіт прийнято")
    assert foreign.text.startswith("Log accepted")
    sent = rig.close()
    assert "Звіт про перевірку" in only(sent, "ubn", address("UT0LXA")).files["UT0LXA.txt"].decode()
    assert "Log check report" in only(sent, "ubn", address("DL0ZZC")).files["DL0ZZC.txt"].decode()


def test_prize_rule_counts_the_first_arrival_of_the_same_lines(make_rig):
    rig, sender = make_rig(("belarus-2021",)), address("EW1AAA")

    def receipt(serial, **headers):
        qsos = [f"3560 CW 0401 {serial} FR EW2BBB 001 MI"]
        rig.deliver(sender, ("log.cbr", cabrillo(contest("belarus-2021"), "EW1AAA", qsos, "SO-CW", **headers)))
        return only(rig.run(), "accepted").text

    assert "Условия для призовых мест выполнены" in receipt("001")
    rig.now += 2 * HOUR
    assert "Условия для призовых мест выполнены" in receipt("001", CLUB="Другой клуб")
    assert "не может претендовать" in receipt("002")


def test_late_log_is_a_check_log_and_displaces_nothing(make_rig):
    rig = make_rig(("belarus-2021",))
    ours, theirs = "3560 CW 0401 001 FR EW2BBB 001 MI", "3560 CW 0401 001 MI EW1AAA 001 FR"
    rig.deliver(address("EW1AAA"), rig.log("EW1AAA", [ours], "SO-CW"))
    rig.close()
    assert rig.results() == {"EW1AAA": "SO-CW,scored,1,1,0,0"}
    rig.deliver(address("EW2BBB"), rig.log("EW2BBB", [theirs], "SO-CW"))
    rig.deliver(address("EW1AAA"), rig.log("EW1AAA", [ours] * 2, "SO-CW"))
    assert kinds(rig.run()) == ["checklog", "checklog", "results", "ubn", "ubn"]
    assert rig.results() == {"EW1AAA": "SO-CW,scored,1,1,1,4", "EW2BBB": "SO-CW,checklog,,1,1,"}
    rig.run(rig.now + 4 * DAY)
    rig.deliver(address("EW3CCC"), rig.log("EW3CCC", [theirs], "SO-CW"))
    assert "Окончательные результаты уже объявлены" in only(rig.run(), "rejected").text


def test_a_misnamed_log_comes_back_under_the_right_name(rig):
    _, text = rig.log("R6AAA")
    rig.deliver(A, ("R6AAA.cbr.txt", text))
    assert only(rig.run(), "rejected").files == {"R6AAA.cbr": text.encode()}


def test_thanks_for_a_receipt_are_not_told_that_there_is_no_log(rig):
    rig.enter("R6AAA")
    rig.reply(only(rig.run()), "Спасибо!")
    assert only(rig.run(), "notice").text.startswith("Письмо передано судьям")

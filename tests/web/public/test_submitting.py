import re
from datetime import timedelta

import msgspec
import pytest

from robot.service.portal.access import Visitor
from robot.service.portal.public import uploads
from robot.service.portal.public.unconfirmed import link_state, pending_uploads
from robot.service.portal.public.uploads import Uploads
from robot.service.portal.shelf import Shelf
from tests.builders import contest
from tests.formats.samples import zipped
from tests.rig import DAY, HOUR, JUDGE, address, kinds, only
from tests.web.public.forms import WITH_UPLOAD, check, downloaded, form_in, link_in, mend, submit
from tests.web.scenes import Desk
from tests.web.visiting import text_of

OLEG = address("R6AAA")


@pytest.fixture
def rig(make_rig):
    return make_rig(["cup"], WITH_UPLOAD)


class Site:
    """The pages at the rig's present time."""

    def __init__(self, rig, open_pages):
        self.rig, self._open_pages = rig, open_pages

    def open(self):
        self.pages = self._open_pages(self.rig.home, self.rig.now)
        return self.pages.guest()

    def submit(self, sender=OLEG, log=None):
        guest = self.open()
        page = submit(guest, check(guest, log or self.rig.log("R6AAA")), sender)
        self.pages.settle()
        return page

    def link(self, sender=OLEG, log=None):
        assert "One more step" in text_of(self.submit(sender, log))
        return link_in(only(self.rig.new_mail()))

    def confirm(self, link):
        page = self.open().post(link)
        self.pages.settle()
        return page

    def pending(self):
        self.open()
        self.docket = Shelf(self.pages.portal).open(Visitor(), "cup")
        return pending_uploads(Uploads(self.pages.portal), self.docket)

    def link_states(self):
        return {link_state(self.docket, it.upload) for it in self.pending()}


@pytest.fixture
def site(rig, open_pages):
    return Site(rig, open_pages)


def test_it_is_off_unless_the_rules_allow_it(rig, site):
    guest = site.open()
    page = check(guest, rig.log("R6AAA"))
    assert "по ссылке из письма" in rig.cli("rules", "show", "cup", clock=False).out
    (rig.home / "contests.toml").write_text(WITH_UPLOAD.replace("true", "false"))
    assert "по ссылке из письма" not in rig.cli("rules", "show", "cup", clock=False).out
    assert form_in(check(guest, rig.log("R6AAA")), "/submit") is None
    assert (submit(guest, page, OLEG).status_code, rig.rows("outbox")) == (403, [])


def test_the_new_key_is_not_in_the_hash_of_rules_that_leave_it_out():
    assert b"web_upload" not in msgspec.json.encode(contest("kuban-2019"))


def test_only_the_button_enters_it_and_only_once(rig, site):
    uploaded_at = rig.now
    site.submit(log=("R6AAA.cbr", rig.log("R6AAA", SOAPBOX="73")[1]))
    mail = only(rig.new_mail(), "notice", OLEG)
    assert not any(word in mail.text + mail.html + mail.headers["Subject"] for word in ("R6AAA", "Образцов"))
    link, rig.now = link_in(mail), rig.now + HOUR
    assert "Call R6AAA Category SOAB-MIX QSOs 2" in text_of(site.open().get(link))
    assert rig.rows("messages") == []
    assert "goes by mail to r6aaa@example.org" in text_of(site.confirm(link))
    assert only(rig.new_mail(), "accepted", OLEG)
    again = text_of(site.confirm(link))
    assert "Log accepted: R6AAA" in again
    assert "confirmed this log already" in again
    ((submission,), (message,)) = rig.rows("submissions"), rig.rows("messages")
    assert (submission.received, submission.sender, message.handed_over) == (uploaded_at, OLEG, False)
    assert (rig.new_mail(), rig.rows("protests"), rig.rows("notes"), site.pending()) == ([], [], [], [])


def test_an_upload_before_the_deadline_counts_after_closing(rig, site):
    rig.enter("R6BBB", "R6CCC")
    rig.run()
    rig.now = rig.contest.deadline - timedelta(minutes=1)
    link = site.link()
    rig.close()
    assert "R6AAA" not in rig.results()
    site.confirm(link)
    assert kinds(mail for mail in rig.new_mail() if mail.recipient == OLEG) == ["accepted", "ubn"]
    assert rig.results()["R6AAA"].startswith("SOAB-MIX,scored,1,2,2")


def test_an_upload_after_the_deadline_is_late(rig, site):
    rig.now = rig.contest.deadline + timedelta(minutes=1)
    site.confirm(site.link())
    assert only(rig.new_mail(), "rejected", OLEG)


def test_both_pages_say_when_an_upload_is_late(rig, site):
    rig.now = rig.contest.deadline + timedelta(minutes=1)
    assert "The log would be rejected" in text_of(site.submit())
    assert "It was uploaded after the deadline" in text_of(site.open().get(link_in(only(rig.new_mail()))))


def test_what_was_typed_is_checked_and_shown_before_it_is_submitted_or_saved(rig, site):
    guest, note = site.open(), ("лист.txt", "Здравствуйте!".encode())
    faulty, typed = check(guest, rig.log("R6AAA", CLUB=None), note), {"CLUB": "Сочи", "CATEGORY_OPERATOR": "SOAB-CW"}
    for page in (mend(guest, faulty, download="0", **typed), submit(guest, faulty, OLEG, **typed)):
        assert "is not saved or submitted yet" in text_of(page)
    assert rig.rows("outbox") == []
    mended = downloaded(guest, submit(guest, page, OLEG))
    assert "CLUB: Сочи" in mended[1].decode()
    site.pages.settle()
    link = link_in(only(rig.new_mail()))
    (pending,) = site.pending()
    assert Uploads(site.pages.portal).files_of(pending.upload) == [mended, note]
    site.confirm(link)
    assert "SOAB-CW" in only(rig.new_mail(), "accepted").text


def test_a_form_that_is_left_alone_submits_the_file_as_it_came(rig, site):
    name, text = rig.log("R6AAA", LOCATION=["KR13", "KR12"], CLUB=None)
    assert "even once you confirm it" in text_of(site.submit(log=("лог.txt", text)))
    (pending,) = site.pending()
    assert Uploads(site.pages.portal).files_of(pending.upload) == [("лог.txt", text.encode())]
    assert form_in(check(site.open(), (name, text), ("b.cbr", text.replace("1601", "1602"))), "/submit") is None


@pytest.mark.parametrize("first_address", [OLEG, "r6aa@example.org"])
def test_asking_for_the_link_again_keeps_the_time_of_upload(rig, site, first_address):
    rig.now = uploaded_at = rig.contest.deadline - timedelta(minutes=2)
    site.link(first_address)
    rig.now += timedelta(minutes=11)
    site.confirm(site.link())
    assert only(rig.new_mail(), "accepted", OLEG)
    assert rig.rows("submissions")[0].received == uploaded_at
    assert "confirmed this log already" in text_of(site.submit())
    assert rig.new_mail() == []


def test_a_sound_archive_is_submitted_as_it_came(rig, site):
    archive = ("log.zip", zipped(dict([rig.log("R6AAA")])))
    site.submit(log=archive)
    (pending,) = site.pending()
    assert Uploads(site.pages.portal).files_of(pending.upload) == [archive]


def test_a_reload_mails_no_second_link_and_a_mistyped_address_can_be_corrected(rig, site):
    guest = site.open()
    page = check(guest, rig.log("R6AAA"))
    for typed in ("r6aaa@example.оrg", "r6aaa@example.xn--rg-emc", "r6aaa@example.ру"):
        assert "Cyrillic letter" in text_of(submit(guest, page, typed))
    pages = [submit(guest, page, "r6aa@example.org") for _ in range(4)]
    assert all("One more step" in text_of(it) for it in pages)
    submit(guest, pages[-1], OLEG)
    site.pages.settle()
    assert [mail.recipient for mail in rig.new_mail()] == ["r6aa@example.org", OLEG]


def test_an_old_upload_says_that_a_later_log_counts(rig, site):
    link = site.link()
    rig.now += HOUR
    rig.enter("R6AAA")
    rig.run()
    site.confirm(link)
    assert "that one counts" in text_of(site.open().get(link))


def test_it_cannot_replace_the_log_of_another_address(rig, site):
    rig.enter("R6AAA")
    rig.run()
    link = site.link("rival@example.org")
    site.confirm(link)
    mails = rig.new_mail()
    assert (only(mails, to="rival@example.org").kind, only(mails, to=OLEG).kind) == ("held", "notice")
    assert "Log held for the judges" in text_of(site.open().get(link))


def test_a_scan_is_held_for_the_judges(rig, site):
    site.confirm(site.link(log=("IMG_1.jpg", b"\xff\xd8\xff\xe0" + bytes(range(256)) * 400)))
    assert only(rig.new_mail(), "held", OLEG)


@pytest.mark.parametrize(
    "dies_in", ["robot.service.portal.errands.Errands.catch_up", f"{uploads.__name__}.store_message"]
)
def test_a_crash_while_confirming_loses_nothing(rig, site, monkeypatch, dies_in):
    link = site.link()
    with monkeypatch.context() as patch:
        patch.setattr(dies_in, lambda *_: 1 / 0)
        assert site.confirm(link).status_code == 500
    site.confirm(link)
    assert only(rig.new_mail(), "accepted", OLEG)


def test_an_expired_upload_enters_nothing_but_the_judges_can_see_it(rig, site):
    link = site.link()
    assert [it[1:] for it in site.pending()] == [(False, False)]
    rig.enter("R6AAA")
    rig.run()
    rig.now += 3 * DAY + HOUR
    page = site.confirm(link)
    assert (page.status_code, rig.mailbox in page.text, len(rig.rows("messages"))) == (410, True, 1)
    (pending,) = site.pending()
    assert (pending.upload.address, pending.upload.logs[0].call, *pending[1:]) == (OLEG, "R6AAA", True, True)
    assert Uploads(site.pages.portal).files_of(pending.upload) == [("R6AAA.cbr", rig.log("R6AAA")[1].encode())]


def test_a_judge_sees_an_unconfirmed_upload_and_may_enter_it_after_the_deadline(rig, site):
    rig.enter("R6BBB", "R6CCC")
    site.link()
    rig.close()
    site.open()
    desk = Desk(site.pages.judge(JUDGE), "/desk/contest/cup/")
    assert "from stations that have sent no other: 1" in desk.read()
    assert f"R6AAA {OLEG}" in desk.read("uploads")
    path = re.search(r'action="/desk/contest/cup/(uploads/\w+)', desk.get("uploads").text)[1]
    assert desk.get(f"{path}/0").data == rig.log("R6AAA")[1].encode()
    assert f"The upload from {OLEG} is entered" in text_of(desk.post(path))
    assert rig.results()["R6AAA"].startswith("SOAB-MIX,scored,1,2,2")
    assert "it is confirmed already" in text_of(desk.post(path))
    assert "not confirmed" not in desk.read()


def test_nobody_floods_an_address_or_spends_its_replies(make_rig, open_pages):
    rig = make_rig(["cup"], WITH_UPLOAD, top="max_replies = 1")
    site = Site(rig, open_pages)
    spellings = [OLEG, OLEG.upper(), "r6aaa+1@example.org", "r6.aaa+2@example.org"]
    pages = [site.submit(spelling, rig.log("R6AAA", SOAPBOX=f"{number}")) for number, spelling in enumerate(spellings)]
    assert [page.status_code for page in pages] == [200, 200, 200, 429]
    assert f"send the log by mail, to {rig.mailbox}" in text_of(pages[-1])
    assert len(rig.new_mail()) == 3
    rig.deliver(OLEG, text="Когда будут итоги? Где мой отчёт R6AAA?")
    assert only(rig.run(), to=OLEG)
    rig.now += DAY
    assert site.submit().status_code == 200


def test_uploads_spend_only_a_share_of_the_daily_cap(rig, site):
    rig.configure(daily_cap=10)
    assert [site.submit(f"op{number}@example.org").status_code for number in range(3)] == [200, 200, 429]


def test_one_network_submits_only_so_often(rig, site):
    guest = site.open()
    page = check(guest, rig.log("R6AAA"))
    answers = [submit(guest, page, f"op{number}@example.org") for number in range(11)]
    assert [it.status_code for it in answers] == [200] * 10 + [429]
    assert rig.mailbox in answers[-1].text


@pytest.mark.parametrize(("bound", "value"), [("_MOST_WAITING", 1), ("_MOST_BYTES", 2000)])
def test_waiting_uploads_are_bounded_and_confirmed_ones_make_room(rig, site, monkeypatch, bound, value):
    monkeypatch.setattr(uploads, bound, value)
    link = site.link()
    assert site.submit("second@example.org").status_code == 429
    site.confirm(link)
    assert site.submit("second@example.org").status_code == 200


def test_the_robot_writes_neither_to_itself_nor_to_nonsense(rig, site):
    own = [rig.mailbox, rig.mailbox.upper().replace("@", "+x@")]
    for typed in (
        *own,
        "",
        "oleg",
        "oleg@localhost",
        "a@example.org\r\nBcc: b@example.org",
        "mailer-daemon@example.org",
    ):
        page = site.submit(typed)
        assert (page.status_code, form_in(page, "/submit") is not None) == (400, True), typed
    assert rig.rows("outbox") == []


def assert_nobody_is_troubled(rig, site):
    rig.enter("R6BBB")
    assert only(rig.run(), "accepted")
    assert rig.cli("status").status == 0
    assert rig.rows("notes") == []
    assert "nobody" not in only(rig.run(rig.now + DAY), "digest", JUDGE).text


@pytest.mark.parametrize("reply", ["550 5.1.1 No such user", "550 Nein", "450 4.1.2 Domain not found"])
def test_refused_links_neither_pause_the_account_nor_trouble_the_judges(rig, site, reply):
    rig.smtp.hook = lambda stage, to: reply if stage == "RCPT" and to.startswith("nobody") else None
    for number in range(4):
        site.submit(f"nobody{number}@example.org")
    assert_nobody_is_troubled(rig, site)
    assert site.link_states() == {"queued" if reply[0] == "4" else "undelivered"}


@pytest.mark.parametrize("words", ["550 5.1.1 User unknown", "Your message was not delivered."])
def test_bounced_links_neither_pause_the_account_nor_trouble_the_judges(rig, site, words):
    for number in range(4):
        site.submit(f"nobody{number}@example.org")
    for mail in rig.new_mail():
        failed = f"X-Failed-Recipients: {mail.recipient}\r\n"
        rig.deliver("mailer-daemon@example.org", text=words, headers=failed, in_reply_to=mail.headers["Message-ID"])
        rig.deliver("mailer-daemon@example.org", text=words, headers=failed)
    assert_nobody_is_troubled(rig, site)
    assert site.link_states() == {"undelivered"}


def test_turning_it_on_writes_to_no_entrant_and_to_nobody_once_final(make_rig):
    off = WITH_UPLOAD.replace("web_upload = true", "")
    rig = make_rig(["cup"], off)
    rig.enter()
    rig.close()
    (rig.home / "contests.toml").write_text(WITH_UPLOAD)
    assert {mail.recipient for mail in rig.run()} <= {JUDGE}
    rig.run(rig.now + 40 * DAY)
    (rig.home / "contests.toml").write_text(off)
    assert rig.run() == []

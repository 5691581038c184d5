import io
import logging
import re
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor
from html import unescape

import pytest

from robot.service.portal.public import checks
from tests.builders import cabrillo, contest
from tests.rig import HOUR, only, wait_for
from tests.web.public.forms import check, downloaded, form_in, mend, send
from tests.web.visiting import text_of


def stored(home):
    paths = (path for path in home.rglob("*") if path.is_file() and not path.name.endswith((".lock", "-shm")))
    return {path: path.read_bytes() for path in paths}


@pytest.fixture
def guest(rig, open_pages):
    return open_pages(rig.home, rig.now).guest("ru")


def test_the_check_says_what_the_mail_is_told(rig, guest):
    log = rig.log("R6AAA", CLUB=None, NAME="<script>Oleg</script>")
    page = check(guest, log)
    rig.deliver("oleg@example.org", log)
    mailed = " ".join(only(rig.run(), "rejected").text.split())
    numbered = [unescape(line) for line in re.findall(r'<p class="lines \w+">(\d\. .*?)</p>', page.text)]
    assert len(numbered) >= 2
    assert [line for line in numbered if line not in mailed] == []
    for shown in ("Отчёт не будет принят: R6AAA", "Отчёт судьям не отправлен", rig.mailbox):
        assert shown in text_of(page)
    assert "<script>Oleg" not in page.text
    assert form_in(page, "/submit") is None


def test_nothing_is_stored_or_logged_and_no_other_log_shows(rig, guest, caplog):
    log = rig.log("R6AAA", CLUB=None)
    alone = text_of(check(guest, log))
    rig.enter()
    rig.run()
    before = stored(rig.home)
    with caplog.at_level(logging.DEBUG):
        caplog.clear()
        page = check(guest, log)
        downloaded(guest, mend(guest, page, CLUB="Сочи"))
    assert text_of(page) == alone
    assert (stored(rig.home), caplog.text) == (before, "")


def test_a_log_that_would_be_late_is_told_so(rig, open_pages):
    text = text_of(check(open_pages(rig.home, rig.contest.deadline + HOUR).guest(), rig.log("R6AAA")))
    assert "A log sent now is late" in text
    assert "would be rejected" in text


def test_each_log_finds_its_contest(make_rig, open_pages):
    rig = make_rig(["kuban-2019", "next"], '[next]\nextends = "kuban-2019"\ntitle = "Next Cup"\nstart = 2019-12-22\n')
    later = "R6BBB.cbr", rig.log("R6BBB")[1].replace("2019-12-20", "2019-12-22")
    text = text_of(check(open_pages(rig.home, rig.contest.deadline - HOUR).guest(), rig.log("R6AAA"), later))
    assert "accepted: R6AAA Contest Kuban Cup" in text
    assert "accepted: R6BBB Contest Next Cup" in text


def test_with_several_mailboxes_the_right_one_is_named(make_rig, open_pages):
    rig = make_rig(mailboxes=2)
    rig.configure(1, contests=["cherkasy-2018"])
    log = cabrillo(contest("cherkasy-2018"), "UR5AAA", ["3520 CW 1501 599 001 UR5BBB 599 001"], "B")
    text = text_of(check(open_pages(rig.home, contest("cherkasy-2018").deadline).guest(), ("UR5AAA.cbr", log)))
    assert (rig.mailboxes[0] in text, rig.mailboxes[1] in text, "would be accepted" in text) == (False, True, True)


@pytest.mark.parametrize(
    ("file", "said"), [(("a.cbr", b""), "пуст"), (("a.jpg", b"\xff\xd8\xff\xe0" * 9), "передан судьям")]
)
def test_a_file_without_a_log_gets_its_receipt(guest, file, said):
    page = check(guest, file)
    assert said in text_of(page)
    assert form_in(page, "/mend") is None


def test_what_is_past_a_limit_gets_no_verdict_and_the_mailbox(rig, guest):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped:
        zipped.writestr("a.cbr", rig.log("R6AAA")[1] + "SOAPBOX: 73\n" * 400_000)
    too_much = [[("a.cbr", b"x" * (checks.LARGEST + extra))] for extra in (1, 2**20)]
    for files in (*too_much, [("a.zip", archive.getvalue())], [rig.log("R6AAA")] * 21):
        page = check(guest, *files)
        assert (page.status_code, rig.mailbox in page.text, "verdict" in page.text) == (413, True, False)
    assert "Файл не выбран" in text_of(check(guest))
    assert send(guest, check(guest, rig.log("R6AAA")), "/mend", {"carried": "AAAA"}).status_code == 400


def test_one_network_checks_only_so_often(rig, guest, monkeypatch):
    monkeypatch.setattr("robot.web.public.checking._CHECKS", "2/minute")
    assert [check(guest, rig.log("R6AAA")).status_code for _ in range(3)] == [200, 200, 429]


@pytest.mark.parametrize("broken", ["robot.formats.reading.read_plain", "robot.intake.decision.make_entry"])
def test_a_failure_of_ours_is_no_verdict(rig, guest, monkeypatch, broken):
    monkeypatch.setattr(broken, lambda *_: 1 / 0)
    page = check(guest, rig.log("R6AAA"))
    assert (page.status_code, "verdict" in page.text) == (500, False)
    assert "Это не значит, что в отчёте есть ошибка" in text_of(page)


def test_the_pages_stay_alive_while_checks_are_slow(rig, open_pages, monkeypatch):
    pages, go_on, running, real = open_pages(rig.home, rig.now), threading.Event(), [], checks.read_files
    monkeypatch.setattr(checks, "read_files", lambda files: running.append(1) or (go_on.wait(60) and real(files)))
    with ThreadPoolExecutor(5) as pool:
        answers = [pool.submit(check, pages.guest(), rig.log("R6AAA")) for _ in range(5)]
        wait_for(lambda: any(it.done() for it in answers) and len(running) == 2)
        assert (pages.guest().get("/").status_code, len(running)) == (200, 2)
        go_on.set()
    assert sorted(it.result().status_code for it in answers) == [200, 200, 200, 200, 503]

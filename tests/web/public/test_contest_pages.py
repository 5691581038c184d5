import re
from datetime import timedelta

import pytest

from robot.intake.entry import prize_deadline
from robot.service.portal.public import board
from tests.rig import DAY, HOUR, address
from tests.web.visiting import text_of

PAGE = "/contests/kuban-2019/"
SITE, PROTOCOL = f"{PAGE}results/", f"{PAGE}protocol.xlsx"


def rows(html):
    return re.findall(r"<tr data-call.*?</tr>", html)


def test_one_contest_has_the_first_page(rig, open_pages):
    rig.enter()
    rig.deliver("other@example.org", rig.log("R6DDD", category="CHECKLOG"))
    rig.deliver("bad@example.org", rig.log("R6EEE", CLUB=None))
    rig.run()
    page = open_pages(rig.home, rig.contest.deadline - 2 * DAY - 3 * HOUR).guest("ru").get("/")
    for shown in ("осталось 2 дня 3 часа", rig.mailbox, "Полученные отчёты: 4", "Время и частоты"):
        assert shown in text_of(page)
    assert rows(page.text) == rows((rig.folder / "site" / "index.html").read_text(encoding="utf-8"))
    assert 'href="/desk/"' in page.text
    assert not re.search(f"R6EEE|{address('R6AAA')}|Образцов|Тихая|599", text_of(page))


def test_the_time_left_follows_an_extension_to_the_minute(rig, open_pages):
    rig.run()
    rig.decide("extend", "2019-12-25T12:00Z")
    now = rig.contest.deadline.replace(day=25, hour=11, minute=35, second=0)
    assert "2019-12-25 12:00 UTC (2019-12-25 15:00" in (text := text_of(open_pages(rig.home, now).guest().get("/")))
    assert "25 minutes left" in text


def test_the_list_is_worked_out_only_after_a_change(rig, open_pages, monkeypatch):
    rig.enter("R6AAA")
    rig.run()
    guest, times, real = open_pages(rig.home, rig.now).guest(), [], board.versions_of
    monkeypatch.setattr(board, "versions_of", lambda *arguments: times.append(1) or real(*arguments))
    assert [len(rows(guest.get("/").text)) for _ in range(3)] == [1, 1, 1]
    assert len(times) == 1
    rig.enter("R6BBB")
    rig.run()
    assert len(rows(guest.get("/").text)) == 2
    rig.decide("checklog", "R6BBB", "--reason", "asked")
    assert "status checklog" in guest.get("/").text
    rig.decide("undo", "1")
    assert "status checklog" not in guest.get("/").text


def test_several_contests_are_listed_with_the_open_one_first(make_rig, open_pages):
    rig = make_rig(["kuban-2019", "belarus-2021", "cherkasy-2018"])
    guest = open_pages(rig.home, rig.now).guest()
    page = guest.get("/")
    assert re.findall(r'href="/contests/([\w-]+)/"', page.text) == ["kuban-2019", "belarus-2021", "cherkasy-2018"]
    assert 'action="/check"' in page.text
    assert "The contest begins" in text_of(guest.get("/contests/belarus-2021/"))
    assert guest.get("/contests/first-flight-2021/").status_code == 404


def test_without_robot_toml_there_is_a_check_and_the_desk(open_pages, tmp_path):
    (tmp_path / "contests.toml").write_text('[broken]\nextends = "kuban-2019"\nbands = ["7m"]\n')
    guest = open_pages(tmp_path).guest()
    page = guest.get("/")
    assert len(re.findall(r'<option value="[\w-]+">', page.text)) == 5
    assert "No mailbox is needed" in text_of(page)
    assert [guest.get(path).status_code for path in (PAGE, SITE, PROTOCOL, "/uploads/0")] == [404, 404, 404, 410]


def test_released_results_are_served_and_nothing_beside_them(rig, open_pages):
    rig.enter()
    rig.close()
    guest = open_pages(rig.home, rig.now).guest()
    assert f'href="{SITE}"' in guest.get("/").text
    page = guest.get(f"{SITE}calls/R6CCC.html")
    assert f'href="{PAGE}"' in page.text
    assert 'href="/desk/"' in page.text
    assert re.search(r"script-src 'sha256-[^' ]+';", guest.get(SITE).headers["Content-Security-Policy"])
    assert guest.get(PROTOCOL).data == (rig.folder / "protocol.xlsx").read_bytes()
    (rig.folder / "secret.html").write_text("for judges")
    (rig.folder / "site" / "link.html").symlink_to(rig.folder / "secret.html")
    beside = ["../protocol-judges.xlsx", "../secret.html", "%2e%2e/secret.html", "link.html", "a%00.html", "calls"]
    for name in (*beside, f"/{rig.folder}/secret.html"):
        assert guest.get(SITE + name).status_code == 404, name


@pytest.mark.parametrize("why", ["open", "not released", "extended"])
def test_no_result_is_public_too_soon(make_rig, open_pages, why):
    waits = "publishing = { wait_for_judge = true }" if why == "not released" else ""
    rig = make_rig(["cup"], f'[cup]\nextends = "kuban-2019"\n{waits}')
    rig.enter()
    rig.run() if why == "open" else rig.close()
    if why == "extended":
        rig.decide("extend", f"{rig.now + DAY:%Y-%m-%dT%H:%MZ}")
        assert (rig.folder / "site" / "calls" / "R6AAA.html").exists()
    guest = open_pages(rig.home, rig.now).guest()
    for path in ("results/", "results/calls/R6AAA.html", "protocol.xlsx"):
        assert guest.get(f"/contests/cup/{path}").status_code == 404
    assert "/results/" not in guest.get("/").text


def test_a_reopened_edition_stays_private_until_it_is_signed(rig, open_pages):
    rig.enter()
    rig.close()
    rig.run(rig.now + timedelta(days=40))
    guest = open_pages(rig.home, rig.now).guest()
    earlier = guest.get(PROTOCOL).data, guest.get(SITE).data
    rig.decide("reopen", "--reason", "a slip")
    assert (guest.get(PROTOCOL).data, guest.get(SITE).data) == earlier
    rig.decide("disqualify", "R6AAA", "--reason", "a slip")
    rig.run()
    assert (rig.folder / "protocol.xlsx").read_bytes() != earlier[0]
    assert (guest.get(PROTOCOL).data, guest.get(SITE).data) == earlier
    rig.decide("sign")
    rig.run()
    assert guest.get(PROTOCOL).data == (rig.folder / "protocol.xlsx").read_bytes() != earlier[0]
    assert guest.get(SITE).data != earlier[1]


def test_the_hour_for_prize_places_stands_beside_the_deadline(make_rig, open_pages):
    rig = make_rig(["belarus-2021"])
    limit = prize_deadline(rig.contest)
    page = text_of(open_pages(rig.home, limit - timedelta(minutes=49)).guest().get("/"))
    assert re.search(rf"For a prize place \(1–3\), the log must arrive by .*{limit:%H:%M} UTC.* 49 minutes left", page)

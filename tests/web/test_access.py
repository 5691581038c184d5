"""Nobody gets in who should not."""

import os
import re
import time
from datetime import timedelta

import pytest

from robot.errors import ConfigError
from robot.service.portal.addressing import place_of
from robot.service.portal.public.uploads import Uploads
from tests.rig import JUDGE, address, only
from tests.web.public.forms import check, submit
from tests.web.scenes import RULES, Cup, Desk
from tests.web.visiting import text_of, upload

OTHER_JUDGE = "other-judge@example.org"
QSO_LINE, SCORES = re.compile(r"QSO:\s+\d{4}"), re.compile(r"<th[^>]*>(Score|Результат)")
LINK = re.compile(r"http://127.0.0.1:8080(/desk/sign-in/\w+)")


def every_route(app, key, call, stem, fingerprint="0"):
    """Each method of each route, with values that lead somewhere for the contest's own judge."""
    values = {"key": key, "contest_id": key, "number": 1, "index": 0, "stem": stem, "secret": "0" * 40}
    values["fingerprint"] = fingerprint
    names = {"deciding": "penalty", "results": "results.csv", "assets": "pages.css"}
    query = f"?call={call}&name={call}.cbr&q={call}"
    for rule in app.url_map.iter_rules():
        known = values | {"name": names.get(rule.endpoint.partition(".")[0], "index.html")}
        path = rule.build({name: known.get(name, "index.html") for name in rule.arguments})[1]
        for method in sorted(rule.methods - {"HEAD", "OPTIONS"}):
            yield rule.endpoint, method, path + query


def visit(browser, method, path, call):
    form = {"call": call, "points": "1", "action": "put-away"}
    return browser.get(path) if method == "GET" else browser.post(path, form)


def test_every_route_is_shut_to_a_stranger_and_to_another_contests_judge(make_rig, open_pages):
    cup = Cup(make_rig, mailboxes=2)
    rig, call = cup.rig, cup.twice
    rig.configure(1, contests=["belarus-2021"], judges=[OTHER_JUDGE])
    (rig.home / "contests.toml").write_text(f"{RULES}log.web_upload = true")
    rig.decide("reject", f"{cup.held}, {cup.scan}", "--contest", "cup")
    rig.close()
    rig.run()
    pages = open_pages(rig.home, rig.now)
    own, other, guest = pages.judge(JUDGE), pages.judge(OTHER_JUDGE), pages.guest()
    submit(guest, check(guest, cup.files[call]), address(call))
    (uploaded,) = Uploads(pages.portal).unconfirmed()
    files = [upload(*file) for file in cup.files.values()]
    folder = own.post("/desk/contests", {"rules": "cup", "files": files}).request.path.split("/")[-2]
    Desk(own, "/desk/contest/cup/").get()
    before = rig.rows("decisions"), rig.rows("outbox")

    reached, guarded = set(), set()
    for key in ("cup", folder):
        routes = every_route(pages.app, key, call, call, uploaded.fingerprint)
        routes = [it for it in routes if it[2].startswith("/desk/contest/")]
        for endpoint, method, path in routes:
            stranger = pages.guest()
            stranger.client.environ_base["REMOTE_ADDR"] = f"192.0.2.{len(guarded)}"
            answer = visit(stranger, method, path, call)
            assert (answer.request.path, answer.status_code) == ("/desk/sign-in", 200) or answer.status_code == 403
            assert call not in text_of(answer)
            assert visit(other, method, path, call).status_code == 404, path
            guarded.add((endpoint, method))
        assert (rig.rows("decisions"), rig.rows("outbox")) == before
        reached |= {(it, "GET") for it, method, path in routes if method == "GET" and own.get(path).status_code == 200}
    # So the refusals were not for want of such a page. The first mail has no attachment.
    assert {it for it in guarded - reached if it[1] == "GET"} == {("post.sent_file", "GET")}

    # The other contest's pages lead to none of this one's records.
    for _, method, path in every_route(pages.app, "belarus-2021", call, call, uploaded.fingerprint):
        if path.startswith("/desk/") and "sign-" not in path:
            answer = visit(other, method, path.partition("&q")[0], "R6XXX")
            assert address(call) not in answer.text
            assert not QSO_LINE.search(answer.text)
    assert "Kuban" not in text_of(other.get("/desk/contests")).partition("Judge logs from files")[0]
    assert (rig.rows("decisions"), rig.rows("outbox", contest="cup")) == (before[0], before[1])


def test_before_the_deadline_no_route_shows_a_stranger_a_qso_a_score_or_an_address(make_rig, open_pages):
    cup = Cup(make_rig)
    pages = open_pages(cup.rig.home, cup.rig.now)
    desk = Desk(pages.judge(JUDGE), "/desk/contest/cup/")
    assert QSO_LINE.search(desk.get(f"entry?call={cup.twice}").text)
    assert SCORES.search(desk.get("standings").text)
    stranger = pages.guest()
    for _, method, path in every_route(pages.app, "cup", cup.twice, cup.twice):
        answer = visit(stranger, method, path, cup.twice)
        assert answer.status_code < 500
        assert "default-src 'none'" in answer.headers["Content-Security-Policy"]
        addresses = set(re.findall(r"[\w.-]+@example.org", answer.text))
        assert addresses <= {cup.rig.mailbox, "name@example.org"}, path
        assert not QSO_LINE.search(answer.text), path
        assert not SCORES.search(answer.text), path


def test_every_form_is_guarded_against_forgery(rig, open_pages):
    rig.enter()
    rig.run()
    pages = open_pages(rig.home, rig.now)
    judge, form = pages.judge(JUDGE), {"call": "R6AAA", "points": "1"}
    foreign_token = re.search(r'csrf_token" value="([^"]+)', pages.guest().get("/desk/sign-in").text)[1]
    for _, method, path in every_route(pages.app, rig.contest.id, "R6AAA", "R6AAA"):
        if method == "POST":
            assert judge.client.post(path, data=form).status_code == 400
            assert judge.post(path, form | {"csrf_token": foreign_token}).status_code == 400
            assert judge.post(path, form, headers={"Origin": "http://localhost:9999"}).status_code == 403
            assert judge.post(path, form, headers={"Sec-Fetch-Site": "same-site"}).status_code == 403
    assert rig.rows("decisions") == []


def ask(pages, address):
    answer = pages.guest().post("/desk/sign-in", {"address": address})
    pages.settle()
    return text_of(answer)


def test_a_mailed_link_outlasts_a_scanner_and_works_once(rig, open_pages):
    pages = open_pages(rig.home, rig.now)
    said = ask(pages, " Judge@Example.org ")
    link = LINK.search(only(rig.new_mail(), to=JUDGE).text)[1]
    assert ask(pages, "nobody@example.org").lower() == said.lower().replace(JUDGE, "nobody@example.org")
    assert rig.new_mail() == []

    scanner, judge, thief = pages.guest(), pages.guest(), pages.guest()
    assert (scanner.client.head(link).status_code, scanner.get(link).status_code) == (200, 200)
    assert scanner.get("/desk/").request.path == "/desk/sign-in"
    assert judge.post(link).request.path == "/desk/contest/kuban-2019/"
    assert thief.post(link).status_code == 410
    assert judge.get("/desk/contest/kuban-2019/mail/1").status_code == 404  # it holds the link

    cookie = judge.client.get_cookie(pages.app.config["SESSION_COOKIE_NAME"])
    assert (cookie.http_only, cookie.same_site) == (True, "Lax")
    judge.post("/desk/sign-out")
    thief.client.set_cookie(cookie.key, cookie.value)
    assert thief.get("/desk/").request.path == "/desk/sign-in"


def test_a_link_expires_by_either_clock(rig, open_pages):
    pages = open_pages(rig.home, rig.now)
    ask(pages, JUDGE)
    link = LINK.search(only(rig.new_mail()).text)[1]
    assert open_pages(rig.home, rig.now + timedelta(minutes=31)).guest().get(link).status_code == 410
    assert pages.guest().get(link).status_code == 200
    for ticket in (pages.portal.folder / "links").iterdir():
        os.utime(ticket, (time.time() - 31 * 60,) * 2)
    assert pages.guest().post(link).status_code == 410


def test_a_session_outlasts_a_restart_but_not_its_judges_removal(rig, open_pages):
    first = open_pages(rig.home, rig.now)
    cookie = first.judge(JUDGE).client.get_cookie(first.app.config["SESSION_COOKIE_NAME"])

    def lands_on():
        browser = open_pages(rig.home, rig.now).guest()
        browser.client.set_cookie(cookie.key, cookie.value)
        return browser.get("/desk/").request.path

    assert lands_on() == "/desk/contest/kuban-2019/"
    rig.configure(judges=[OTHER_JUDGE])
    assert lands_on() == "/desk/sign-in"


def test_the_form_floods_no_judge(rig, open_pages):
    for hours in range(6):
        pages = open_pages(rig.home, rig.now + timedelta(hours=hours))
        answers = [ask(pages, JUDGE) for _ in range(11)]
        assert len(rig.new_mail()) == (2 if hours < 4 else 0)
        assert "Too many requests" in answers[-1]


def test_a_form_past_the_limit_is_refused_by_name(rig, open_pages):
    answer = open_pages(rig.home).guest().post("/desk/sign-in", {"address": "x" * 600_000})
    assert (answer.status_code, "the limit is 0.5 MB" in answer.text) == (413, True)


def test_a_foreign_host_name_gets_no_page(tmp_path, open_pages):
    guest = open_pages(tmp_path).guest()
    assert guest.get("/", headers={"Host": "rebound.example.org"}).status_code == 400
    assert guest.get("/", headers={"Host": "127.0.0.1:8080"}).status_code == 200


@pytest.mark.parametrize(
    ("listen", "url", "known", "foreign"),
    [
        ("8080", "", ["localhost:8080", "[::1]:8080", "LOCALHOST."], ["192.0.2.1", "", "localhost@example.org"]),
        ("0.0.0.0:80", "", ["192.0.2.1", "[2001:db8::1]:80"], ["example.org", "127.0.0.1.example.org"]),
        ("[::1]:80", "https://Logs.example.org/cup/", ["logs.example.org:443"], ["a.logs.example.org"]),
    ],
)
def test_host_names(listen, url, known, foreign):
    place = place_of(listen, url)
    assert [name for name in (*known, *foreign) if place.answers_to(name)] == known


@pytest.mark.parametrize(("listen", "url"), [("localhost", ""), ("1:99999", ""), ("80", "logs.example.org")])
def test_a_mistyped_address_is_named(listen, url):
    with pytest.raises(ConfigError, match=url or listen):
        place_of(listen, url)

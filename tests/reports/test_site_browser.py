from datetime import UTC, datetime

import pytest

from robot.demo.simulation import simulate
from robot.judging.contest import judge
from robot.judging.model import Ruling
from robot.reports.site.pages import ReceivedLog, intake_pages, site_pages
from robot.wording import wording
from tests.builders import cabrillo, contest, entry, judged, simulated_entries
from tests.chromium import PHONE, watched_page

HOSTILE = '"><img src=x onerror="document.title=1"><script>document.title=1</script>' + "Ш" * 90


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    kuban, vhf, flight = contest("kuban-2019"), contest("south-russia-2016"), contest("first-flight-2021")
    lines = ["3520 CW 1601 599 001 R7BYB 599 009", f"3520 CW ? {HOSTILE}"]
    hostile = entry(kuban, cabrillo(kuban, "R6AXA", lines, CLUB=HOSTILE))
    hostile.logs[0].name = HOSTILE
    others = [cabrillo(kuban, call, ["3520 CW 1601 599 001 R6AXA 599 001"]) for call in ("R7BYB", "DL/R7BCC/QRP")]
    hf = judged(kuban, hostile, *others, rulings=[Ruling("penalty", "R6AXA", "1", reason=HOSTILE)])
    listened = judged(
        flight,
        cabrillo(flight, "RW3MWM", ["14020 CW 0501 599 001 RW9WMW 599 002"], "A-MIX"),
        cabrillo(flight, "RW9WMW", ["14020 CW 0501 599 002 RW3MWM 599 001"], "B-MIX"),
        cabrillo(flight, "R3L-999", ["14020 CW 0501 RW9WMW 599 008 RW3MWM 599 071"], "F"),
    )
    now = datetime(2019, 12, 21, tzinfo=UTC)
    received = [ReceivedLog("R6AXA", HOSTILE, False, True, now), ReceivedLog("R7BYB", "MOAB", False, False, now)]
    simulated = judge(vhf, simulated_entries(vhf, simulate(vhf, 5, 12, faults=0.4)))
    sites = {
        "hf": site_pages(hf, wording("ru"), final=False, published=now),
        "vhf": site_pages(simulated, wording("uk"), final=True),
        "swl": site_pages(listened, wording("en"), final=True),
        "intake": intake_pages(kuban, received, wording("uk"), updated=now),
    }
    root = tmp_path_factory.mktemp("sites")
    for name, files in sites.items():
        for path, content in files:
            (root / name / path).parent.mkdir(parents=True, exist_ok=True)
            (root / name / path).write_bytes(content)
    return root


@pytest.fixture
def phone(browser, folder):
    """A page 360 px wide, which must log no error and ask for nothing outside the site."""
    with watched_page(browser, folder.as_uri(), PHONE) as page:
        yield page


def calls_shown(page):
    return set(page.locator("#standing-table-1 .call:visible, .logs .call:visible").all_inner_texts())


def test_every_page_fits_a_phone_and_runs_no_entrants_text(phone, folder):
    for path in sorted(folder.rglob("*.html")):
        phone.goto(path.as_uri())
        phone.evaluate("document.querySelectorAll('details').forEach(it => it.open = true)")
        assert phone.evaluate("document.documentElement.scrollWidth") <= 360, path
        assert phone.evaluate("getComputedStyle(document.body).marginLeft") == "0px", "the style sheet is not applied"
        assert phone.title() != "1"
    phone.goto((folder / "hf/calls/R6AXA.html").as_uri())
    assert HOSTILE in phone.inner_text("main")
    assert "underline" in phone.eval_on_selector(".pair mark", "it => getComputedStyle(it).textDecorationLine")


def test_search_folds_case_and_cyrillic_and_opens_the_entrants_page(phone, folder):
    phone.goto((folder / "hf/index.html").as_uri())
    phone.fill("#search", "r7в")
    assert calls_shown(phone) == {"R7BYB", "DL/R7BCC/QRP"}
    phone.fill("#search", "zz9")
    assert calls_shown(phone) == set()
    assert "нет" in phone.inner_text("[role=status]")
    phone.fill("#search", "")
    assert len(calls_shown(phone)) == 3
    phone.fill("#search", " r6аха")
    phone.press("#search", "Enter")
    phone.wait_for_url("**/calls/R6AXA.html")


def test_search_works_during_intake(phone, folder):
    phone.goto((folder / "intake/index.html").as_uri())
    phone.fill("#search", "вув")
    assert calls_shown(phone) == {"R7BYB"}


def test_without_javascript_all_is_there_but_the_search(browser, folder):
    page = browser.new_page(java_script_enabled=False)
    page.goto((folder / "hf/index.html").as_uri())
    assert not page.is_visible("#search")
    assert len(calls_shown(page)) == 3
    page.click("a.call >> text=R7BYB")
    assert page.inner_text("h1").startswith("R7BYB")
    page.close()

import posixpath
import re
import tomllib
from datetime import UTC, datetime
from html.parser import HTMLParser
from itertools import combinations
from xml.etree.ElementTree import Element, SubElement

import pytest
from msgspec.structs import replace

from robot.demo.simulation import simulate
from robot.formats.model import Operator
from robot.judging.contest import judge
from robot.judging.model import Ruling
from robot.reports.site import paths
from robot.reports.site.comparison import differing
from robot.reports.site.pages import ReceivedLog, intake_pages, site_pages
from robot.reports.ubn import UbnMaker
from robot.resources import SHIPPED
from robot.wording import Wording, wording
from tests.builders import SHIPPED_IDS, cabrillo, contest, edi, entry, judged, read, simulated_entries

KUBAN, VHF, FLIGHT = contest("kuban-2019"), contest("south-russia-2016"), contest("first-flight-2021")
NOON = datetime(2019, 12, 21, 12, 0, tzinfo=UTC)

SEARCH_SCRIPT = (SHIPPED / "templates" / "site" / "search.js").read_text(encoding="utf-8")


class Tree(HTMLParser):
    """Fails on a tag that is left open or closed out of turn."""

    def __init__(self, page):
        super().__init__()
        self.open = [Element("page")]
        self.feed(page.decode())
        (self.root,) = self.open

    def handle_starttag(self, tag, attrs):
        element = SubElement(self.open[-1], tag, {name: value or "" for name, value in attrs})
        if tag not in ("meta", "link", "input"):
            self.open.append(element)

    def handle_endtag(self, tag):
        assert self.open.pop().tag == tag

    def handle_data(self, data):
        if len(parent := self.open[-1]):
            parent[-1].tail = (parent[-1].tail or "") + data
        else:
            parent.text = (parent.text or "") + data


def site(results, language="ru", **options):
    files = site_pages(results, wording(language), **{"final": True} | options)
    return {path: Tree(content).root if path.endswith(".html") else content for path, content in files}


def text(element):
    return " ".join("".join(element.itertext()).split())


def part(page, name):
    return page.find(f".//*[@id='{name}']")


def rows(element):
    return [[text(cell) for cell in row] for row in element.findall(".//tbody/tr")]


def marked_rows(page, name):
    """The records of a section's cases, with what is marked in brackets."""
    section = part(page, name)
    for mark in section.iter("mark"):
        mark.text = f"[{mark.text}]"
    return [" | ".join(row) for row in rows(section)]


@pytest.mark.parametrize(
    ("contest_id", "language"), list(zip(SHIPPED_IDS, ["ru", "en", "uk", "ru", "uk"], strict=True))
)
def test_a_whole_site_holds_every_result_and_no_broken_or_outside_link(contest_id, language):
    rules = contest(contest_id)
    results = judge(rules, simulated_entries(rules, simulate(rules, 16, 12, faults=0.3, absent=0.15)))
    files = site(results, language)
    pages = {path: page for path, page in files.items() if path.endswith(".html")}
    for path, page in pages.items():
        assert page.find("html").get("lang") == language
        assert "default-src 'none'" in page.find(".//meta[@http-equiv]").get("content")
        for link in {it.get(name) for it in page.iter() for name in ("href", "src")} - {None, "#", "data:,"}:
            target, _, anchor = link.partition("#")
            target = posixpath.normpath(posixpath.join(posixpath.dirname(path), target)) if target else path
            assert target in files
            assert not anchor or part(files[target], anchor) is not None
        assert not re.search(r"example\.org|Тихая|350999|15\.04\.|\[…\]", text(page))
    assert not re.search(rb"https?:|url\(|@import", files["site.css"] + SEARCH_SCRIPT.encode())
    for number, table in enumerate(results.tables, 1):
        shown = rows(part(files["index.html"], f"table-{number}"))
        assert [(it[0], it[1].split()[0]) for it in shown] == [
            (str(it.place or "—"), it.sheet.call) for it in table.rows
        ]
        scores = [float(it[-1].replace(" ", "").replace(",", "" if language == "en" else ".")) for it in shown]
        assert scores == [it.sheet.score.total for it in table.rows]
    assert [row[0] for row in rows(files["logs.html"])] == list(results.sheets)
    assert all(prize.sheet.call in text(files["awards.html"]) for prize in results.prizes)
    maker = UbnMaker(results)
    for sheet in results.sheets.values():
        ubn, page = maker.make(sheet, wording(language)), files[f"calls/{sheet.call}.html"]
        cases = [*(case for cases in ubn.losses.values() for case in cases), *ubn.errors_of_others]
        assert len(page.findall(".//div[@class='case']")) == len(cases)
        assert all(said in text(page) for said in (*(case.reason for case in cases), *ubn.uniques))


@pytest.mark.parametrize(
    ("ours", "verdict", "own_row", "their_row"),
    [
        (
            "3520 CW 1601 599 001 R7BYD 599 007",
            "busted-call",
            "16:01 | 3520 CW | R6AXA 599 001 | R7BY[D] 599 007",
            "16:02 | 3521 CW | R6AXA 59 001 | R7BY[B] 599 007",
        ),
        (
            "3520 CW 1601 599 001 R7BYB/P 599 17",
            "busted-exchange",
            "16:01 | 3520 CW | R6AXA 599 001 | R7BYB/P 599 0[1]7",
            "16:02 | 3521 CW | R6AXA 59 001 | R7BYB 599 0[0]7",
        ),
        (
            "3520 CW 1608 599 001 R7BYB 599 007",
            "time-mismatch",
            "16:0[8] | 3520 CW | R6AXA 599 001 | R7BYB 599 007",
            "16:0[2] | 3521 CW | R6AXA 59 001 | R7BYB 599 007",
        ),
        (
            "3620 PH 1602 59 001 R7BYB 59 007",
            "mode-mismatch",
            "16:02 | 3620 [SSB] | R6AXA 59 001 | R7BYB 59 007",
            "16:02 | 3521 [CW] | R6AXA 59 001 | R7BYB 599 007",
        ),
        (
            "1820 CW 1602 599 001 R7BYB 599 007",
            "band-mismatch",
            "16:02 | [1820] CW | R6AXA 599 001 | R7BYB 599 007",
            "16:02 | [3521] CW | R6AXA 59 001 | R7BYB 599 007",
        ),
    ],
)
def test_only_what_cost_the_qso_is_marked(ours, verdict, own_row, their_row):
    theirs = cabrillo(KUBAN, "R7BYB", ["3521 CW 1602 599 007 R6AXA 59 1"])
    page = site(judged(KUBAN, cabrillo(KUBAN, "R6AXA", [ours]), theirs))["calls/R6AXA.html"]
    assert marked_rows(page, verdict) == [f"У вас | {own_row}", f"R7BYB | {their_row}"]


def test_a_dropped_letter_is_marked_where_it_stands():
    assert differing("RA6AXA", "R6AXA") == ({1}, set())


def test_a_dupe_stands_beside_the_first_qso_unmarked_and_a_claim_is_turned_round():
    ours = ["3520 CW 1601 599 001 R7BYB 599 001", "3520 CW 1609 599 002 R7BYB 599 002"]
    theirs = [it.replace("R7BYB", "R6AXA") for it in ours] + ["1820 CW 1745 599 033 R6AXA 599 044"]
    page = site(judged(KUBAN, cabrillo(KUBAN, "R6AXA", ours), cabrillo(KUBAN, "R7BYB", theirs)))["calls/R6AXA.html"]
    assert marked_rows(page, "dupe") == [
        "У вас | 16:09 | 3520 CW | R6AXA 599 002 | R7BYB 599 002",
        "У вас | 16:01 | 3520 CW | R6AXA 599 001 | R7BYB 599 001",
    ]
    assert marked_rows(page, "errors-of-others") == ["R7BYB | 17:45 | 1820 CW | R6AXA 599 044 | R7BYB 599 033"]
    assert "1 + 1 × 3 = 4" in text(page)


def test_a_listener_is_compared_with_what_each_station_sent():
    results = judged(
        FLIGHT,
        cabrillo(FLIGHT, "R3LXA", ["3520 CW 0501 599 001 R9CYB 599 002"], "A-MIX"),
        cabrillo(FLIGHT, "R9CYB", ["3520 CW 0501 599 002 R3LXA 599 001"], "B-MIX"),
        cabrillo(FLIGHT, "R3L-999", ["3520 CW 0501 R9CYB 599 008 R3LXA 599 071"], "F"),
    )
    assert marked_rows(site(results, "en")["calls/R3L-999.html"], "busted-exchange") == [
        "Yours | 05:01 | 3520 CW | R9CYB 599 00[8] | R3LXA 599 0[7]1",
        "R9CYB | 05:01 | 3520 CW | R9CYB 599 00[2] | R3LXA 599 001",
        "R3LXA | 05:01 | 3520 CW | R9CYB 599 002 | R3LXA 599 0[0]1",
    ]


def test_like_lines_in_two_band_files_keep_their_own_bands():
    files = [edi("R6HXA", "LN05IK", band, ["2205 R6LZC 001 001 KN97UF"]) for band in ("144", "432")]
    page = site(judged(VHF, files))["calls/R6HXA.html"]
    assert [row[2] for row in rows(part(page, "no-log"))] == ["144 SSB", "432 SSB"]


def test_teams_and_entries_without_a_place_are_all_listed():
    qso = ["3520 CW 1601 599 001 R6ZZZ 599 001"]
    logs = [cabrillo(KUBAN, call, qso, CLUB="Степной район") for call in ("R6AXA", "R6AXB", "R6AXC")]
    logs += [cabrillo(KUBAN, call, qso, LOCATION="KR02", CLUB="Горный район") for call in ("R7BYA", "R7BYB", "R7BYC")]
    rulings = [Ruling("checklog", "R7BYB"), Ruling("disqualify", "R7BYC", reason="Чужой позывной")]
    files = site(judged(KUBAN, *logs, entry(KUBAN, cabrillo(KUBAN, "R7BYD", qso), category=""), rulings=rulings))
    ranked, unranked = rows(part(files["index.html"], "teams"))
    assert (ranked[0], ranked[2], unranked[0], unranked[2]) == ("1", "3", "—", "—")
    assert "Степной район R6AXA 1 место, SOAB-MIX" in ranked[1]
    assert "Горный район вне зачёта" in unranked[1]
    for section, call in (("checklog", "R7BYB"), ("disqualified", "R7BYC"), ("scored", "R7BYD")):
        assert [row[0].split()[0] for row in rows(part(files["index.html"], section))] == [call]
    assert "Чужой позывной" in text(files["calls/R7BYC.html"])


def test_charts_count_the_qsos_and_the_losses():
    ours = [f"3520 CW 160{n} 599 00{n} {call} 599 001" for n, call in enumerate(("R7BYB", "R6CZC", "R6DWD"), 1)]
    results = judged(
        KUBAN, cabrillo(KUBAN, "R6AXA", ours), cabrillo(KUBAN, "R7BYB", ["3520 CW 1601 599 1 R6AXA 599 1"])
    )
    files = site(results, "en")
    for path, column in (("calls/R6AXA.html", "16:00: 1 / 3"), ("index.html", "16:00: 2 / 4")):
        assert [text(it) for it in files[path].findall(".//svg[@class='timeline']/g/title")] == [column]
        causes = files[path].findall(".//svg[@class='causes']//text")
        assert [text(it) for it in causes] == ["No log from the station worked", "2"]
        assert files[path].find(".//figure[@class='paths']") is None


def test_paths_lie_at_their_bearing_and_a_wild_locator_does_not_set_the_scale():
    records = ["2205 R6AYB 001 001 LN06IK", "2206 R6LZC 002 001 LN15IK", "2207 R6DWD/M 003 001 FN05IK"]
    results = judged(VHF, edi("R6HXA", "LN05IK", "144", records))
    plot = paths.plot(results.sheets["R6HXA"], VHF, "km")
    wild, east, north = plot.paths
    assert (north.bearing, north.km, east.bearing, east.km) == (0, 112, 89, 157)
    assert north.x == plot.x
    assert (plot.y - north.y) / (east.x - plot.x) == pytest.approx(112 / 157, abs=0.01)
    assert plot.y - north.y > plot.side / 3
    assert 0 <= wild.x < plot.x
    assert {"R6AYB", "R6LZC", "100 км"} <= {text(it) for it in site(results)["calls/R6HXA.html"].iter("text")}


def test_labels_of_a_crowded_plot_do_not_overlap():
    results = judge(VHF, simulated_entries(VHF, simulate(VHF, 50, 40)))
    plot = paths.plot(max(results.sheets.values(), key=lambda sheet: len(sheet.lines)), VHF, "km")
    assert len(plot.calls) > 10
    for one, other in combinations(plot.calls + plot.ranges, 2):
        assert abs(one.y - other.y) >= 12 or abs(one.x - other.x) >= 4 * len(one.text + other.text)


def test_nothing_private_is_published_from_any_field():
    lines = ["3520 CW 1601 599 001 R7BYB 599 oleg@example.org", "3520 CW ? Образцов 05.03.1961 +79005550123"]
    log = read(cabrillo(KUBAN, "R6AXA", lines, CLUB="Волна, ул. Тихая 5", EMAIL="oleg@example.org"), "oleg@example.org")
    log.operators = [Operator("Образцов Олег Петрович", 1961, rank="КМС 8-900-555-01-23")]
    ours = entry(KUBAN, cabrillo(KUBAN, "R6AXA"), logs=[log, replace(log, qsos=[], unreadable=[])], shifts=[0, 0])
    theirs = cabrillo(KUBAN, "R7BYB", ["3520 CW 1601 599 001 R6AXA 599 001", "3520 CW 1701 599 002 R6AXA 599 002"])
    reason = "Письмо с oleg@example.org"
    rulings = [Ruling("verdict", "R7BYB", "dupe", text=read(theirs).qsos[1].text, judge="j@example.org", reason=reason)]
    files = dict(site_pages(judged(KUBAN, ours, theirs, rulings=rulings), wording("ru"), final=True))
    everything = re.sub(r"</?mark>", "", b"".join(files.values()).decode())
    assert not re.search(r"(?i)example\.org|oleg|Тихая|350999|1961|555", everything)
    for kept in ("Волна, […]", "КМС […]", "Письмо с […]", "Образцов […] […]"):
        assert kept in everything


def test_hostile_text_stays_text():
    hostile = '"><script>alert(1)</script><img src=x onerror=y>{{7*7}}'
    ours = entry(KUBAN, cabrillo(KUBAN, "R6AXA", [f"3520 CW ? {hostile}"], CLUB=hostile), call="R6<B>")
    ours.logs[0].name = hostile
    files = site(
        judged(KUBAN, ours, cabrillo(KUBAN, "R7BYB"), rulings=[Ruling("penalty", "R6<B>", "1", reason=hostile)])
    )
    assert text(files["calls/R6_B_.html"]).count(hostile) == 4
    for page in (page for path, page in files.items() if path.endswith(".html")):
        assert page.find(".//img") is None
        assert all((script.attrib, script.text) == ({}, SEARCH_SCRIPT) for script in page.iter("script"))


def test_no_two_paths_collide_on_a_case_blind_disk():
    entries = [entry(KUBAN, cabrillo(KUBAN, "R6AXA"), call=call) for call in ("INDEX", "DL/R6AXA", "DL_R6AXA", "../X")]
    found = [path.lower() for path, _ in site_pages(judged(KUBAN, *entries), wording("ru"), final=True)]
    assert len(found) == len(set(found))
    assert sum(path.startswith("calls/") and path.count("/") == 1 for path in found) == 4


def test_the_stage_and_the_times_are_shown():
    results = judged(KUBAN, entry(KUBAN, cabrillo(KUBAN, "R6AXA"), arrived=NOON), cabrillo(KUBAN, "R7BYB"))
    files = site(results, final=False, published=NOON)
    assert "Предварительные результаты" in text(files["calls/R6AXA.html"])
    assert "Опубликовано 21.12.2019 12:00 UTC (21.12.2019 15:00 МСК)" in text(files["index.html"])
    assert [row[-1] for row in rows(files["logs.html"])] == ["21.12.2019 12:00", "—"]
    assert "Опубликовано" not in text(site(results)["index.html"])


def test_a_contest_without_logs_has_a_site():
    assert "Отчётов пока нет" in text(site(judged(KUBAN))["index.html"])


def test_during_intake_only_the_logs_received_are_listed():
    received = [
        ReceivedLog("R7BYB", "<b>", False, True, NOON),
        ReceivedLog("R6AXA", "SOAB-CW", False, False, NOON),
        ReceivedLog("R6CZC", "CHECKLOG", True, False, NOON),
    ]
    files = dict(intake_pages(KUBAN, received, wording("en"), updated=NOON))
    page = Tree(files["index.html"]).root
    assert set(files) == {"index.html", "site.css"}
    assert rows(page) == [
        ["R6AXA", "SOAB-CW accepted", "2019-12-21 12:00"],
        ["R6CZC", "check log", "2019-12-21 12:00"],
        ["R7BYB", "<b> with the judges", "2019-12-21 12:00"],
    ]
    assert "Logs are due by 2019-12-23 23:59 UTC" in text(page)
    assert not re.search("QSO|Score", text(page))


def test_a_users_own_style_sheet_replaces_the_shipped_one(tmp_path):
    (tmp_path / "templates/site").mkdir(parents=True)
    (tmp_path / "templates/site/site.css").write_text("body { color: green }")
    assert dict(site_pages(judged(KUBAN), Wording("ru", tmp_path), final=True))["site.css"] == b"body { color: green }"


@pytest.mark.parametrize("area", ["site", "protocol", "certificate"])
def test_all_languages_have_the_same_wording(area):
    files = [SHIPPED / "templates/wording" / language / f"{area}.toml" for language in ("ru", "uk", "en")]
    russian, ukrainian, english = (set(tomllib.loads(file.read_text("utf-8"))) for file in files)
    assert russian == ukrainian == english

"""A user who copied a release's whole templates/ folder into the home can still run a contest."""

import re
import shutil
import tomllib
import zipfile

import pytest

from robot.demo.log_files import log_file
from robot.demo.simulation import simulate
from robot.resources import SHIPPED
from robot.rules.rulebook import Rulebook
from tests.builders import cabrillo, contest, edi
from tests.released.releases import RELEASES, is_final, read_json, short_name
from tests.rig import DAY, HOUR, JUDGE, TRIO, address, command, kinds, only
from tests.servers import FlakyProxy

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=short_name)
in_each_language = pytest.mark.parametrize("language", ["ru", "uk", "en"])
A, B, C = map(address, TRIO)
MARK = "own-template:"
# Decisions that are refused, each for another cause.
SLIPS = [
    ("admit", "99"),
    ("admit", "R6DDD"),
    ("category", "R6AAA", "NONE"),
    ("penalty", "R6ZZZ", "1"),
    ("penalty", "R6AAA", "много"),
    ("verdict", "R6AAA", "2", "ok"),
    ("verdict", "R6AAA", "9", "может быть"),
    ("extend", "скоро"),
    ("extend", "01.12.2019"),
    ("undo", "99"),
]


def lay_templates_over(release, home):
    """Each letter and page gets a mark, since an override that is ignored cannot fail. Gives the letters' names."""
    templates = home / "templates"
    shutil.unpack_archive(release / "templates.zip", templates)
    letters = set()
    for path in templates.glob("mail/*.j2"):
        if "mail.subject" in (text := path.read_text(encoding="utf-8")):
            path.write_text(f'{text}{{{{ mail.text("{MARK}{path.stem}") }}}}\n', encoding="utf-8")
            letters.add(path.stem)
    for name in ("ubn.txt", "site/base.html"):
        with (templates / name).open("a", encoding="utf-8") as file:
            file.write(MARK)
    return letters


def assert_published_with_own_templates(folder):
    pages, ubns = [*folder.glob("site/**/*.html")], [*folder.glob("ubn/*.txt")]
    assert len(pages) > len(ubns) > 0
    assert all(MARK in path.read_text(encoding="utf-8") for path in (*ubns, folder / "site" / "index.html"))
    assert zipfile.is_zipfile(folder / "protocol.xlsx")


def test_every_wording_key_is_still_there_in_every_language(release):
    with zipfile.ZipFile(release / "templates.zip") as templates:
        files = {name: templates.read(name).decode() for name in templates.namelist() if name.startswith("wording/")}
    assert files
    lost = []
    for name, text in files.items():
        path = SHIPPED / "templates" / name
        today = tomllib.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}
        lost += [f"{name}: {key}" for key in tomllib.loads(text) if key not in today]
    assert lost == []


@in_each_language
def test_a_whole_contest_by_mail(release, language, make_rig):
    rig = make_rig(rules=f'[kuban-2019]\nlanguage = "{language}"')
    letters = lay_templates_over(release, rig.home)
    sent = []

    def run(at=None, status=0):
        sent.extend(fresh := rig.run(at, status))
        return fresh

    rig.enter()
    rig.deliver(address("R6DDD"), ("R6DDD.pdf", b"%PDF-1.4 a scanned log"))
    rig.deliver(address("R6EEE"), rig.log("R6EEE", NAME=None))
    rig.deliver(address("R6FFF"), rig.log("R6FFF", LOCATION="RO01"))
    rig.deliver("second-address@example.org", rig.log("R6AAA"))
    rig.deliver(B, rig.log("R6BBB", NAME=None))
    rig.deliver(address("R6GGG"), ("log.txt", rig.log("R6GGG", NAME=None)[1]))
    rig.deliver(address("R6HHH"), text=rig.log("R6HHH")[1])
    rig.deliver("curious@example.org", text="Куда слать отчёт?")
    assert {"accepted", "checklog", "held", "rejected"} <= set(kinds(run()))

    digest = only(run(rig.now + DAY), "digest")
    for kind, *answers in SLIPS:
        rig.click(digest.links(kind)[-1], *answers)
    rig.click(digest.links("penalty")[0], "R6AAA", "1", "Широкий сигнал.")
    rig.click(digest.links("penalty")[0], "R6AAA", "1", sender=B)
    run()
    rig.decide("category", "R6BBB", "SOAB-CW")
    rig.decide("verdict", "R6AAA", "9", "not-in-log")
    rig.decide("disqualify", "R6BBB")
    rig.decide("undo", "4")
    rig.decide("admit", "R6EEE")
    rig.decide("checklog", "R6EEE")
    rig.decide("reject", "R6FFF")
    rig.decide("extend", "2019-12-24")
    with FlakyProxy(rig.settings[0]["imap"]) as proxy:
        rig.configure(imap=proxy.url)
        proxy.refuse()
        run(status=1)
        run(rig.now + HOUR, status=1)
    rig.configure(imap=rig.imap.url_for(rig.mailbox))

    # The held logs delay closing, and so may whatever a later version wants the judges to look at.
    rig.now = rig.contest.deadline + HOUR
    while "ubn" not in kinds(sent):
        assert rig.now < rig.contest.deadline + 10 * DAY, "no UBN was sent"
        run(rig.now + DAY)
    rig.reply(only(sent, "ubn", C), "Строка 10 верна, прошу проверить.")
    (case,) = (mail for mail in run() if mail.recipient == JUDGE and f"{MARK}protest" in mail.text)
    rig.click(case.links("verdict")[0], "10", "ok", "Есть запись.")
    run()
    rig.click(case.links("answer")[0], "Протест удовлетворён.")
    while not is_final(rig.folder):
        assert rig.now < rig.contest.deadline + 30 * DAY, "the results never became final"
        run(rig.now + DAY)

    assert rig.results()["R6CCC"].startswith("SOAB-MIX,scored,1,2,2,8")
    assert any(mail.files.get("R6CCC.pdf", b"").startswith(b"%PDF") for mail in sent if mail.recipient == C)
    assert_published_with_own_templates(rig.folder)
    used = {name for mail in sent for name in re.findall(rf"{MARK}([\w-]+)", mail.text)}
    # A message is set aside only by a fault in the robot.
    assert letters - used == {"set-aside"}


@in_each_language
def test_every_contests_rules_are_shown(release, language, tmp_path):
    for home, contest_id in released_contests(release, tmp_path):
        shown = command("--home", home, "rules", "show", contest_id, "--language", language)
        assert (shown.status, shown.err) == (0, "")
        assert shown.out.strip()


def test_every_contest_is_published_with_faults_of_all_kinds(release, tmp_path):
    for home, contest_id in released_contests(release, tmp_path):
        rules, logs, out = Rulebook.of_home(home).get(contest_id), tmp_path / contest_id, home / contest_id
        logs.mkdir()
        for station in simulate(rules, stations=8, qsos_each=16, faults=0.4, absent=0.1):
            if station.sends_log and station.contacts:
                name, data = log_file(rules, station)
                (logs / name).write_bytes(data)
        ran = command("--home", home, "judge", "--contest", contest_id, "--logs", logs, "--out", out, "--publish")
        assert ran.status == 0, ran.err
        assert_published_with_own_templates(out)


def released_contests(release, folder):
    """Each contest of the release, with a home that has its rule file and the release's templates."""
    for rules in sorted(release.glob("rules/*")):
        home = folder / rules.name
        lay_templates_over(release, home)
        shutil.copy(rules / "contests.toml", home)
        for contest_id in read_json(rules / "expected.json"):
            yield home, contest_id


def faulty_logs():
    kuban = contest("kuban-2019")
    qsos = [
        "3520 CW 1601 599 001 R6BBB 599 001",
        "7020 CW 1602 599 002 R6BBB 599 002",
        "3590 CW 1603 599 003 R6CCC 599 003",
        "3520 RY 1604 599 004 R6DDD 599 004",
        "3520 CW 1605 599 005 R6EEE 599",
        "3520 CW 2605 599 006 R6FFF 599 006",
        "3520 CW 1907 599 007 R6GGG 599 007",
        "3650 PH 1608 59 008 R6AAA 59 008",
    ]
    headers = {"NAME": "Oleg Obraztsov", "CLUB": None, "OPERATORS": "R6AAA", "LOCATION": "RO"}
    odd_lines = [
        "QSO: ?? CW 2019-12-20 1601 R6EEE 599 001 R6BBB 599 001",
        "QSO: 3520 CW 2019-13-40 1602 R6EEE 599 002 R6BBB 599 002",
        "QSO: 3520 XX 2019-12-20 1603 R6EEE 599 003 R6CCC 599 003",
        "QSO: 3520 CW 2019-12-21 1604 R6EEF 599 004 R6DDD 599 004",
        "QSO: 3520 CW 1605 R6EEE 599 005 R6AAA 599 005",
        "SOAPBOX: " + "73 " * 5000,
    ]
    crowded = {"OPERATORS": ["Эфиров Лев Ильич, 1961, МС, R6FFF", "Ключев Глеб Ильич, 2005, 3, R6GGG"]}
    crowded |= {
        "CATEGORY_POWER": "HIGH",
        "CATEGORY_MODE": "SSB",
        "CONTEST": "OTHER-CUP",
        "CALLSIGN": ["R6FFF", "R6GGG"],
    }
    local_time = ["3520 CW 1901 599 001 R6BBB 599 001"]
    return {
        "lines.log": cabrillo(kuban, "R6AAA", qsos, "SOAB-CW", **headers),
        "R6BBB.cbr": cabrillo(kuban, "R6BBB", local_time, "SINGLE-OP"),
        "R6CCC.cbr": cabrillo(kuban, "R6CCC", [], "MOAB").replace("END-OF-LOG:", ""),
        "R6DDD.edi": edi("R6DDD", "KN95", 144, ["2205 R6BBB 001 001 KN95"], RName=None),
        "R6EEE.cbr": "\n".join(["START-OF-LOG: 3.0", *odd_lines]),
        "R6ZZZ.cbr": cabrillo(kuban, "R6FFF", qsos[:1], "SOAB-CW", **crowded),
        "R6HHH_144.edi": edi("", "KN95MA", "", ["2205 R6BBB 001 001 KN95MA"]).replace("Records;1", "Records;5"),
        "R6III_144.edi": edi("R6III", "KN95MA", 144, ["2205 R6BBB/M 001 001 KN95MA"], section="CHECKLOG"),
        "broken.zip": "PK\x03\x04 cut short",
        "letter.txt": "Здравствуйте!",
        "scan.pdf": "%PDF-1.4 a scanned log",
    }


@in_each_language
def test_faults_in_logs_are_worded(release, language, tmp_path):
    lay_templates_over(release, tmp_path)
    logs = faulty_logs()
    for name, text in logs.items():
        (tmp_path / name).write_bytes(text.encode())
    for contest_id in read_json(release / "rules" / "shipped" / "expected.json"):
        files = (tmp_path / name for name in logs)
        ran = command("--home", tmp_path, "check", *files, "--contest", contest_id, "--language", language)
        assert (ran.status, ran.err) == (1, "")
        assert ran.out.count(f"{MARK}receipt") == len(logs)

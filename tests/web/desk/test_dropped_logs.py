"""The desk with no mailbox."""

import csv
import re

import pytest

from robot.demo.log_files import log_file
from robot.rules.rulebook import Rulebook
from robot.service.dockets.dropbox import Dropbox
from tests.builders import SHIPPED_IDS
from tests.formats import samples
from tests.rig import command
from tests.web.scenes import Desk, stations_of
from tests.web.visiting import text_of, upload


def logs_of(contest_id="kuban-2019"):
    contest = Rulebook().get(contest_id)
    return [log_file(contest, station) for station in stations_of(contest)]


def zipped(files):
    return "logs.zip", samples.zipped({f"Отчёты/{name}": data for name, data in files})


@pytest.fixture
def drop(tmp_path, open_pages):
    def drop_files(files, rules="kuban-2019", **form):
        judge = open_pages(tmp_path / "home").judge()
        answer = judge.post("/desk/contests", {"rules": rules, "files": [upload(*it) for it in files], **form})
        return Desk(judge, answer.request.path) if answer.status_code == 200 else text_of(answer)

    return drop_files


@pytest.mark.parametrize("contest_id", SHIPPED_IDS)
def test_review_repairs_and_results_are_those_of_the_command(drop, tmp_path, contest_id):
    files, folder, out = logs_of(contest_id), tmp_path / "logs", tmp_path / "out"
    folder.mkdir()
    for name, data in files:
        (folder / name).write_bytes(data)

    def judged(name):
        assert command("judge", "--contest", contest_id, "--logs", folder, "--out", out).status == 0
        return list(csv.DictReader((out / name).read_text(encoding="utf-8").splitlines()))

    desk = drop(files, contest_id)
    assert desk.rows("review.csv") == judged("review.csv")
    before = desk.rows()
    assert before == judged("results.csv")

    repairs = {row["key"] for row in desk.rows("review.csv") if row["repair"]}
    if repairs:
        desk.decide("accept", *(it for it in desk.picks("review") if it.rpartition("=")[2] in repairs))
        proposals = out / "decisions.toml"
        proposals.write_bytes(proposals.read_bytes().replace(b"\n# ", b"\n"))
    assert desk.rows() == judged("results.csv")
    assert bool(repairs) == (desk.rows() != before)

    call = before[0]["call"]
    pick = desk.picks("verdict", f"entry?call={call}&all=1")[-1]
    desk.decide("verdict", pick, verdict="remove")
    assert "removed by the judges" in desk.read("decisions")
    assert "Removed by the judges" in desk.read(f"entry?call={call}")


def test_a_zip_is_judged_decided_undone_signed_and_reopened(drop):
    files = logs_of()
    desk, call = drop([zipped(files)]), files[0][0].removesuffix(".cbr")
    before = desk.rows()
    assert len(before) == len(files)
    desk.decide("accept", *desk.picks("review"))
    desk.decide("reject", log=call.lower())
    assert call not in [row["call"] for row in desk.rows()]
    assert "No accepted log" in desk.decide("penalty", call=call, points="5", status=400)
    desk.decide("undo", decision="1-2")
    assert desk.rows() == before
    assert desk.get(f"source?call={call}&name={call}.cbr").data == files[0][1]

    assert desk.get("download/certificates.zip").status_code == 404
    desk.sign()
    assert desk.get("download/certificates.zip").status_code == 200
    assert "reopen them first" in text_of(desk.post("files", files=upload("late.cbr", "x")))
    assert "reopen them first" in desk.decide("disqualify", call=call, status=400)
    desk.decide("reopen")
    desk.decide("disqualify", call=call)
    assert [row["status"] for row in desk.rows() if row["call"] == call] == ["disqualified"]


def test_logs_of_another_year_are_noticed_and_one_button_moves_the_contest(drop):
    files = logs_of()
    expected = drop(files).rows()
    desk = drop([(name, data.replace(b"2019-12-20", b"2020-12-18")) for name, data in files])
    assert "Most of these logs begin on 2020-12-18" in desk.read()
    desk.post("files", action="day", day="18.12.2020")
    assert [row["score"] for row in desk.rows()] == [row["score"] for row in expected]
    assert "Most of these logs" not in desk.read()


def test_files_are_added_and_taken_out_and_decisions_keep_to_their_station(drop):
    first, second, *others = logs_of()
    desk = drop([second, *others, ("scan.pdf", b"%PDF-1.4")])
    assert "scan.pdf: Not judged" in desk.read("files")
    desk.decide("reject", log=second[0].removesuffix(".cbr"))
    assert "New files: 1" in text_of(desk.post("files", files=[upload(*first), upload(*second)]))
    assert [row["call"] + ".cbr" for row in desk.rows()] == [name for name, _ in (first, *others)]
    desk.post("files", action="take-out", name=[first[0], second[0], "../desk.json"])
    assert len(desk.rows()) == len(others)


def test_a_name_stays_a_name_and_a_namesake_is_kept(tmp_path):
    box = Dropbox.create(tmp_path, "kuban-2019", None, "", Rulebook().get("kuban-2019").start)
    names = ["../../x.cbr", "C:\\a\\X.CBR", "..", "nul.txt", ".hidden", "a/Thumbs.db", "я" * 300 + ".cbr", "a:b\0.log"]
    assert box.add((name, str(number).encode()) for number, name in enumerate(names)) == 7
    assert set(box.files()) == {"x.cbr", "X (2).CBR", "file", "_nul.txt", "hidden", "я" * 98 + ".cbr", "a_b_.log"}
    assert box.add([("x.cbr", b"1")]) == 0


def test_mistakes_are_named_and_leave_nothing_behind(drop, tmp_path):
    assert "Choose the files" in drop([])
    assert "Choose the contest" in drop(logs_of()[:1], rules="nope")
    assert "“31.02.2020” is no date" in drop(logs_of()[:1], day="31.02.2020")
    assert not (tmp_path / "home" / "var" / "folders").exists()
    assert "Stations whose logs were read: 0" in drop([("a.txt", "Привет")]).read()


def test_a_judging_that_fails_says_why_and_goes_on_once_mended(drop):
    desk = drop([*logs_of(), ("decisions.toml", "[[decision]]\nkind = 'fine'\n")])
    assert "could not judge" in desk.read()
    assert "decisions.toml, decision 1" in desk.read()
    desk.post("files", action="take-out", name="decisions.toml")
    assert "could not judge" not in desk.read()
    assert len(desk.rows()) == len(logs_of())


def test_a_backup_holds_dropped_logs_and_a_restore_leaves_those_at_home_alone(rig, tmp_path):
    rig.run()
    box = Dropbox.create(rig.home, "kuban-2019", None, "", rig.now)
    box.add([("R6AAA.cbr", b"a"), ("R6BBB.cbr", b"b")])
    assert command("--home", rig.home, "backup", tmp_path / "backup.zip").status == 0
    box.take_out(["R6AAA.cbr"])
    for home, names in ((rig.home, ["R6BBB.cbr"]), (tmp_path / "new", ["R6AAA.cbr", "R6BBB.cbr"])):
        assert command("--home", home, "restore", tmp_path / "backup.zip", "--force").status == 0
        assert list(Dropbox.find(home, box.key).files()) == names


def test_a_shorter_version_can_replace_one_inside_a_zip(drop):
    files = logs_of()
    name, data = files[0]
    call, shorter = name.removesuffix(".cbr"), re.sub(rb"QSO:.*\n", b"", data, count=1)
    desk = drop([zipped(files), ("Кубок/исправленные/новый.cbr", shorter)])

    def qsos():
        return int(next(row["qsos"] for row in desk.rows() if row["call"] == call))

    whole = qsos()
    assert f"See that the right one counts: {call}" in desk.read()
    assert "новый.cbr исправленные" in desk.read("files")
    version = re.search(r'name="version" value="(\w+)"', desk.get(f"entry?call={call}").text)[1]
    desk.post("files", action="leave-out", call=call, version=version)
    assert (qsos(), len(desk.rows())) == (whole - 1, len(files))
    desk.post("files", action="take-back", version=version)
    assert qsos() == whole


def test_earlier_results_are_passed_over_and_an_export_is_refused(drop, tmp_path):
    files, work = logs_of(), tmp_path / "work"
    work.mkdir()
    for name, data in files:
        (work / name).write_bytes(data)
    command("judge", "--contest", "kuban-2019", "--logs", work, "--out", work / "results", "--publish")
    everything = [(str(it.relative_to(tmp_path)), it.read_bytes()) for it in sorted(work.rglob("*")) if it.is_file()]
    assert "Unpack it, and drop the folder" in drop([zipped(everything)])
    # Logs may also lie among the results. The judges' decisions.toml is kept.
    side_by_side = [(name.replace("work/results/", "work/"), data) for name, data in everything]
    misplaced = [(re.sub(r"^work/(\w+\.cbr)", r"work/results/ubn/\1", name), data) for name, data in everything]
    for laid_out in (everything, side_by_side, misplaced):
        desk = drop(laid_out)
        assert f"Files: {len(files) + 1} " in desk.read("files")
        assert len(desk.rows()) == len(files)

    assert "export.zip belongs to the robot’s archive" in drop([("export.zip", desk.get("download/export.zip").data)])
    unpacked = [(name.removeprefix("work/results/"), data) for name, data in everything if "/export/" in name]
    assert "decisions would be lost" in drop(unpacked)


def test_accepting_all_that_is_ticked_leaves_the_items_that_propose_nothing(drop):
    desk = drop([*logs_of(), ("scan.pdf", b"%PDF-1.4")])
    assert "propose no repair, and so still wait: 1" in desk.decide("accept", *desk.picks("review"))
    assert len(desk.picks("review")) == 1
    assert "(scan.pdf). Not judged" in desk.read()
    assert "A file gave no entry (scan.pdf)" in desk.decide("accept", *desk.picks("review"), status=400)


def test_a_mistake_in_the_rules_is_named_and_the_pages_return_once_it_is_mended(drop, tmp_path):
    rules, sound = tmp_path / "home" / "contests.toml", '[my]\nextends = "kuban-2019"\n'
    rules.parent.mkdir()
    rules.write_text(sound)
    desk = drop(logs_of(), "my")
    desk.get()
    rules.write_text(f"{sound}cross_check.tolerance_minuts = 10\n")
    page = desk.get()
    assert (page.status_code, "tolerance_minuts" in page.text, "Mend the file" in page.text) == (409, True, True)
    rules.write_text(sound)
    assert len(desk.rows()) == len(logs_of())

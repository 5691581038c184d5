import io
import multiprocessing
import re
import sys
import zipfile

import openpyxl
import pytest

from robot.folders import publishing
from robot.folders.output import OutputFolder
from robot.folders.results import Edition, write_results, zipped
from robot.reports import certificates
from robot.reports.site.pages import ResultsSite
from robot.resources import SHIPPED
from robot.service.register import files, readings
from robot.service.results import closing
from tests.builders import cabrillo, contest, judged
from tests.rig import DAY, HOUR, TRIO, command, only

PENALTY = '[[decision]]\nkind = "penalty"\ncall = "R6AAA"\npoints = "90%"\nreason = "Splatter"\n'


def spy_on(monkeypatch, owner, name):
    calls, original = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: calls.append(given) or original(*given))
    return calls


def identities(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and not path.name.startswith("."))
    return {path.relative_to(folder).as_posix(): (path.stat().st_ino, path.stat().st_mtime_ns) for path in files}


def rewritten(folder, before):
    return {name for name, identity in identities(folder).items() if before.get(name) != identity}


def text_of(xlsx):
    sheet = openpyxl.load_workbook(xlsx).worksheets[0]
    return " ".join(str(cell) for row in sheet.iter_rows(values_only=True) for cell in row)


@pytest.fixture
def publish(tmp_path):
    (tmp_path / "logs").mkdir()
    for call, qsos in TRIO.items():
        (tmp_path / "logs" / f"{call}.cbr").write_text(cabrillo(contest("kuban-2019"), call, qsos), encoding="utf-8")

    def run():
        folders = ("--logs", tmp_path / "logs", "--out", tmp_path / "out")
        ran = command("--home", tmp_path, "judge", "--contest", "kuban-2019", *folders, "--publish")
        assert ran.status == 0, ran.err
        return tmp_path / "out"

    return run


def test_the_same_results_make_and_write_nothing(publish, monkeypatch):
    before = identities(publish())
    makers = (ResultsSite, "_page_with_gaps"), (certificates, "certificate_pdf"), (publishing, "freeze")
    made = [spy_on(monkeypatch, *maker) for maker in makers]
    assert rewritten(publish(), before) <= {"decisions.toml"}
    assert made == [[], [], []]


@pytest.mark.parametrize("has_own_footer", [False, True])
def test_those_who_only_move_up_keep_the_rest_of_their_page(publish, monkeypatch, tmp_path, has_own_footer):
    if has_own_footer:
        (tmp_path / "templates" / "site").mkdir(parents=True)
        base = (SHIPPED / "templates" / "site" / "base.html").read_text(encoding="utf-8")
        (tmp_path / "templates" / "site" / "base.html").write_text(f"{base}Our club", encoding="utf-8")
    out = publish()
    page = out / "site" / "calls" / "R6BBB.html"
    assert "<dd>2</dd>" in page.read_text(encoding="utf-8")
    (out / "decisions.toml").write_text(PENALTY, encoding="utf-8")
    made = spy_on(monkeypatch, ResultsSite, "_page_with_gaps")
    publish()
    assert [path for *_, path in made] == ["calls/R6AAA.html"]
    assert "<dd>1</dd>" in page.read_text(encoding="utf-8")


def test_another_version_of_the_robot_makes_everything_again(publish, monkeypatch):
    publish()
    monkeypatch.setattr(publishing, "CODE", "a later one")
    makers = (ResultsSite, "_page_with_gaps"), (certificates, "certificate_pdf"), (publishing, "freeze")
    made = [spy_on(monkeypatch, *maker) for maker in makers]
    publish()
    assert list(map(len, made)) == [3, 3, 3]


def test_whoever_is_reading_a_file_gets_all_of_the_old_one(publish):
    out = publish()
    (out / "decisions.toml").write_text(PENALTY, encoding="utf-8")
    for name in ("site/index.html", "results.csv", "ubn/R6AAA.txt", "protocol.xlsx", "certificates/R6AAA.pdf"):
        (out / name).with_suffix(".held").hardlink_to(out / name)
    held = {path: path.read_bytes() for path in out.rglob("*.held")}
    before = identities(out)
    publish()
    assert {"site/index.html", "results.csv", "ubn/R6AAA.txt", "protocol.xlsx"} <= rewritten(out, before)
    assert {path: path.read_bytes() for path in out.rglob("*.held")} == held


def test_a_list_of_written_files_cannot_remove_what_lies_outside(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "mine.txt").touch()
    (tmp_path / "out" / ".written").write_text(f"../mine.txt\n{tmp_path / 'mine.txt'}\n.\n")
    OutputFolder(tmp_path / "out").finish(lambda name: True)
    assert (tmp_path / "mine.txt").exists()


def test_an_archive_that_is_too_large_is_not_finished(tmp_path):
    for number in range(9):
        (tmp_path / f"{number}.txt").write_text("73")
    assert 200 < len(zipped(tmp_path, most_bytes=200)) < len(zipped(tmp_path)) / 2


def test_a_served_decision_leaves_other_pages_and_reads_no_file(rig, monkeypatch):
    rig.enter()
    rig.close()
    before, read = identities(rig.folder), spy_on(monkeypatch, files, "read_file")
    rig.decide("penalty", "R6CCC", "1")
    mail = only(rig.run(rig.now + HOUR), "results")
    changed = rewritten(rig.folder, before)
    assert {"site/index.html", "site/calls/R6CCC.html"} <= changed
    assert not [name for name in changed if "R6AAA" in name]
    assert read == []
    names = zipfile.ZipFile(io.BytesIO(mail.files["site.zip"])).namelist()
    assert "site/calls/R6AAA.html" in names
    assert not [name for name in names if "/." in name]
    for page in rig.folder.glob("site/**/*.html"):
        assert not re.search(r"\s(style|on\w+)=", page.read_text(encoding="utf-8"))


def test_another_version_of_the_robot_reads_the_files_again(rig, monkeypatch):
    rig.enter()
    rig.close()
    monkeypatch.setattr(readings, "CODE", "a later one")
    read = spy_on(monkeypatch, files, "read_file")
    rig.decide("penalty", "R6CCC", "1")
    rig.run()
    assert len(read) == len(TRIO)


def test_a_decision_that_is_undone_after_a_failed_run_leaves_the_site(rig, monkeypatch):
    rig.enter()
    rig.close()
    results = rig.results()
    rig.decide("disqualify", "R6AAA")
    with monkeypatch.context() as patch:
        patch.setattr(closing, "announce", None)
        rig.run(status=1)
    assert rig.results() != results
    rig.decide("undo", "1")
    rig.run()
    assert rig.results() == results


def test_a_corrected_edition_says_so_and_its_export_too(rig, tmp_path):
    rig.enter()
    rig.close()
    rig.run(rig.now + 4 * DAY)
    assert "редакция" not in text_of(rig.folder / "protocol.xlsx")
    rig.decide("reopen")
    rig.decide("penalty", "R6CCC", "1")
    rig.run()
    assert "Проект исправленных результатов, редакция № 2" in text_of(rig.folder / "protocol.xlsx")
    assert "редакция" not in (rig.folder / "site" / "index.html").read_text(encoding="utf-8")
    rig.decide("sign")
    rig.run()
    folders = ("--logs", rig.folder / "export", "--out", tmp_path / "again")
    assert command("judge", "--contest", rig.contest.id, *folders, "--publish").status == 0
    said = "Исправленные окончательные результаты, редакция № 2"
    for folder in (rig.folder, tmp_path / "again"):
        assert all(said in page.read_text(encoding="utf-8") for page in folder.glob("site/**/*.html"))
        assert "заменяет опубликованные ранее" in (folder / "site" / "index.html").read_text(encoding="utf-8")
        assert all(said in text_of(folder / name) for name in ("protocol.xlsx", "protocol-judges.xlsx"))


def test_a_kept_file_that_the_second_core_makes_anew_is_kept_the_next_time(tmp_path):
    first = OutputFolder(tmp_path)
    first.write("paper", b"old", "sources")
    first.finish(lambda name: True)
    second = OutputFolder(tmp_path)
    assert second.kept("paper", "sources") == b"old"
    second.on_two_cores(lambda: None, lambda: second.write("paper", b"new", "sources"), worth_it=True)
    second.finish(lambda name: True)
    assert OutputFolder(tmp_path).kept("paper", "sources") == b"new"


def theirs_ends_first(ours, theirs, worth_it):
    child = multiprocessing.get_context("fork").Process(target=theirs)
    child.start()
    child.join()
    ours()


@pytest.mark.skipif(sys.platform != "linux", reason="only there is a second core used")
def test_work_that_is_shared_again_loses_nothing_of_the_core_that_ended_first(tmp_path, monkeypatch):
    monkeypatch.setattr("robot.folders.output.in_parallel", theirs_ends_first)
    output = OutputFolder(tmp_path)

    def ours():
        output.on_two_cores(lambda: output.write("a", b""), lambda: output.write("b", b""), worth_it=True)

    output.on_two_cores(ours, lambda: output.write("c", b""), worth_it=True)
    output.finish(lambda name: True)
    assert (tmp_path / ".written").read_text().split() == ["a", "b", "c"]


@pytest.mark.parametrize("link", [None, "hardlink_to", "symlink_to"])
def test_a_patch_changes_the_file_and_no_copy_that_is_linked_to_it(tmp_path, link):
    old, new = bytes(20_000), b"1" + bytes(19_998) + b"2"
    first, paper, backup = OutputFolder(tmp_path), tmp_path / "paper", tmp_path / "backup"
    first.write("paper", old, "sources")
    first.finish(lambda name: True)
    backup.write_bytes(old)
    if link:
        paper.unlink()
        getattr(paper, link)(backup)
    second = OutputFolder(tmp_path)
    second.patch("paper", second.kept("paper", "sources"), new)
    second.finish(lambda name: True)
    assert OutputFolder(tmp_path).kept("paper", "sources") == new
    assert backup.read_bytes() == old


def test_a_ubn_of_a_plain_judging_that_was_cut_short_is_removed_later(tmp_path, monkeypatch):
    rules = contest("kuban-2019")
    logs = [cabrillo(rules, call, ["3520 CW 1601 599 001 R6CCC 599 001"]) for call in ("R6AAA", "R6BBB")]
    with monkeypatch.context() as patch:
        patch.setattr(OutputFolder, "finish", lambda *_: None)
        write_results(Edition(judged(rules, *logs), tmp_path), tmp_path / "out")
    write_results(Edition(judged(rules, logs[0]), tmp_path), tmp_path / "out")
    assert [path.name for path in (tmp_path / "out" / "ubn").iterdir()] == ["R6AAA.txt"]


def test_a_file_that_a_killed_runs_child_adds_at_the_last_moment_is_removed(tmp_path, monkeypatch):
    orphan, stop = OutputFolder(tmp_path), OutputFolder._stop_earlier_runs
    monkeypatch.setattr(OutputFolder, "_stop_earlier_runs", lambda it: orphan.write("late.pdf", b"1") or stop(it))
    output = OutputFolder(tmp_path)
    with pytest.raises(FileNotFoundError):
        orphan.write("later.pdf", b"2")
    output.finish(lambda _: True)
    assert list(tmp_path.glob("*.pdf")) == []

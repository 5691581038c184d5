import json
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from robot import __version__
from robot.resources import SHIPPED
from tests.builders import SHIPPED_IDS, cabrillo, contest
from tests.rig import ROBOT, TRIO, command
from tests.service.test_receipts import ADIF, zipped

KUBAN = contest("kuban-2019")


@pytest.fixture
def logs(tmp_path):
    folder = tmp_path / "logs"
    folder.mkdir()
    for call, qsos in TRIO.items():
        (folder / f"{call}.cbr").write_bytes(cabrillo(KUBAN, call, qsos).encode("cp1251"))
    return folder


def judge(logs, *options):
    return command(
        "--home",
        logs.parent,
        "judge",
        "--contest",
        "kuban-2019",
        "--logs",
        logs,
        "--out",
        logs.parent / "out",
        *options,
    )


def test_version_and_usage():
    assert command("--version") == (0, f"contest-robot {__version__}\n", "")
    assert [command(*words).status for words in ([], ["chek"], ["judge"], ["run", "--once", "--now", "soon"])] == [
        2
    ] * 4
    assert "Did you mean `kuban-2019`?" in command("check", "x", "--contest", "kuban").err


def test_check_gives_an_object_for_each_file(logs):
    (logs / "two.zip").write_bytes(zipped(*((path.name, path.read_bytes()) for path in sorted(logs.glob("R6[AB]*")))))
    (logs / "R6CCC.cbr").rename(logs / "R6CCC.txt")
    files = [logs / name for name in ("R6AAA.cbr", "R6CCC.txt", "two.zip", "absent.cbr")]
    ran = command("check", *files, "--contest", "kuban-2019", "--json")
    good, misnamed, both, absent = json.loads(ran.out)
    assert ran.status == 1
    assert good == {
        "file": str(files[0]),
        "call": "R6AAA",
        "name": "Образцов Олег Петрович",
        "category": "SOAB-MIX",
        "qsos": 2,
        "claimed_score": 8,
        "decision": "accepted",
        "findings": [],
    }
    assert (misnamed["decision"], misnamed["findings"][0]["code"], misnamed["findings"][0]["severity"]) == (
        "rejected",
        "file-name",
        "error",
    )
    assert [entry["call"] for entry in both["entries"]] == ["R6AAA", "R6BBB"]
    assert absent["findings"][0]["code"] == "cannot-open"
    assert command("check", files[1]).status == 0
    assert "Звіт не буде прийнято" in command("check", files[1], "--contest", "kuban-2019", "--language", "uk").out


def test_convert(tmp_path):
    (tmp_path / "log.adi").write_text(ADIF)
    ran = command("convert", tmp_path / "log.adi", "--contest", "kuban-2019", "--out", tmp_path)
    assert "marked ???" in ran.err
    assert "QSO: 3520 CW 2019-12-20 1601 R6AAA 599" in " ".join(
        (tmp_path / "R6AAA.cbr").read_text(encoding="utf-8").split()
    )
    command("convert", tmp_path / "log.adi", "--out", tmp_path / "new")
    assert (tmp_path / "new" / "R6AAA.cbr").is_file()
    assert command("convert", tmp_path / "log.adi").out.startswith("START-OF-LOG: 3.0")
    assert "never overwritten" in command("convert", tmp_path / "R6AAA.cbr", "--out", tmp_path).err


def test_judge_writes_the_contracts_files_and_needs_no_home(logs):
    (logs / "R6BBB.cbr").write_bytes(
        (logs / "R6BBB.cbr").read_bytes().replace(b"END-OF", b"QSO: 3520 CW what\r\nEND-OF")
    )
    ran = judge(logs, "--publish")
    out = logs.parent / "out"
    assert ran.status == 0
    assert (out / "results.csv").read_text().splitlines() == [
        "call,category,status,place,qsos,confirmed,score",
        "R6AAA,SOAB-MIX,scored,1,2,2,8",
        "R6BBB,SOAB-MIX,scored,3,3,1,4",
        "R6CCC,SOAB-MIX,scored,2,2,1,4",
    ]
    rows = (out / "qsos.csv").read_text().splitlines()
    assert rows[0] == "call,file,line,worked,verdict,credit,points,time,band,mode,true_call,partner_line"
    assert rows[1] == f"R6AAA,R6AAA.cbr,9,R6BBB,ok,1,1,{contest('kuban-2019').start:%Y-%m-%d} 16:01,80m,CW,R6BBB,9"
    assert "R6BBB,R6BBB.cbr,11,,unreadable,0,0,,,,," in rows
    for name in (
        "ubn/R6AAA.txt",
        "site/index.html",
        "protocol.xlsx",
        "certificates/R6AAA.pdf",
        "export/decisions.json",
    ):
        assert (out / name).stat().st_size
    assert sorted(path.name for path in logs.parent.iterdir()) == ["logs", "out"]


def test_judging_again_removes_its_own_stale_files_only(logs):
    judge(logs)
    (logs.parent / "out" / "ubn" / "notes.txt").write_text("mine")
    (logs / "R6CCC.cbr").unlink()
    judge(logs)
    assert sorted(path.name for path in (logs.parent / "out" / "ubn").iterdir()) == [
        "R6AAA.txt",
        "R6BBB.txt",
        "notes.txt",
    ]


def test_judge_names_what_it_leaves_out(logs):
    (logs / "old").mkdir()
    (logs / "old" / "first.cbr").write_text(cabrillo(KUBAN, "R6AAA", TRIO["R6AAA"][:1]), encoding="utf-8")
    (logs / "readme.txt").write_text("Hello")
    (logs / "scan.pdf").write_bytes(b"%PDF-1.4")
    ran = judge(logs)
    assert (ran.status, sorted(line.split(":")[0] for line in ran.err.splitlines())) == (
        0,
        ["first.cbr", "readme.txt", "scan.pdf"],
    )
    assert "R6AAA,SOAB-MIX,scored,1,2,2,8" in (logs.parent / "out" / "results.csv").read_text()
    assert judge(logs / "absent").status == 1


def test_init_offers_the_next_edition_and_overwrites_nothing(tmp_path):
    home = ("--home", tmp_path / "new")
    assert "--start" in command(*home, "init", "--address", "contest@example.org").out
    assert "PROBLEM: contest@example.org has never been read" in command(*home, "status").out
    written = (tmp_path / "new" / "robot.toml").read_text()
    assert command(*home, "init").status == 1
    assert (
        "logs are due by 2097-12-23 23:59"
        in command(*home, "init", "--contest", "kuban-2019", "--start", "2097-12-20").out
    )
    assert re.search(r"kuban-2097 +Kuban Cup 2097 .* ahead", command(*home, "contests").out)
    assert (tmp_path / "new" / "robot.toml").read_text() == written


def test_rules_check_runs_the_examples(tmp_path):
    assert command("--home", tmp_path, "rules", "check").out.count("valid; examples that pass: 1") == 5
    example = (SHIPPED / "examples" / "nrau-baltic" / "contests.toml").read_text(encoding="utf-8")
    for change, status, message in [
        (("", ""), 0, "nrau-baltic-2022-ph: valid"),
        (("score = 8", "score = 9"), 2, "examples[1].logs.LY0YYB.score: expected 9, but the rules give 8"),
        (("KM = busted-exchange", "KM = ok"), 2, "came out as busted-exchange"),
        (("KM = busted-exchange", "KM = busted-exchnage"), 2, "Did you mean `busted-exchange`?"),
        (("7020 CW 0930 599 002 HM", "CW"), 2, "cannot be read"),
    ]:
        (tmp_path / "mine.toml").write_text(example.replace(*change), encoding="utf-8")
        ran = command("rules", "check", tmp_path / "mine.toml")
        assert (ran.status, message in ran.out + ran.err) == (status, True)


@pytest.mark.parametrize("language", ["ru", "uk", "en"])
@pytest.mark.parametrize("contest_id", [*SHIPPED_IDS, "nrau-baltic-2022-ph"])
def test_rules_show_names_every_category(contest_id, language):
    ran = command("--home", SHIPPED / "examples" / "nrau-baltic", "rules", "show", contest_id, "--language", language)
    names = contest(contest_id).categories if contest_id in SHIPPED_IDS else ["ALL"]
    assert all(f"- {name}: " in ran.out for name in names), ran.err


def test_rules_show_words_the_settings():
    shown = command("rules", "show", "belarus-2021", "--language", "en").out
    for part in (
        "Tours: 6 of 30 min",
        "up to 2 min, within one tour",
        "Systematic error: 50%",
        "At most 10 mode changes in each tour",
        "moves to place 5",
    ):
        assert part in shown


@pytest.mark.parametrize("contest_id", SHIPPED_IDS)
def test_demo_runs_each_contest_by_mail(tmp_path, contest_id):
    ran = command("--home", tmp_path, "demo", "--contest", contest_id, "--out", tmp_path / "demo")
    assert ran.status == 0, ran.err
    assert all(Path(line.split(": ")[1].strip()).exists() for line in ran.out.splitlines()[-5:])
    assert ran.out.rstrip().endswith(".pdf")
    assert re.search(r"\d\d ubn", ran.out)


def test_a_folder_is_judged_without_posix_only_calls(logs):
    (logs / "two.zip").write_bytes(zipped(("R6DDD.cbr", cabrillo(KUBAN, "R6DDD", TRIO["R6AAA"]))))
    script = """
import os, pkgutil, signal, sys
import asyncio, subprocess, filelock  # these choose their own means by the real system
sys.modules.update(dict.fromkeys(["fcntl", "resource", "pwd", "grp", "termios", "pty"]))
for name in ("fork", "getuid", "geteuid", "setsid", "chown", "killpg", "register_at_fork"):
    delattr(os, name)
del signal.SIGALRM, signal.SIGHUP, signal.alarm
import robot
for module in pkgutil.walk_packages(robot.__path__, "robot."):
    if not module.name.endswith(("__main__", ".servers", ".post", ".story")):
        __import__(module.name)
from robot.cli.main import main
main()
"""
    arguments = ["judge", "--contest", "kuban-2019", "--logs", logs, "--out", logs.parent / "out", "--publish"]
    ran = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True)
    assert (ran.returncode, ran.stderr) == (0, ""), ran.stderr
    assert "Judged 4 logs" in ran.stdout


def test_importing_the_command_line_is_cheap():
    script = "import sys, robot.cli.main; print(*sys.modules)"
    loaded = set(subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split())
    assert "robot.cli.parser" in loaded
    assert loaded.isdisjoint({"jinja2", "msgspec", "rich", "sqlite3", "robot.service"})


def test_judge_says_when_logs_are_of_another_day(logs):
    (logs / "R6AAA.cbr").write_bytes((logs / "R6AAA.cbr").read_bytes().replace(b"2019", b"2027"))
    assert "No QSO lies in the contest, which began 2019-12-20 16:00 UTC, in the logs of R6AAA." in judge(logs).err


def test_init_at_a_terminal_asks_again_after_a_slip(tmp_path):
    ours, theirs = os.openpty()
    answers = ["Кубок", "", "soon", "20.12.2097", "nobody", "contest@example.org", "a@example.org, b@example.org", ""]
    os.write(ours, "\n".join(answers).encode())
    ran = subprocess.run([*ROBOT, "--home", tmp_path, "init"], stdin=theirs, stdout=theirs, timeout=60)
    os.close(theirs)
    os.close(ours)
    assert ran.returncode == 0
    (mailbox,) = tomllib.loads((tmp_path / "robot.toml").read_text())["mailbox"]
    assert (mailbox["contests"], mailbox["judges"]) == (["kuban-2097"], ["a@example.org", "b@example.org"])

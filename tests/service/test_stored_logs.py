"""A later reader may read a stored file otherwise. The log that was accepted stays that log."""

import re
import sqlite3
from contextlib import closing

import pytest
from msgspec.structs import replace

from robot.formats import reading
from robot.formats.model import Log
from robot.formats.reading import read_file
from robot.formats.rereading import freeze, same_log, thaw
from tests.builders import edi
from tests.rig import DAY, JUDGE, address, command, kinds, only

CLEAN = {"R6AAA": "SOAB-MIX,scored,1,2,2,8", "R6BBB": "SOAB-MIX,scored,2,2,1,4", "R6CCC": "SOAB-MIX,scored,2,2,1,4"}
REORDERING = {
    "one more log first": lambda logs: [Log(logs[0].file, "cabrillo", "R9ZZZ"), *logs],
    "an empty log of the same call first": lambda logs: [replace(logs[0], qsos=[]), *logs],
    "in another order": lambda logs: logs[::-1],
    "under another call": lambda logs: [replace(logs[0], call="R9ZZZ")] if len(logs) == 1 else logs,
}
DAMAGING = {
    "no log": lambda logs: [],
    "a crash": lambda logs: 1 / 0,
    "fewer lines": lambda logs: [replace(log, qsos=log.qsos[:1]) for log in logs],
    "another category": lambda logs: [replace(log, category="CHECKLOG") for log in logs],
    "two logs as one": lambda logs: [replace(logs[0], qsos=[qso for log in logs for qso in log.qsos])],
}


def change_reader(monkeypatch, change):
    original = reading.read_plain
    monkeypatch.setattr(reading, "read_plain", lambda *given: change(original(*given)))


@pytest.fixture
def entered(make_rig):
    rig = make_rig(rules='[kuban-2019.log]\nfile_name = ""\n')
    rig.deliver(address("R6AAA"), ("club.cbr", rig.log("R6AAA")[1] + rig.log("R6BBB")[1]))
    rig.enter("R6CCC")
    assert [mail.kind for mail in rig.run()] == ["accepted"] * 3
    return rig


def forget_readings(rig):
    """As in a database of format 1."""
    with closing(sqlite3.connect(rig.home / "var" / "robot.sqlite")) as connection, connection:
        connection.execute("UPDATE files SET reading = NULL")


@pytest.mark.parametrize("name", REORDERING | DAMAGING)
def test_no_reader_changes_an_accepted_log_or_its_export(entered, monkeypatch, tmp_path, name):
    change_reader(monkeypatch, (REORDERING | DAMAGING)[name])
    entered.close()
    assert entered.results() == CLEAN
    again = tmp_path / "again"
    ran = command("judge", "--contest", "kuban-2019", "--logs", entered.folder / "export", "--out", again)
    assert ran.status == 0, ran.err
    assert (again / "qsos.csv").read_bytes() == (entered.folder / "qsos.csv").read_bytes()


@pytest.mark.parametrize("name", REORDERING)
def test_a_log_with_no_kept_reading_is_found_by_its_call_and_size(entered, monkeypatch, name):
    forget_readings(entered)
    change_reader(monkeypatch, REORDERING[name])
    entered.close()
    assert entered.results() == CLEAN


def test_the_first_run_keeps_the_missing_readings(entered, monkeypatch):
    forget_readings(entered)
    entered.run()
    change_reader(monkeypatch, DAMAGING["no log"])
    entered.close()
    assert entered.results() == CLEAN


def test_judges_are_told_once_of_a_log_that_cannot_be_found_and_can_enter_it(entered, monkeypatch):
    forget_readings(entered)
    with monkeypatch.context() as patch:
        change_reader(patch, lambda logs: [log for log in logs if log.call != "R6CCC"])
        warning = only(entered.run(), "notice", JUDGE)
        assert "Отчёт R6CCC нужно ввести заново" in warning.text
        assert list(warning.files.values()) == [entered.log("R6CCC")[1].encode()]
        assert "the stored log of R6CCC cannot be read" in entered.cli("status").out
        assert kinds(entered.close()) == ["digest"]
        assert "notice" not in kinds(entered.run(entered.now + 2 * DAY))
        assert entered.results()["R6CCC"].endswith(",0,0,0")
    entered.click(warning.links("transcript")[0], files=[entered.log("R6CCC")])
    entered.run()
    assert entered.results() == CLEAN


def test_a_line_that_was_named_as_unread_may_be_gained(rig):
    name, text = rig.log("R6AAA")
    (today,) = read_file(name, text.encode()).logs
    (accepted,) = read_file(name, text.replace("1605", "16o5h").encode()).logs
    assert len(accepted.qsos) == len(today.qsos) - 1
    assert same_log(thaw(freeze(accepted), b""), [today]) is today


@pytest.mark.parametrize("name", ["no log", "fewer lines", "two logs as one"])
def test_a_log_with_no_kept_reading_that_does_not_fit_its_receipt_is_not_believed(entered, monkeypatch, name):
    forget_readings(entered)
    with monkeypatch.context() as patch:
        change_reader(patch, DAMAGING[name])
        assert any("Отчёт R6AAA нужно ввести заново" in mail.text for mail in entered.run())
    entered.close()
    assert entered.results() == CLEAN


def test_files_that_differ_only_in_name_each_keep_their_band(make_rig):
    rig = make_rig(["south-russia-2016"])
    text = edi("R6AAA", "KN95MA", "144", ["2205 R6BBB 001 001 LN05IK"], PBand="")
    rig.deliver(address("R6AAA"), ("R6AAA_144.edi", text), ("R6AAA_432.edi", text))
    rig.run()
    forget_readings(rig)
    assert "notice" not in kinds(rig.close())
    assert rig.results()["R6AAA"].endswith(",2,2,208.5")


def test_an_export_keeps_its_logs_under_a_later_reader_but_follows_an_edit(entered, monkeypatch, tmp_path):
    def judged():
        command("judge", "--contest", "kuban-2019", "--logs", entered.folder / "export", "--out", tmp_path / "again")
        return (tmp_path / "again" / "results.csv").read_text()

    entered.close()
    with monkeypatch.context() as patch:
        change_reader(patch, DAMAGING["fewer lines"])
        assert judged() == (entered.folder / "results.csv").read_text()
    log = entered.folder / "export" / "logs" / "R6CCC.cbr"
    log.write_bytes(re.sub(rb"QSO:.*020.*\n", b"", log.read_bytes()))
    assert "R6CCC,SOAB-MIX,scored,2,1,1,4" in judged()

"""`judge --logs` with decisions.toml."""

import csv
import re

import pytest

from tests.repairs.scene import CALL, KUBAN, log, partners, qsos
from tests.rig import command

SHIFT = '[[decision]]\nkind = "shift"\ncall = "r6aaa"\ntime = "на 20 минут назад"\nreason = "Часы спешили"\n'


class Folders:
    def __init__(self, root):
        self.logs, self.out = root / "logs", root / "out"
        self.proposals = self.out / "decisions.toml"
        self.logs.mkdir()
        for number, text in enumerate(partners()):
            (self.logs / f"{number}.cbr").write_text(text, encoding="utf-8")
        self.send(log(qsos(late=20)))

    def send(self, text):
        (self.logs / "ours.cbr").write_text(text, encoding="utf-8")

    def judge(self, *more, logs=None, status=0):
        ran = command("judge", "--contest", KUBAN.id, "--logs", logs or self.logs, "--out", self.out, *more)
        assert ran.status == status, ran.err
        return ran

    def accept(self):
        self.proposals.write_bytes(re.sub(rb"(?m)^#", b"", self.proposals.read_bytes()))

    def rows(self, name):
        with (self.out / name).open(encoding="utf-8") as file:
            return [row for row in csv.DictReader(file) if row["call"] == CALL]

    @property
    def counted(self):
        return sum(row["verdict"] == "ok" for row in self.rows("qsos.csv"))


@pytest.fixture
def folders(tmp_path):
    return Folders(tmp_path)


def test_a_proposal_is_accepted_by_taking_away_its_marks(folders):
    assert f"For the judges: {CALL}" in folders.judge().err
    assert (folders.counted, len(folders.rows("review.csv"))) == (0, 1)
    folders.accept()
    edited = folders.proposals.read_bytes()
    for _ in range(2):
        assert f"Applied 1 decision from {folders.proposals}" in folders.judge().out
        assert (folders.counted, folders.rows("review.csv"), folders.proposals.read_bytes()) == (6, [], edited)


def test_an_accepted_proposal_lapses_when_the_log_is_replaced_by_a_mended_one(folders):
    folders.judge()
    folders.accept()
    folders.send(log())
    assert "lapsed" in folders.judge().err
    assert folders.counted == 6


def test_an_edited_file_keeps_its_words_and_gains_new_proposals_once(folders):
    folders.out.mkdir()
    folders.proposals.write_text("# Моя заметка", encoding="cp1251")
    folders.judge()
    folders.judge()
    text = folders.proposals.read_text(encoding="utf-8")
    assert text.startswith("# Моя заметка\n")
    assert text.count('# time = "-20 min"') == 1


def test_an_unedited_file_drops_what_is_no_longer_proposed(folders):
    folders.judge()
    folders.send(log())
    folders.judge()
    assert CALL not in folders.proposals.read_text(encoding="utf-8")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
@pytest.mark.parametrize("name", ["decisions.toml", "Decisions.toml.txt", "given.txt"])
def test_a_file_among_the_logs_is_applied_and_is_no_log(folders, name, encoding):
    (path := folders.logs / name).write_text(SHIFT, encoding=encoding)
    ran = folders.judge(*(["--decisions", path] if name == "given.txt" else []))
    assert (folders.counted, name in ran.err) == (6, False)
    assert "Часы спешили" in (folders.out / "ubn" / f"{CALL}.txt").read_text(encoding="utf-8")


def test_a_copied_file_or_an_export_does_not_shift_twice(folders):
    folders.judge()
    folders.accept()
    (copy := folders.logs / "decisions.toml").write_bytes(folders.proposals.read_bytes())
    folders.judge("--publish")
    assert folders.counted == 6
    folders.judge(logs=(folders.out / "export").rename(folders.logs.with_name("export")))
    assert folders.counted == 6
    copy.write_text(SHIFT.replace("20", "21"), encoding="utf-8")
    assert "decides the same thing otherwise" in folders.judge(status=2).err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SHIFT.replace("shift", "shfit"), "Did you mean `shift`?"),
        (SHIFT.replace("shift", "extend"), "no kind of decision for a folder"),
        (SHIFT.replace("r6aaa", "R6ZZZ"), "R6ZZZ"),
        (SHIFT.replace(" назад", ""), "does not say which way"),
        (SHIFT.replace("time", "tiem"), "Did you mean `time`?"),
        (SHIFT.replace("time", "# time"), "`time = ` is missing"),
        (SHIFT, "it repeats"),
    ],
)
def test_a_mistake_is_refused_with_file_entry_and_cause(folders, text, cause):
    (path := folders.logs / "decisions.toml").write_text(f"{SHIFT}\n{text}", encoding="utf-8")
    said = folders.judge(status=2).err
    assert f"{path}, decision 2 (line 7): " in said
    assert cause in said
    assert not folders.out.exists()


def test_a_forgotten_mark_does_not_widen_a_repair(folders):
    (folders.logs / "decisions.toml").write_text(f'{SHIFT}# lines = "10-12"\n', encoding="utf-8")
    assert "line 6: still begins with #" in folders.judge(status=2).err


def test_other_kinds_need_no_mailbox(folders):
    folders.send(log())
    entries = [("penalty", CALL, "points = 2"), ("reject", "DL0AAA", ""), ("checklog", CALL, "")]
    text = "".join(f'[[decision]]\nkind = "{kind}"\ncall = "{call}"\n{more}\n' for kind, call, more in entries)
    (folders.logs / "decisions.toml").write_text(text, encoding="utf-8")
    folders.judge()
    assert (folders.counted, folders.rows("results.csv")[0]["status"]) == (5, "checklog")


def test_qsos_csv_gives_the_time_as_judged_the_true_call_and_the_partners_line(folders):
    folders.send(log([line.replace("DL0AAA", "DL0AAX") for line in qsos(late=20)]))
    (folders.logs / "decisions.toml").write_text(SHIFT, encoding="utf-8")
    folders.judge()
    row = folders.rows("qsos.csv")[0]
    assert list(row.values())[3:5] == ["DL0AAX", "busted-call"]
    assert list(row.values())[7:] == [f"{KUBAN.start:%Y-%m-%d %H:%M}", "80m", "CW", "DL0AAA", "9"]
    ubn = (folders.out / "ubn" / f"{CALL}.txt").read_text(encoding="utf-8")
    assert "Судьи исправили вашу строку: время 16:00." in ubn

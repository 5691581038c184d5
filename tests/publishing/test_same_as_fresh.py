"""Whatever has happened to a results folder, publishing into it again gives what a first publication gives."""

import random
import shutil
from contextlib import suppress
from datetime import timedelta
from itertools import count
from pathlib import Path

import pytest

from robot.cli.examples import example_files
from robot.demo.log_files import log_file
from robot.demo.simulation import simulate
from robot.folders.export import Archive
from robot.folders.logs import read_entries
from robot.folders.results import Edition, write_results
from robot.judging.contest import judge
from robot.judging.model import Ruling
from robot.resources import SHIPPED
from robot.rules.rulebook import Rulebook
from robot.wording import wording

OWN_TEMPLATES = [
    ("site/base.html", "</footer>", "<p>Our club {}</p></footer>"),
    ("site/base.html", "</footer>", "<p>{} {{{{ published }}}}</p></footer>"),
    ("site/entrant.html", "<header", "{} {{{{ ubn.places[0][0].rows[0].sheet.score.total if ubn.places }}}}<header"),
    ("site/places.html", "<h2>", "<h2>{}"),
    ("site/charts.html", "<figcaption>", "<figcaption>{}"),
    ("ubn.txt", "{% set sheet", "{}{{% set sheet"),
    ("certificate.toml", 'ink = "#', 'ink = "#{:06}" # '),
    *((f"wording/{language}/site.toml", 'losses = "', 'losses = "{} ') for language in ("ru", "uk")),
]
RULE_EDITS = ['organiser = "Клуб"', 'language = "uk"', "cross_check.tolerance_minutes = 30", "points = 7", ""]


class Killed(BaseException):
    pass


def contents(folder):
    return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


class Organiser:
    """Each public method is one thing that may happen between two publications."""

    def __init__(self, home, contest_id, seed, stations=7):
        self.home, self.out, self._id = home, home / "out", contest_id
        self._chance, self._rulings, self._final, self._edition = random.Random(seed), [], False, 1
        self._contest = Rulebook.of_home(home).get(contest_id)
        self._now = self._contest.deadline
        self._paths = []
        for station in simulate(self._contest, stations, 14, faults=0.3, absent=0.1, seed=seed):
            if station.sends_log and station.contacts:
                name, data = log_file(self._contest, station)
                (home / name).write_bytes(data)
                self._paths.append(home / name)
        self._entries, _ = read_entries(self._paths, self._contest)
        self._left_out = None

    def _publish(self, folder, with_pdfs):
        entries = [entry for entry in self._entries if entry.call != self._left_out]
        edition = Edition(judge(self._contest, entries, self._rulings), self.home, self._final, self._now, [])
        archive = Archive(Rulebook.of_home(self.home).table(self._id), self._rulings, edition=self._edition)
        write_results(edition, folder, archive, with_pdfs=with_pdfs)

    def publish(self):
        self._publish(self.out, with_pdfs=False)

    def compare(self, with_pdfs, reload_templates=False):
        self._now += timedelta(minutes=1)
        self._publish(self.out, with_pdfs)
        shutil.rmtree(self.home / "fresh", ignore_errors=True)
        if reload_templates:
            wording.cache_clear()
        self._publish(self.home / "fresh", with_pdfs)
        ours, fresh = contents(self.out), contents(self.home / "fresh")
        assert [name for name in ours | fresh if ours.get(name) != fresh.get(name)] == []

    def decide(self):
        pick = self._chance.choice
        entry = pick(self._entries)
        qso = pick([qso for log in entry.logs for qso in log.qsos])
        verdict = pick(["ok", "not-in-log", "busted-call"])
        band = qso.band if len(entry.logs) > 1 else ""
        details = [
            {"kind": "verdict", "value": verdict, "line": qso.line, "text": qso.text, "band": band},
            {"kind": "verdict", "value": "not-in-log", "line": qso.line, "text": qso.text, "removed": True},
            {"kind": "penalty", "value": pick(["1", "60%"])},
            {"kind": "shift", "value": pick(["1", "-9", "60"])},
            {"kind": "category", "value": pick(list(self._contest.categories))},
            {"kind": "set", "item": pick(["NAME", "CLUB"]), "value": pick(["Эфиров Лев", "Ключев Глеб"])},
            {"kind": "set", "item": "call", "value": f"{entry.call}/P"},
            {"kind": "oblast", "value": "KR"},
            {"kind": "disqualify"},
            {"kind": "checklog"},
        ]
        self._rulings.append(Ruling(call=entry.call, reason=pick(["Так надо", "Есть запись"]), **pick(details)))

    def undo(self):
        if self._rulings:
            self._rulings.pop(self._chance.randrange(len(self._rulings)))

    def reject_a_log(self):
        self._left_out = self._chance.choice(self._entries).call

    def change_stage(self):
        self._final, self._edition = self._chance.choice([(False, 1), (True, 1), (True, 2)])

    def edit_rules(self, edit=None):
        edit = self._chance.choice(RULE_EDITS) if edit is None else edit
        (self.home / "contests.toml").write_text(f"[{self._id}]\n{edit}", encoding="utf-8")
        self._contest = Rulebook.of_home(self.home).get(self._id)
        self._entries, _ = read_entries(self._paths, self._contest)

    def edit_a_template(self, edit=None):
        shutil.rmtree(self.home / "templates", ignore_errors=True)
        name, old, new = edit or self._chance.choice(OWN_TEMPLATES)
        shipped = (SHIPPED / "templates" / name).read_text(encoding="utf-8")
        assert old in shipped
        (self.home / "templates" / name).parent.mkdir(parents=True)
        edited = shipped.replace(old, new.format(self._chance.randrange(999_999)), 1)
        (self.home / "templates" / name).write_text(edited, encoding="utf-8")

    def damage_files(self):
        files = sorted(path for path in self.out.rglob("*") if path.is_file())
        own_list = self.out / self._chance.choice([".written", ".fingerprints"])
        for path in self._chance.sample([path for path in files if path.name[0] != "."], 9):
            data = path.read_bytes()
            path.write_bytes(self._chance.choice([b"", data[:-1] + b"?", data[::-1]]))
            if self._chance.random() < 0.3:
                path.unlink()
        if self._chance.random() < 0.4:
            own_list.write_bytes(b"\xff\x00{")

    def kill_a_run_and_undo(self, last=None):
        """Tells whether the run had as many files to replace as that."""
        before, replace = (self._rulings[:], self._left_out), Path.replace
        self.decide()
        self._rulings.append(Ruling("set", self._entries[0].call, "R9NEW", item="call"))
        self.reject_a_log()
        replaced, last = count(), self._chance.randrange(25) if last is None else last

        def dying(path, target):
            if next(replaced) == last:
                raise Killed
            return replace(path, target)

        with pytest.MonkeyPatch.context() as patch, suppress(Killed):
            patch.setattr(Path, "replace", dying)
            self._publish(self.out, with_pdfs=True)
        self._rulings, self._left_out = before
        return next(replaced) > last


@pytest.mark.parametrize("contest_id", Rulebook().ids)
def test_after_any_decisions(tmp_path, contest_id):
    organiser, chance = Organiser(tmp_path, contest_id, seed=1), random.Random(2)
    for _ in range(25):
        organiser.compare(with_pdfs=False)
        chance.choice([organiser.decide, organiser.decide, organiser.undo, organiser.undo, organiser.reject_a_log])()


@pytest.mark.parametrize("name", example_files())
def test_under_the_rules_of_each_example(tmp_path, name):
    shutil.copytree(example_files()[name].parent, tmp_path, dirs_exist_ok=True)
    organiser = Organiser(tmp_path, next(iter(Rulebook.of_home(tmp_path).own_ids)), seed=11, stations=6)
    organiser.publish()
    organiser.decide()
    organiser.compare(with_pdfs=False)


@pytest.mark.parametrize("seed", range(2))
def test_after_edits_damage_and_kills(tmp_path, seed):
    it = Organiser(tmp_path, Rulebook().ids[seed], seed, stations=5)
    steps = [it.decide, it.change_stage, it.edit_rules, it.edit_a_template, it.damage_files, it.kill_a_run_and_undo] * 2
    random.Random(seed).shuffle(steps)
    it.compare(with_pdfs=True)
    for step in steps:
        step()
        it.compare(with_pdfs=True, reload_templates=step == it.edit_a_template)


@pytest.mark.parametrize("edit", OWN_TEMPLATES[:4])
def test_with_own_templates_whatever_they_show(tmp_path, edit):
    organiser = Organiser(tmp_path, Rulebook().ids[0], seed=3)
    organiser.compare(with_pdfs=False)
    organiser.edit_a_template(edit)
    organiser.compare(with_pdfs=False, reload_templates=True)
    for _ in range(6):
        organiser.decide()
        organiser.compare(with_pdfs=False)


def test_on_two_cores(tmp_path):
    organiser = Organiser(tmp_path, Rulebook().ids[0], seed=4, stations=60)
    organiser.compare(with_pdfs=True)
    organiser.reject_a_log()
    organiser.damage_files()
    organiser.compare(with_pdfs=True)


@pytest.mark.parametrize("edit", OWN_TEMPLATES[4:8], ids=lambda edit: edit[0])
def test_an_override_comes_changes_and_goes(tmp_path, edit):
    organiser = Organiser(tmp_path, "kuban-2019", seed=5, stations=4)
    organiser.compare(with_pdfs=True)
    for _ in range(2):
        organiser.edit_a_template(edit)
        organiser.compare(with_pdfs=True, reload_templates=True)
    shutil.rmtree(tmp_path / "templates")
    organiser.compare(with_pdfs=True, reload_templates=True)


def test_after_each_edit_of_the_rules(tmp_path):
    organiser = Organiser(tmp_path, "kuban-2019", seed=6, stations=5)
    organiser.compare(with_pdfs=True)
    for edit in ['language = "en"', *RULE_EDITS]:
        organiser.edit_rules(edit)
        organiser.compare(with_pdfs=True)


@pytest.mark.parametrize("lost", [".written", ".fingerprints", "site", "site/calls", "certificates", "export", "ubn"])
def test_after_a_list_or_a_whole_folder_is_deleted(tmp_path, lost):
    organiser = Organiser(tmp_path, "kuban-2019", seed=7, stations=4)
    organiser.compare(with_pdfs=True)
    path = organiser.out / lost
    shutil.rmtree(path) if path.is_dir() else path.unlink()
    organiser.reject_a_log()
    organiser.compare(with_pdfs=True)


def test_after_a_kill_at_each_file(tmp_path):
    organiser = Organiser(tmp_path, "kuban-2019", seed=8, stations=3)
    organiser.compare(with_pdfs=True)
    for last in count():
        was_killed = organiser.kill_a_run_and_undo(last)
        organiser.compare(with_pdfs=True)
        if not was_killed:
            break
    assert last > 10


@pytest.mark.parametrize("seed", range(3))
def test_certificates_after_decisions_that_change_scores(tmp_path, seed):
    organiser = Organiser(tmp_path, "kuban-2019", seed, stations=12)
    for _ in range(4):
        organiser.compare(with_pdfs=True)
        organiser.decide()

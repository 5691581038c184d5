"""Copies of the rule files and templates, and clean simulated logs with the results that those rules gave them."""

import shutil

from robot.demo.log_files import log_file
from robot.demo.simulation import simulate
from robot.resources import SHIPPED
from robot.rules.rulebook import Rulebook
from tests.released.making.files import write_json, zip_folder
from tests.released.releases import tables_in
from tests.rig import command


def write_rules(folder, scratch):
    sources = {"shipped": SHIPPED / "contests.toml"}
    sources |= {path.parent.name: path for path in sorted(SHIPPED.glob("examples/*/contests.toml"))}
    for name, source in sources.items():
        home, logs = folder / name, scratch / "logs" / name
        home.mkdir(parents=True)
        shutil.copyfile(source, home / "contests.toml")
        rulebook, expected = Rulebook.of_home(home), {}
        for contest_id in rulebook.own_ids:
            _write_logs(rulebook.get(contest_id), logs / contest_id)
            out = scratch / "judged" / name / contest_id
            ran = command("--home", home, "judge", "--contest", contest_id, "--logs", logs / contest_id, "--out", out)
            assert ran.status == 0, ran.err
            expected[contest_id] = tables_in(out)
        zip_folder(logs, home / "logs.zip")
        write_json(home / "expected.json", expected)


def _write_logs(contest, folder):
    """No fault is planted: what a damaged log deserves is for later versions to correct."""
    folder.mkdir(parents=True)
    for station in simulate(contest, stations=9, qsos_each=8, faults=0, absent=0.12, seed=73):
        if station.sends_log and station.contacts:
            name, data = log_file(contest, station)
            (folder / name).write_bytes(data)


def write_templates(target):
    zip_folder(SHIPPED / "templates", target)

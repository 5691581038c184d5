"""Tests on the acceptance contests, the regulations' samples and real logs in ../shared."""

import csv
import json
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from robot.resources import SHIPPED
from tests.builders import SHIPPED_IDS
from tests.rig import command


def compare(shared, contest_id, out):
    folder = shared / "acceptance"
    ran = subprocess.run(
        [sys.executable, folder / "compare.py", folder / contest_id, out], capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stdout


@pytest.mark.parametrize("contest_id", SHIPPED_IDS)
def test_acceptance_contest_from_a_folder(shared, tmp_path, contest_id):
    logs = shared / "acceptance" / contest_id / "logs"
    assert command("judge", "--contest", contest_id, "--logs", logs, "--out", tmp_path).status == 0
    compare(shared, contest_id, tmp_path)


@pytest.mark.parametrize("contest_id", SHIPPED_IDS)
def test_acceptance_contest_by_mail(shared, make_rig, contest_id):
    rig, paths = make_rig((contest_id,)), sorted((shared / "acceptance" / contest_id / "logs").iterdir())
    for path in paths:
        rig.deliver(f"{path.stem.lower()}@example.org", (path.name, path.read_bytes()))
    sent = Counter(mail.kind for mail in rig.close())
    declared_checklogs = contest_id == "cherkasy-2018"
    assert (sent["accepted"], sent["checklog"], sent["ubn"]) == (
        len(paths) - declared_checklogs,
        declared_checklogs,
        len(paths),
    )
    compare(shared, contest_id, rig.folder)


def test_the_kuban_regulations_samples(shared, tmp_path):
    text = (shared / "regulations" / "kuban-2019.txt").read_text(encoding="utf-8")
    samples = re.findall(r"START-OF-LOG.*?END-OF-LOG:", text, re.DOTALL)
    answers = []
    for sample in [*samples, text[text.rindex("CONTEST: KUBOK") :]]:
        path = tmp_path / f"{re.search(r'CALLSIGN: (.+)', sample)[1]}.cbr"
        path.write_text(sample, encoding="utf-8")
        (answer,) = json.loads(command("check", path, "--contest", "kuban-2019", "--json").out)
        answers.append((answer["decision"], answer["qsos"]))
    assert answers == [("accepted", 2)] * 6 + [("held", 2)]


def test_check_reads_every_real_log(shared):
    folders = ("nrau-baltic-2022-cw/logs", "plovdiv-2016", "rro-2024", "napoca-2016")
    paths = [path for folder in folders for path in (shared / "real-logs" / folder).iterdir()]
    answers = json.loads(command("check", *paths, "--json").out)
    assert len(answers) == 372
    assert all(answer["call"] and answer["decision"] == "accepted" for answer in answers)
    assert sum(answer["qsos"] for answer in answers) == 38_677


def test_nrau_baltic_against_the_organiser(shared, tmp_path):
    real = shared / "real-logs" / "nrau-baltic-2022-cw"
    options = ("--contest", "nrau-baltic-2022-cw", "--logs", real / "logs", "--out", tmp_path)
    assert command("--home", SHIPPED / "examples" / "nrau-baltic", "judge", *options).status == 0
    with (tmp_path / "qsos.csv").open(encoding="utf-8") as file:
        ours = sorted(csv.DictReader(file), key=lambda row: (row["file"], int(row["line"])))
    reports = [real / "official-ubn" / name.replace(".txt", ".ubn") for name in sorted({row["file"] for row in ours})]
    official = [
        line.split("\t")
        for path in reports
        for line in path.read_text(errors="replace").splitlines()
        if line.startswith("QSO")
    ]
    differing = Counter(
        row["verdict"] for row, theirs in zip(ours, official, strict=True) if float(row["points"]) != float(theirs[1])
    )
    assert (len(ours), differing.total(), differing["dupe"]) == (18_509, 45, 31)
    verdicts = Counter(row["verdict"] for row in ours)
    assert verdicts["busted-call"] == verdicts["partner-busted-call"] == 113


def test_every_tiny_case(shared):
    program = Path(sys.executable).with_name("contest-robot")
    ran = subprocess.run([sys.executable, shared / "cases" / "run.py", program], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stdout + ran.stderr

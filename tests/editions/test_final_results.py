import os
import subprocess

import pytest

from robot.rules.rulebook import Rulebook
from tests.rig import DAY, JUDGE, ROBOT, address, kinds, only

SIGN_OFF = "[kuban-2019.publishing]\nsign_off = true"


def at_the_end_of_protests(rig):
    rig.enter()
    rig.close()
    return rig.run(rig.now + 4 * DAY)


def entrants_of(mails):
    return sorted(mail.recipient for mail in mails if mail.recipient != JUDGE)


def test_final_results_wait_for_a_signature(make_rig):
    rig = make_rig(rules=SIGN_OFF)
    asked = only(at_the_end_of_protests(rig), "notice")
    assert "wait for a judge" in rig.cli("status").out
    assert only(rig.run(rig.now + 9 * DAY), "digest").links("sign")[0].subject == asked.links("sign")[0].subject
    rig.click(asked.links("sign")[0])
    assert only(rig.run(), to=address("R6AAA")).files["R6AAA.pdf"].startswith(b"%PDF")
    assert "wait for a judge" not in rig.cli("status").out


def test_a_link_does_not_sign_results_that_have_changed(make_rig):
    rig = make_rig(rules=SIGN_OFF)
    asked = only(at_the_end_of_protests(rig), "notice")
    rig.decide("penalty", "R6AAA", "1")
    rig.click(asked.links("sign")[0])
    (again,) = (mail for mail in rig.run() if mail.kind == "notice" and mail.links("sign"))
    assert rig.rows("contests")[0].final_at is None
    assert again.links("sign")[0].subject != asked.links("sign")[0].subject
    rig.decide("sign")
    assert len(entrants_of(rig.run())) == 3


def test_a_corrected_edition_writes_only_to_those_whom_it_touches(rig):
    final = only(at_the_end_of_protests(rig), "results")
    earlier, site = (rig.folder / "results.csv").read_bytes(), (rig.folder / "site" / "index.html").read_bytes()
    rig.click(final.links("reopen")[0])
    assert entrants_of(rig.run()) == []
    rig.decide("set", "R6AAA", "name", "Примеров Лев Ильич")
    rig.decide("penalty", "R6CCC", "1")
    sent = rig.run(rig.now + 20 * DAY)
    assert not any(mail.files for mail in sent if mail.recipient != JUDGE)
    assert (rig.folder / "site" / "index.html").read_bytes() == site
    rig.click(only(sent, "results").links("sign")[0])
    sent = rig.run()
    assert entrants_of(sent) == [address("R6AAA"), address("R6CCC")]
    renamed = only(sent, to=address("R6AAA"))
    assert "исправленные окончательные" in renamed.headers["Subject"]
    assert "заменяет приложенный" in renamed.text
    assert "R6AAA.pdf" in renamed.files
    assert "редакция № 2" in only(sent, "results").text
    assert (rig.folder.with_name("kuban-2019.edition-1") / "results.csv").read_bytes() == earlier
    assert rig.cli("decide", "disqualify", "R6AAA").status == 1


@pytest.mark.parametrize("decision", ["disqualify", "reject"])
def test_an_entrant_is_told_that_a_diploma_is_withdrawn(rig, decision):
    at_the_end_of_protests(rig)
    for words in (["reopen"], [decision, "R6AAA"], ["sign"]):
        rig.decide(*words)
    last = [mail for mail in rig.run() if mail.recipient == address("R6AAA")][-1]
    assert "отозван" in last.text
    assert "R6AAA.pdf" not in last.files


def test_an_edition_with_no_change_writes_to_no_entrant(rig):
    at_the_end_of_protests(rig)
    for edition in (1, 2):
        rig.decide("reopen")
        rig.decide("sign")
        sent = rig.run()
        assert (entrants_of(sent), kinds(sent).count("results")) == ([], 1)
        assert rig.folder.with_name(f"kuban-2019.edition-{edition}").is_dir()


@pytest.mark.parametrize(("more", "wanted"), [([], False), (["maybe", "да"], True)])
def test_init_asks_about_signing_off(tmp_path, more, wanted):
    ours, theirs = os.openpty()
    os.write(ours, "\n".join(["", "20.12.2097", "contest@example.org", "a@example.org", *more, ""]).encode())
    ran = subprocess.run([*ROBOT, "--home", tmp_path, "init"], stdin=theirs, stdout=theirs, timeout=60)
    os.close(theirs)
    os.close(ours)
    assert ran.returncode == 0
    assert Rulebook.of_home(tmp_path).get("kuban-2097").publishing.sign_off is wanted

import shlex

import pytest

from tests.editions.test_review_by_mail import enter_with_fast_clock
from tests.rig import DAY, JUDGE, TRIO, address, only

A = address("R6AAA")


@pytest.fixture
def digest(rig):
    rig.deliver(A, ("first.cbr", rig.log("R6AAA", TRIO["R6AAA"][:1], NAME="Образцов")[1]))
    rig.enter()
    return only(rig.run(rig.now + DAY), "digest")


def ask(rig, mail, what, *answers, **options):
    rig.click(mail.links(what)[0], *answers, **options)
    return only(rig.run())


def test_any_version_of_a_log_comes_as_it_came(rig, digest):
    assert ask(rig, digest, "log", "r6aaa").files == {"2-R6AAA.cbr": rig.log("R6AAA")[1].encode()}
    found = ask(rig, digest, "log", "№ 1, R6BBB")
    assert list(found.files) == ["1-first.cbr", "3-R6BBB.cbr"]
    assert "Квитанция № 2: R6AAA" in found.text
    assert "«R6XXX»" in ask(rig, digest, "log", "R6XXX").text
    assert rig.rows("decisions") == []


def test_a_provisional_ubn_and_standings_go_to_the_judge_alone(rig, digest):
    found = ask(rig, digest, "ubn", "R6CCC", headers="Reply-To: other@example.org\r\n")
    assert found.recipient == JUDGE
    ubn = found.files["R6CCC.txt"].decode("utf-8-sig")
    assert ubn.startswith("Черновой расчёт")
    assert "020" in ubn
    assert b"R6AAA,SOAB-MIX,scored,1,2,2,8" in ask(rig, digest, "standings").files["results.csv"]
    assert not (rig.folder / "results.csv").exists()


def test_both_a_judges_address_and_the_token_are_needed(rig, digest):
    assert ask(rig, digest, "log", "R6BBB", sender=A).files == {}
    for token in ("0" * 32, digest.links("penalty")[0].body.split()[1]):
        rig.deliver(JUDGE, text=f"#robot {token} standings")
        assert only(rig.run()).text.startswith("Решение не записано")
    rig.deliver(JUDGE, text=f"#robot {digest.links('log')[0].body.split()[1]} release")
    assert "Код в первой строке" in only(rig.run()).text


def test_after_the_final_results_the_published_files_are_sent(rig, digest):
    rig.close()
    rig.run(rig.now + 4 * DAY)
    assert ask(rig, digest, "ubn", "R6CCC").files["R6CCC.txt"] == (rig.folder / "ubn" / "R6CCC.txt").read_bytes()
    assert "Окончательные результаты" in ask(rig, digest, "standings").text


def test_by_command(rig, digest, tmp_path):
    assert rig.cli("get", "log", "R6BBB").out == rig.log("R6BBB")[1]
    assert "--out" in rig.cli("get", "ubn", "R6AAA,", "R6BBB").err
    assert rig.cli("get", "ubn", "R6AAA", "R6BBB", "--out", tmp_path / "got").status == 0
    assert sorted(path.name for path in (tmp_path / "got").iterdir()) == ["R6AAA.txt", "R6BBB.txt"]
    assert "SOAB-MIX 1 R6AAA scored 2 2 8" in " ".join(rig.cli("get", "standings").out.split())


def test_the_review_prints_a_command_that_accepts_its_item(rig):
    call = enter_with_fast_clock(rig)
    rig.run()
    (line,) = (line for line in rig.cli("review").out.splitlines() if "To accept" in line)
    assert call in rig.decide(*shlex.split(line.partition("contest-robot decide")[2])).out
    assert "To accept" not in rig.cli("review").out

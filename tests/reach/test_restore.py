import shutil

import pytest

from robot.wording import wording
from tests.editions.test_review_by_mail import enter_with_fast_clock
from tests.rig import DAY, HOUR, JUDGE, TRIO, address, only
from tests.service.test_closing import TABLE

A, B, C = map(address, TRIO)
RULES = '[cup]\nextends = "kuban-2019"\npublishing = { wait_for_judge = true, sign_off = true }\n'
RESTORED = "Робот восстановлен"


def back_up(rig, name="backup"):
    path = rig.home.parent / f"{name}.zip"
    assert rig.cli("backup", path, clock=False).status == 0
    return path


def restore(rig, backup):
    """Gives the mail of the first run."""
    shutil.rmtree(rig.home / "var")
    rig.restored = rig.cli("restore", backup, clock=False)
    assert rig.restored.status == 0, rig.restored.err
    return rig.run()


def report(mails):
    return only([mail for mail in mails if mail.text.startswith(RESTORED)]).text


def records(rig):
    (state,) = rig.rows("contests")
    return {
        "receipts": [(it.id, it.call, it.timely_decision) for it in rig.rows("submissions")],
        "letters": [(it.id, it.call, it.text, it.holds_results) for it in rig.rows("protests")],
        "decisions": [(it.id, it.kind, it.call, it.target, it.reason, it.undone) for it in rig.rows("decisions")],
        "stage": (bool(state.closed_at), bool(state.released_at), bool(state.final_at), state.edition),
        "results": rig.results(),
    }


def test_a_whole_contest_comes_out_the_same_from_any_backup(make_rig):
    rig = make_rig(contests=["cup"], rules=RULES)
    assert rig.cli("cases").status == 0
    backups = [back_up(rig, "empty")]
    rig.enter("R6AAA", "R6BBB")
    rig.deliver(C, (TABLE[0], TABLE[1].replace("R6BBB\t599 002", "R6BBB\t599 020")))
    rig.run()
    digest = only(rig.run(rig.now + DAY), "digest")
    rig.click(digest.links("penalty")[0], "R6AAA, R6BBB", "1")
    confirmation = only(rig.run(), to=JUDGE)
    rig.click(confirmation.links("undo")[1], "2")
    rig.click(digest.links("penalty")[0], "R6AAA", "2")  # spent
    rig.run()
    backups.append(back_up(rig, "open"))
    rig.close()
    rig.click(digest.links("admit")[0], "Форма соблюдена.")
    results = only(rig.run(rig.now + HOUR), "results")
    rig.click(results.links("release")[0])
    ubn = only(rig.run(rig.now + HOUR), "ubn", C)
    backups.append(back_up(rig, "released"))
    rig.now += DAY
    rig.reply(ubn, "В строке 6 описка при наборе.")
    case = only(rig.run(), "notice", JUDGE)
    rig.click(case.links("verdict")[0], "6", "зачесть")
    rig.run(rig.now + HOUR)
    rig.click(case.links("answer")[0], "Протест удовлетворён.")
    rig.run(rig.now + HOUR)
    rig.click(next(link for mail in rig.run(rig.now + 3 * DAY) for link in mail.links("sign")))
    final = only(rig.run(rig.now + HOUR), "results")
    rig.now += HOUR
    rig.reply(ubn, "Не согласен с местом.")
    rig.click(final.links("standings")[0])
    rig.run()
    rig.now += HOUR
    rig.click(final.links("reopen")[0])
    rig.run()
    undisturbed = records(rig)
    assert undisturbed["stage"] == (True, True, False, 2)
    assert [letter[-1] for letter in undisturbed["letters"]] == [True, False]
    assert len(undisturbed["decisions"]) == 9

    for backup in backups:
        sent = restore(rig, backup)
        assert records(rig) == undisturbed, backup.name
        assert [it.kind for it in sent if it.recipient != JUDGE and it.kind != "notice"] == [], backup.name
        assert len([it for it in sent if it.recipient == C]) <= 2  # the final results, and the last reply


@pytest.fixture
def backup(rig):
    rig.run()
    return back_up(rig)


def test_an_admitted_log_stays_admitted_and_its_link_spent(rig, backup):
    rig.deliver(C, TABLE)
    digest = only(rig.run(rig.now + DAY), "digest")
    rig.click(digest.links("admit")[-1], "R6CCC")
    rig.run()
    sent = restore(rig, backup)
    assert [mail.kind for mail in sent if mail.recipient == C] == ["notice"]
    assert "decisions made with `decide`" in rig.restored.out
    assert "format 1" not in rig.restored.out
    for link in (digest.links("admit")[-1], digest.links("reject")[0]):
        rig.click(link, "R6CCC")
        assert "уже использована" in only(rig.run()).text
    assert [it.kind for it in rig.rows("decisions")] == ["admit"]


def test_a_link_finds_its_log_under_a_new_number_and_a_typed_number_is_refused(rig, backup, tmp_path):
    (tmp_path / "log.cbr").write_text(rig.log("R6AAA")[1], encoding="utf-8")
    rig.cli("ingest", tmp_path / "log.cbr", "--sender", A)
    rig.deliver(C, TABLE)
    rig.enter("R6BBB")
    digest = only(rig.run(rig.now + DAY), "digest")
    rig.click(digest.links("admit")[0])
    rig.click(digest.links("reject")[-1], "2")
    rig.run()
    assert [(it.call, it.target) for it in rig.rows("decisions")] == [("R6CCC", 2)] * 2
    told = report(restore(rig, backup))
    assert [(it.kind, it.call, it.target) for it in rig.rows("decisions")] == [("admit", "R6CCC", 1)]
    assert "№ 2 теперь может означать другое" in told
    assert "какого-то может не хватать" in told


def test_undo_never_hits_another_decision_and_the_final_results_wait(rig, backup):
    rig.enter()
    digest = only(rig.run(rig.now + DAY), "digest")
    rig.decide("penalty", "R6AAA", "1")
    rig.click(digest.links("disqualify")[0], "R6BBB")
    rig.click(digest.links("penalty")[0], "R6CCC", "1")
    first, second = (mail for mail in rig.run() if mail.recipient == JUDGE)
    rig.click(first.links("undo")[0])
    rig.click(second.links("undo")[1], "1")
    rig.close()
    rig.run(rig.now + 4 * DAY)
    rig.click(second.links("log")[0], "R6AAA")
    rig.click(only(rig.run(), to=JUDGE, kind="notice").links("standings")[0])
    told = report(restore(rig, backup))
    made = [(it.kind, it.call, it.undone) for it in rig.rows("decisions")]
    assert made == [("disqualify", "R6BBB", True), ("penalty", "R6CCC", False), ("undo", "R6BBB", False)]
    assert "Восстановлены не все решения" in told
    assert not rig.rows("contests")[0].final_at
    rig.run(rig.now + 2 * DAY + HOUR)
    assert rig.rows("contests")[0].final_at


def test_a_robot_that_was_dead_since_the_deadline_still_gives_time_to_protest(rig, backup):
    rig.enter()
    rig.run()
    rig.now = rig.contest.deadline + 10 * DAY
    rig.deliver(A, text="Когда будут результаты?")
    sent = restore(rig, backup)
    assert sorted(mail.recipient for mail in sent if mail.kind == "ubn") == [A, B, C]
    rig.run(rig.now + DAY)
    assert not rig.rows("contests")[0].final_at


def test_a_reply_to_a_lost_mail_belongs_to_the_same_call(rig, backup):
    rig.deliver(A, rig.log("R6AAA"), rig.log("R6BBB"))
    receipt = next(mail for mail in rig.run() if "R6AAA" in mail.headers["Subject"])
    rig.reply(receipt, "Прошу принять для контроля.")
    restore(rig, backup)
    assert [it.call for it in rig.rows("protests")] == ["R6AAA"]


def test_links_newer_than_a_backup_without_a_secret_are_reported(rig, backup, monkeypatch):
    rig.deliver(C, TABLE)
    shutil.rmtree(rig.home / "var")
    rig.cli("cases")
    with monkeypatch.context() as patch:
        patch.setattr("robot.service.upkeep.backup.plant_secret", lambda var: None)
        old = back_up(rig, "old")
    rig.click(only(rig.run(rig.now + DAY), "digest").links("admit")[0], "Форма соблюдена.")
    rig.run()
    assert "Форма соблюдена." in report(restore(rig, old))
    assert "format 1" in rig.restored.out


def test_a_token_works_in_one_spelling_only(rig):
    rig.enter()
    token = only(rig.run(rig.now + DAY), "digest").links("disqualify")[0].body.split()[1]
    for changed in (token.upper(), token[:-1], token + "a", token[:-1] + chr(ord(token[-1]) ^ 1)):
        rig.deliver(JUDGE, text=f"#robot {changed} disqualify\nПозывной: R6AAA")
    rig.run()
    assert rig.rows("decisions") == []


def test_mail_waits_for_every_mailbox_so_that_it_gets_its_old_numbers(make_rig):
    rig = make_rig(mailboxes=2)
    rig.run()
    backup = back_up(rig)
    rig.deliver(A, rig.log("R6AAA"), to=rig.mailboxes[1])
    rig.deliver(B, rig.log("R6BBB"))
    rig.run()
    assert rig.cli("restore", backup, "--force", clock=False).status == 0
    (rig.home / "wrong.txt").write_text("wrong")
    (rig.home / "wrong.txt").chmod(0o600)
    rig.configure(1, password_file="wrong.txt")
    rig.run(status=2)
    assert rig.rows("submissions") == []
    rig.configure(1, password_file="password.txt")
    rig.run()
    assert [it.call for it in rig.rows("submissions")] == ["R6AAA", "R6BBB"]


def test_a_repair_that_was_accepted_while_the_ubns_waited_comes_back(rig, backup):
    enter_with_fast_clock(rig)
    rig.click(only(rig.close(), "results").links("accept")[0])
    rig.run(rig.now + HOUR)
    undisturbed = records(rig)
    assert [it[1] for it in undisturbed["decisions"]] == ["accept"]
    restore(rig, backup)
    assert records(rig) == undisturbed


def disqualify_and_undo_by_number(rig, number, before=None):
    """Gives the confirmations. The link for the undo is older than the decision, so it proves nothing."""
    rig.enter()
    digest = only(rig.run(rig.now + DAY), "digest")
    if before:
        rig.decide(*before)
    rig.click(digest.links("disqualify")[0], "R6CCC")
    first = only(rig.run(rig.now + HOUR), to=JUDGE)
    rig.click(digest.links("undo")[-1], number)
    return first, only(rig.run(rig.now + HOUR), to=JUDGE)


@pytest.mark.parametrize("is_proven", [False, True])
def test_a_typed_number_is_carried_out_where_no_shift_shows(rig, backup, is_proven):
    _, confirmation = disqualify_and_undo_by_number(rig, "1")
    if is_proven:
        rig.click(confirmation.links("penalty")[0], "R6AAA", "1")
    rig.close()
    undisturbed = records(rig)
    sent = restore(rig, backup)
    assert records(rig) == undisturbed
    assert sorted(mail.recipient for mail in sent if mail.kind == "ubn") == [A, B, C]
    if is_proven:
        assert not any(mail.text.startswith(RESTORED) for mail in sent)
    else:
        assert "Выполнено без подтверждения номера" in report(sent)
        assert "могут не совпадать" not in report(sent)


@pytest.mark.parametrize("decides_again", [False, True])
def test_a_link_in_later_mail_shows_the_shift_and_entrants_wait(rig, backup, decides_again):
    first, _ = disqualify_and_undo_by_number(rig, "2", before=("penalty", "R6AAA", "1"))
    rig.click(first.links("penalty")[0], "R6BBB", "1")
    rig.close()
    sent = restore(rig, backup)
    assert [(it.kind, it.undone) for it in rig.rows("decisions")] == [("disqualify", False), ("penalty", False)]
    assert "не уйдут участникам" in report(sent)
    sent += rig.run(rig.now + DAY)
    assert [mail.kind for mail in sent if mail.recipient == C and mail.kind in ("ubn", "notice")] == []
    if decides_again:
        rig.decide("undo", "1")
    ubn = only(rig.run(rig.now + (HOUR if decides_again else DAY + HOUR)), "ubn", C)
    assert (wording("ru").say("ubn.disqualified") in ubn.text) != decides_again


def test_a_shift_that_shows_too_late_is_told_and_entrants_wait(rig, backup):
    _, confirmation = disqualify_and_undo_by_number(rig, "1", before=("penalty", "R6AAA", "1"))
    rig.click(confirmation.links("penalty")[0], "R6BBB", "1")
    rig.close()
    sent = restore(rig, backup)
    assert "Проверьте: " in report(sent)
    assert [mail for mail in sent if mail.kind == "ubn"] == []

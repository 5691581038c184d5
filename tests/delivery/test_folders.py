"""A log is found wherever it was filed."""

import pytest

from robot.demo.post import mail_from
from robot.mail.servers.imap import Inbox
from tests.mail.samples import aimed_at
from tests.mail.scripted_imap import ScriptedImap
from tests.rig import DAY, HOUR, JUDGE, TRIO, address, kinds, only
from tests.servers import FlakyProxy, require_dovecot

A, B, C = map(address, TRIO)
ALL_MAIL = "[Gmail]/Вся почта"


def test_every_folder_is_read_but_sent_drafts_and_trash(rig):
    require_dovecot(rig.imap, "special-use flags")
    read = ["Archive", "Кубок/2019/Отчёты", 'R&D "logs" 100%', "007", ALL_MAIL]
    unread = ["Lähetetyt", "Черновики", "Trash/Old", "INBOX/Кошик", "Gesendet", "[Gmail]/Помеченные"]
    calls = {folder: f"R6A{letter}A" for folder, letter in zip([*read, *unread], "ABCDEFGHIJK", strict=True)}
    for folder, call in calls.items():
        rig.deliver(address(call), rig.log(call), folder=folder)
    assert [mail.recipient for mail in rig.run()] == [address(calls[folder]) for folder in read]
    reading, not_reading = (line for line in rig.cli("doctor").out.splitlines() if " folders: " in line)
    assert [folder for folder in calls if folder in reading] == read
    assert [folder for folder in calls if folder in not_reading] == unread


def test_copies_and_outgoing_mail_are_not_downloaded(rig):
    at, filler = rig.now, "73! " * 100_000
    raw = rig.deliver(A, rig.log("R6AAA"), text=filler)
    for folder in (ALL_MAIL, "Logs"):
        rig.imap.deliver(rig.mailbox, raw, at, folder)
    name, text = rig.log("R6BBB")
    forwarded = mail_from(rig.mailbox, JUDGE, at, [(name, text.encode())], filler)
    rig.imap.deliver(rig.mailbox, forwarded, at, ALL_MAIL)
    with FlakyProxy(rig.settings[0]["imap"]) as proxy:
        rig.configure(imap=proxy.url)
        assert only(rig.run()).recipient == A
        assert proxy.bytes_passed < 1.5 * len(raw)
        rig.imap.deliver(rig.mailbox, rig.smtp.received[0].raw, rig.now, ALL_MAIL)
        assert rig.run() == []
    assert len(rig.rows("messages")) == 1


def test_mails_of_one_second_and_size_and_a_log_sent_to_oneself_are_all_taken(rig):
    at = rig.now
    for call, folder in (("R6AAA", "INBOX"), ("R6BBB", "Archive")):
        rig.deliver(address(call), rig.log(call), at=at, folder=folder)
    rig.deliver(rig.mailbox, rig.log("R6CCC"), folder="Archive")
    rig.run()
    assert [row.call for row in rig.rows("submissions")] == list(TRIO)


@pytest.fixture
def scripted(rig, certificates):
    with ScriptedImap(certificates) as server:
        rig.configure(imap=server.url)
        yield server


def list_folders(server, *names):
    server.script("^LIST", "".join(f'* LIST () "/" {name}\r\n' for name in ("INBOX", *names)) + "TAG OK done")


def test_odd_names_are_opened_as_given_and_others_folders_are_left(rig, scripted):
    odd = ['"R&D"', '"Отчёты"', '"&Jjo"', r'"a\\b"', '"2019"']
    list_folders(scripted, *odd, '"Shared/boss"')
    scripted.script("^CAPABILITY", "* CAPABILITY IMAP4rev1 NAMESPACE\r\nTAG OK done")
    scripted.script("^NAMESPACE", '* NAMESPACE (("" "/")) (("Shared/" "/")) NIL\r\nTAG OK done')
    with Inbox(aimed_at(rig.imap.account(rig.mailbox, rig.smtp.url), scripted.url)) as inbox:
        for folder in inbox.folders():
            inbox.select(folder)
    opened = {command.removeprefix("EXAMINE ") for command in scripted.commands if command.startswith("EXAMINE")}
    assert opened == {'"INBOX"', *odd}


@pytest.mark.parametrize("reply", ["TAG NO [SERVERBUG] Internal error", None])
def test_an_unreadable_folder_is_reported_and_holds_closing_up_for_48_hours(rig, scripted, reply):
    list_folders(scripted, "Broken", "Later")
    scripted.script('^EXAMINE "Broken"', reply)
    rig.run(rig.contest.deadline + HOUR, status=1)
    assert 'EXAMINE "Later"' in scripted.commands
    assert "The folder Broken cannot be read" in only(rig.run(rig.now + HOUR, status=1), "notice", JUDGE).text
    assert "Broken" in rig.cli("status").out
    doctor = rig.cli("doctor").out
    assert ("FAULT folders: Broken" in doctor, "reading INBOX, Later" in doctor) == (True, True)
    assert "results" not in kinds(rig.run(rig.now + DAY, status=1))
    assert "results" in kinds(rig.run(rig.now + DAY, status=1))


def test_an_unreadable_inbox_holds_closing_up_for_good(rig, scripted):
    list_folders(scripted, "Archive")
    scripted.script('^EXAMINE "INBOX"', "TAG NO [SERVERBUG] Internal error")
    for days in (1, 2, 9):
        assert "results" not in kinds(rig.run(rig.contest.deadline + days * DAY, status=1))

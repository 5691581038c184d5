"""The contest's address is a group or list, of which the robot's mailbox is a member."""

import pytest

from tests.rig import DAY, TRIO, address, kinds, only

A, GROUP = address("R6AAA"), "logs@club.example.org"
LIST = (
    f"Return-Path: <logs+bounces@club.example.org>\r\nPrecedence: list\r\nList-ID: <logs.club.example.org>\r\n"
    f"List-Post: <https://example.org/post>, <mailto:{GROUP}>\r\nList-Unsubscribe: <mailto:leave@club.example.org>\r\n"
)


@pytest.mark.parametrize(
    ("sender", "headers"),
    [
        (A, f"{LIST}Reply-To: {GROUP}\r\n"),
        (A, "List-Id: Logs <logs.club.example.org>\r\n"),
        (GROUP, f"{LIST}X-Original-From: Ivan <{A}>\r\nReply-To: {GROUP}\r\n"),
        (GROUP, f"{LIST}Reply-To: Ivan <{A}>\r\n"),
    ],
)
def test_the_receipt_and_the_ubn_go_to_the_author(rig, sender, headers):
    rig.deliver(sender, rig.log("R6AAA"), headers=headers)
    assert only(rig.run(), "accepted").recipient == A
    assert only(rig.close(), "ubn").recipient == A


@pytest.mark.parametrize(
    ("sender", "headers"),
    [
        (GROUP, f"{LIST}Reply-To: {GROUP}\r\n"),
        ("logs-bounces@club.example.org", LIST),
        (A, f"{LIST}Auto-Submitted: auto-replied\r\n"),
        (A, "List-Id: <news.example.org>\r\nPrecedence: bulk\r\n"),
    ],
)
def test_lists_and_machines_get_no_answer_but_the_log_is_taken(rig, sender, headers):
    rig.configure(groups=[GROUP])
    rig.deliver(sender, rig.log("R6AAA"), headers=headers)
    assert rig.run() == []
    assert len(rig.rows("submissions")) == 1
    assert GROUP not in [mail.recipient for mail in rig.close()]


def test_the_robots_own_mail_that_comes_back_through_the_list_ends_there(rig):
    rig.configure(groups=[GROUP])
    rig.deliver(A, text="Как отправить отчёт?", headers=LIST)
    assert only(rig.run(), "notice").recipient == A
    rig.imap.deliver(rig.mailbox, LIST.encode() + rig.smtp.received[0].raw, rig.now)
    assert rig.run() == []


def test_talk_on_another_list_is_shown_to_the_judges_and_not_answered(rig):
    rig.deliver(A, text="Продам трансивер", headers=LIST)
    assert "Продам трансивер" in only(rig.run(rig.now + DAY)).text


@pytest.mark.parametrize(("groups", "decision"), [([GROUP], "accepted"), ([], "held")])
def test_only_a_named_group_is_believed_about_who_resends_a_log(rig, groups, decision):
    rig.configure(groups=groups)
    rig.enter("R6AAA")
    rig.run()
    rig.deliver(GROUP, rig.log("R6AAA", TRIO["R6AAA"][:1]), headers=f"{LIST}X-Original-From: {A}\r\n")
    assert kinds(rig.run()) == [decision]

import pytest

from robot.decisions.lists import items_in, list_in_form
from robot.decisions.orders import OrderError
from tests.rig import DAY, JUDGE, TRIO, address, only

A, B, C = map(address, TRIO)


@pytest.mark.parametrize(
    ("typed", "listing", "items"),
    [
        ("R6AAA, R6BBB", "names", ["R6AAA", "R6BBB"]),
        ("R6AAA R6BBB/P и r6aaa", "names", ["r6aaa", "R6BBB/P"]),
        ("№ 12, №15; 20 – 22", "names", ["12", "15", "20", "21", "22"]),
        ("r6aaa та R6BBB, будь ласка", "names", ["r6aaa", "R6BBB"]),
        ("9 и 10, пожалуйста", "lines", ["9", "10"]),
        ("UA3-170-101", "names", ["UA3-170-101"]),
        ("строки 12, 15, 20-21", "lines", ["12", "15", "20", "21"]),
        ("144:12, 15, 432:7", "lines", ["144:12", "144:15", "432:7"]),
        ("80, 10-15, 12", "spans", ["№10-15", "№80"]),
        ("80m, 12-30", "spans", ["80m, 12-30"]),
        ("с 12 по 30", "spans", ["с 12 по 30"]),
    ],
)
def test_lists_as_judges_type_them(typed, listing, items):
    assert items_in(typed, listing) == items


@pytest.mark.parametrize(("typed", "said"), [("1-999999999", "too long"), ("25-20", "25-20"), ("5, шесть", "шесть")])
def test_a_list_that_cannot_be_meant(typed, said):
    with pytest.raises(OrderError, match=said):
        items_in(typed, "lines")


def test_a_wrapped_list_is_read_whole_and_a_signature_is_not():
    assert items_in(list_in_form(" R6AAA,\nR6BBB\nR6CCC\n\nС уважением, R6ZZZ"), "names") == list(TRIO)
    assert list_in_form(" R6AAA\n\nR6ZZZ\n") == list_in_form(" R6AAA\n73\n") == "R6AAA"


@pytest.fixture
def digest(rig):
    rig.enter()
    return only(rig.run(rig.now + DAY), "digest")


def test_one_link_decides_for_a_list_and_one_link_undoes_it(rig, digest):
    rig.click(digest.links("penalty")[0], "R6AAA, R6BBB", "1", "Опоздание.")
    sent = rig.run()
    assert sorted(mail.recipient for mail in sent) == [JUDGE, A, B]
    assert "R6BBB" not in only(sent, to=A).text
    assert "Решения № 1-2 записаны" in only(sent, to=JUDGE).text
    rig.click(only(sent, to=JUDGE).links("undo")[0])
    assert sorted(mail.recipient for mail in rig.run()) == [JUDGE, A, B]
    assert [it.undone for it in rig.rows("decisions", kind="penalty")] == [True, True]


def test_a_bad_item_is_named_and_nothing_is_done(rig, digest):
    rig.click(digest.links("disqualify")[0], "R6AAA, R6XXX, R6BBB")
    assert "Из-за пункта «R6XXX» ничего из списка не выполнено. Среди принятых" in only(rig.run()).text
    assert rig.rows("decisions") == []
    rig.click(digest.links("disqualify")[0], "R6AAA,\nR6BBB")
    rig.run()
    assert [it.call for it in rig.rows("decisions")] == ["R6AAA", "R6BBB"]


def test_several_lines_make_one_notice(rig, digest):
    rig.click(digest.links("verdict")[0], "R6CCC", "9-10", "Зачесть")
    notice = only(rig.run(), to=C).text
    assert "строка 9 в отчёте R6CCC: связь засчитана" in notice
    assert "строка 10 в отчёте R6CCC" in notice


def test_lists_by_command(rig, digest):
    assert rig.decide("checklog", "R6AAA,", "1,", "2-3").out.count("Decision") == 3
    assert rig.decide("undo", "1-3").out.count("Decision") == 3
    assert rig.decide("shift", "R6AAA", "+1min", "9, 9-10").out.count("Decision") == 1
    assert "either calls or lines" in rig.cli("decide", "verdict", "R6AAA,R6BBB", "9,10", "ok").err
    assert "because of “11”" in rig.cli("decide", "verdict", "R6AAA", "9-11", "ok").err
    assert len(rig.rows("decisions")) == 7


def test_undoing_a_corrected_call_tells_the_entrant_that_the_log_counts(rig, digest):
    rig.decide("set", "R6AAA", "call", "R6AAB")
    stands = only(rig.run(), to=A).text.split("\n\n")[-2]
    rig.decide("undo", "1")
    notice = only(rig.run(), to=A)
    assert "№ 1" in stands
    assert stands in notice.text
    assert notice.headers["Subject"].startswith("R6AAA")


def test_a_fault_in_the_rest_of_the_order_is_not_blamed_on_an_item(rig, digest):
    refusal = rig.cli("decide", "verdict", "R6AAA", "9,10", "perhaps").err
    assert "“perhaps” is not understood" in refusal
    assert "because of" not in refusal
    assert rig.decide("penalty", "R6AAA, please", "1, please").out.count("Decision") == 1

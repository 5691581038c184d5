from tests.rig import DAY, address, only


def test_a_long_digest_counts_the_rest_and_attaches_it(rig):
    calls = [f"R6A{first}{second}" for first in "ABCDE" for second in "ABCDEFGHIJ"]
    rig.enter(*calls)
    for call in calls[:15]:
        rig.deliver("other-" + address(call), rig.log(call))
    letter = "Прошу проверить мою категорию. " * 100
    rig.deliver("asking@example.org", text=letter)
    digest = only(rig.run(rig.now + DAY), "digest")
    whole = digest.files["full-lists.txt"].decode("utf-8-sig")
    assert "Ждут вашего решения: 15" in digest.text
    assert "63, 64, 65" in digest.text
    assert "и ещё 10" in digest.text
    assert letter.strip() in digest.text
    assert all(call in whole for call in calls)
    assert "№ 65: R6ABE" in whole
    assert "mailto:" not in whole


def test_a_log_with_wrong_times_comes_with_a_link_to_shift_them(rig):
    rig.deliver(
        address("R6AAA"),
        rig.log("R6AAA", [f"3520 CW 230{n} 599 00{n} R6BB{c} 599 001" for n, c in enumerate("ABC", 1)]),
    )
    digest = only(rig.run(rig.now + DAY), "digest")
    assert "а затем сдвиньте время" in digest.text
    assert any("R6AAA" in link.subject for link in digest.links("shift"))

"""Files that bear a wrong call or band, or hold a part of a log: no station and no band is lost."""

import csv

import pytest

from tests.builders import edi
from tests.repairs.scene import CALL, log, qsos
from tests.repairs.test_folder import SHIFT, Folders
from tests.rig import address, command, only

PARTNERS = ("R6BBB", "R6CCC", "R6DDD")


@pytest.fixture
def folders(tmp_path):
    return Folders(tmp_path)


def add(folders, name, text):
    (folders.logs / name).write_text(text, encoding="utf-8")


def raised(folders):
    with (folders.out / "review.csv").open(encoding="utf-8") as file:
        return [(row["call"], row["code"]) for row in csv.DictReader(file)]


def strangers_qsos(count):
    return [f"3520 CW 16{n:02} 599 {n + 1:03} R6XA{'ABCDEFGH'[n]} 599 007" for n in range(count)]


def test_a_log_in_two_parts_is_judged_whole(folders):
    folders.send(log(qsos()[:3]))
    add(folders, "rest.cbr", log(qsos()[3:]))
    folders.judge("--publish")
    assert (folders.counted, raised(folders)) == (6, [(CALL, "files")])
    export = (folders.out / "export").rename(folders.out.parent / "export")
    folders.judge(logs=export)
    assert folders.counted == 6


def test_a_part_under_a_mistyped_call_is_joined_by_setting_the_call(folders):
    folders.send(log(qsos()[:3]))
    add(folders, "rest.cbr", log(qsos()[3:], "R6AAB"))
    folders.judge()
    assert (folders.counted, raised(folders)) == (3, [("R6AAB", "own-call")])
    folders.accept()
    folders.judge()
    assert (folders.counted, raised(folders)) == (6, [])


def test_a_longer_log_over_a_friends_call_drops_neither_station(folders):
    folders.send(log())
    add(folders, "R6ZZZ.cbr", log(strangers_qsos(8)))
    folders.judge("--publish")
    assert (folders.counted, raised(folders)) == (6, [("R6ZZZ", "files")])
    export = (folders.out / "export").rename(folders.out.parent / "export")
    folders.judge(logs=export)
    assert folders.counted == 6
    assert "R6ZZZ" in (folders.out / "results.csv").read_text(encoding="utf-8")


def test_the_partners_tell_whose_a_file_is(folders):
    folders.send(log(call="R6ZZZ"))
    add(folders, "theirs.cbr", log(strangers_qsos(8), "R6ZZZ"))
    folders.judge()
    assert (folders.counted, raised(folders)) == (6, [(CALL, "files")])


def test_a_nameless_rival_is_raised_and_the_confirmed_log_stays(folders):
    folders.send(log())
    add(folders, "spare.cbr", log(strangers_qsos(8)))
    folders.judge()
    assert (folders.counted, raised(folders)) == (6, [(CALL, "files")])


def test_an_older_version_is_not_raised(folders):
    folders.send(log())
    add(folders, "old.cbr", log(qsos(late=1)[:5]))
    folders.judge()
    assert (folders.counted, raised(folders)) == (6, [])


def test_swapped_calls_are_put_back_without_the_numbers(folders):
    rows = [row.split(" ") for row in log().split("\r\n")]
    for words in (it for it in rows if it[0] == "QSO:"):
        words[5], words[8] = words[8], words[5]
    folders.send("\n".join(map(" ".join, rows)))
    folders.judge()
    assert raised(folders) == [(CALL, "calls-swapped")]
    folders.accept()
    folders.judge()
    assert folders.counted == 6


def test_a_list_of_lines(folders):
    folders.send(log(qsos(only=(1, 3, 4), late=20)))
    add(folders, "decisions.toml", f'{SHIFT}lines = "10, 12–13"\n')
    folders.judge()
    assert folders.counted == 6


@pytest.mark.parametrize(
    ("text", "english", "russian"),
    [
        (SHIFT + SHIFT.replace("на 20 минут назад", "-20 min"), "it repeats", "Это решение уже есть"),
        (SHIFT + "lines = 9-14\n", 'Write: lines = "9-14"', 'Напишите: lines = "9-14"'),
        (SHIFT.replace('"на 20 минут назад"', "-5 min"), 'time = "-5 min"', "прямых кавычках"),
        ("Решения судей. Уберите знак\n" + SHIFT, "put ## back", "верните знаки ##"),
        (SHIFT.replace("на 20 минут назад", "скоро"), "is no shift of time", "Судейство не проводилось"),
    ],
)
def test_a_mistake_is_explained_in_the_contests_language_too(folders, text, english, russian):
    add(folders, "decisions.toml", text)
    ran = command("judge", "--contest", "kuban-2019", "--logs", folders.logs, "--out", folders.out)
    assert ran.status
    assert english in ran.err
    assert russian in ran.err


def minute(band, n):
    return 2200 + 10 * n + 5 * (band == 432)


def band_file(band, call=CALL, stated=None):
    records = [f"{minute(band, n)} {it} {n + 1:03} {band} KN95MA" for n, it in enumerate(PARTNERS)]
    return f"{CALL}_{band}.edi", edi(call, "LN05IK", stated or band, records)


@pytest.fixture
def vhf(make_rig):
    rig = make_rig(("south-russia-2016",))
    for n, call in enumerate(PARTNERS):
        records = {band: [f"{minute(band, n)} {CALL} {band} {n + 1:03} LN05IK"] for band in (144, 432)}
        rig.deliver(address(call), *((f"{it}.edi", edi(call, "KN95MA", it, records[it])) for it in records))
    rig.run()
    return rig


def sent(rig, *files):
    rig.deliver(address(CALL), *files)
    return [mail for mail in rig.run() if mail.kind in ("accepted", "rejected")]


def lines_and_confirmed(rig):
    rig.close()
    return rig.results()[CALL].split(",")[-3:-1]


def test_by_mail_a_band_under_a_mistyped_call_is_warned_of_and_joined(vhf):
    receipts = sent(vhf, band_file(144), band_file(432, "R6AAB"))
    assert ["две разные станции" in " ".join(it.text.split()) for it in receipts] == [True, True]
    vhf.decide("set", "R6AAB", "call", CALL)
    assert lines_and_confirmed(vhf) == ["6", "6"]
    assert "R6AAB" not in vhf.results()


def test_by_mail_two_files_for_one_band_are_kept_until_the_band_is_set(vhf):
    assert "PBand=432" in only(sent(vhf, band_file(144), band_file(432, stated=144))).text
    vhf.decide("set", CALL, "band", "432", f"{CALL}_432.edi")
    assert lines_and_confirmed(vhf) == ["6", "6"]


def test_by_mail_the_mended_file_takes_the_place_of_the_one_with_the_wrong_band(vhf):
    sent(vhf, band_file(144), band_file(432, stated=144))
    sent(vhf, band_file(432))
    assert lines_and_confirmed(vhf) == ["6", "6"]


def test_by_mail_a_file_named_for_another_band_displaces_nothing(vhf):
    sent(vhf, band_file(144))
    assert only(sent(vhf, band_file(432, stated=144))).kind == "rejected"
    assert lines_and_confirmed(vhf) == ["3", "3"]


def test_by_mail_two_parts_under_one_call_are_warned_of(rig):
    receipts = sent(rig, ("R6AAA.cbr", log(qsos()[:3])), ("R6AAA (1).cbr", log(qsos()[3:])))
    assert ["одним файлом" in " ".join(it.text.split()) for it in receipts] == [True, True]

import csv

from tests.builders import cabrillo, contest, edi
from tests.rig import command

KUBAN = contest("kuban-2019")


def judge(folder, contest_id, files):
    """The file of each judged line of R6AAA, and what the judges are told."""
    for name, text in files.items():
        (folder / "logs" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "logs" / name).write_text(text, encoding="utf-8")
    ran = command("judge", "--contest", contest_id, "--logs", folder / "logs", "--out", folder / "out")
    assert ran.status == 0
    rows = csv.DictReader((folder / "out" / "qsos.csv").read_text(encoding="utf-8").splitlines())
    return [row["file"] for row in rows if row["call"] == "R6AAA"], ran.err


def kuban_log(count, khz=3520, call="R6AAA", **headers):
    return cabrillo(KUBAN, call, [f"{khz} CW 161{n} 599 00{n + 1} R6BBB 599 001" for n in range(count)], **headers)


def band_log(band, count):
    return edi("R6AAA", "LN05IK", band, [f"220{n} R6BBB 00{n + 1} 001 KN95MA" for n in range(count)])


def test_only_qsos_inside_the_contest_decide_and_each_spare_is_named(tmp_path):
    files = {
        "2018/R6AAA.cbr": kuban_log(5).replace("2019-12-20", "2018-12-21"),
        "forty.cbr": kuban_log(4, khz=7020),
        "draft.cbr": kuban_log(1),
        "R6AAA.cbr": kuban_log(2),
    }
    judged, told = judge(tmp_path, "kuban-2019", files)
    assert judged == ["R6AAA.cbr"] * 2
    assert told.count("Not judged") == 3
    assert all(name in told for name in ("2018/R6AAA.cbr", "forty.cbr", "draft.cbr"))


def test_each_band_has_its_own_best_file(tmp_path):
    files = {
        "a144.edi": band_log(144, 3),
        "a432.edi": band_log(432, 1),
        "b144.edi": band_log(144, 1),
        "b432.edi": band_log(432, 2),
        "c432.edi": band_log(432, 5).replace("160701", "150703"),
    }
    judged, told = judge(tmp_path, "south-russia-2016", files)
    assert judged == ["a144.edi"] * 3 + ["b432.edi"] * 2
    assert told.count("Not judged") == 3


def test_cabrillo_files_for_different_bands_both_count(tmp_path):
    judged, told = judge(tmp_path, "kuban-2019", {"80.cbr": kuban_log(2), "160.cbr": kuban_log(1, khz=1820)})
    assert (judged, "Not judged" in told) == (["160.cbr", "80.cbr", "80.cbr"], False)


def test_the_judges_are_told_of_joined_codes(tmp_path):
    files = {
        "R6AAA.cbr": kuban_log(1, LOCATION="KR01", CLUB="г. Примерск"),
        "R6BBB.cbr": kuban_log(1, call="R6BBB", LOCATION="KR02", CLUB="Примерск"),
    }
    assert "KR01, KR02 are taken for one team, as all are named Примерск" in judge(tmp_path, "kuban-2019", files)[1]


def test_last_years_file_does_not_fill_a_band_that_this_year_lacks(tmp_path):
    files = {"new.edi": band_log(144, 2), "old.edi": band_log(432, 5).replace("160701", "150703")}
    judged, told = judge(tmp_path, "south-russia-2016", files)
    assert judged == ["new.edi"] * 2
    assert "old.edi: Not judged" in told

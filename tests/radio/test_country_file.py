from tests.builders import cabrillo, contest
from tests.radio.test_zones import SMALL
from tests.rig import TRIO, command


def test_an_export_carries_a_cty_dat_and_judges_the_same(tmp_path):
    rules = '[own]\nextends = "kuban-2019"\ncountry_file = "new.dat"\nhome_countries = ["European Russia"]\n'
    (tmp_path / "contests.toml").write_text(rules)
    (tmp_path / "new.dat").write_text(SMALL)
    (tmp_path / "logs").mkdir()
    for call, qsos in TRIO.items():
        (tmp_path / "logs" / f"{call}.cbr").write_text(cabrillo(contest("kuban-2019"), call, qsos), encoding="utf-8")
    judge = ("--home", tmp_path, "judge", "--contest", "own")
    assert command(*judge, "--logs", tmp_path / "logs", "--out", tmp_path / "first", "--publish").status == 0
    (tmp_path / "new.dat").unlink()
    (table,) = (tmp_path / "first").rglob("cty.dat")
    assert command(*judge, "--logs", table.parent, "--out", tmp_path / "second").status == 0
    assert (tmp_path / "second/results.csv").read_bytes() == (tmp_path / "first/results.csv").read_bytes()

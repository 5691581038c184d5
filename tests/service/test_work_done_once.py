from collections import Counter

from robot.reports.ubn import UbnMaker
from robot.service.register.versions import History
from tests.rig import TRIO


def count_calls(monkeypatch, owner, method, key):
    counted, original = Counter(), getattr(owner, method)

    def counting(*arguments):
        counted[key(*arguments[1:])] += 1
        return original(*arguments)

    monkeypatch.setattr(owner, method, counting)
    return counted


def test_closing_builds_each_ubn_once(rig, monkeypatch):
    rig.enter()
    built = count_calls(monkeypatch, UbnMaker, "_build", lambda sheet, words: sheet.call)
    rig.close()
    assert built == dict.fromkeys(TRIO, 1)


def test_a_log_fetches_its_stations_history_once(rig, monkeypatch):
    rig.enter("R6AAA")
    fetched = count_calls(monkeypatch, History, "__init__", lambda store, contest, station: station)
    rig.run()
    assert fetched["R6AAA"] == 1

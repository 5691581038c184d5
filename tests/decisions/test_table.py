import re
import sys

import pytest

from robot.decisions import kinds, table
from robot.decisions.kinds.checklog import Checklog
from robot.decisions.kinds.verdict import Verdict
from robot.resources import SHIPPED
from tests.rig import DAY, JUDGE, only


@pytest.fixture
def new_kind(tmp_path, monkeypatch):
    """The file that CONTRIBUTING.md shows, as if it lay among the others."""
    (source,) = re.findall(r"```python\n(.*?)```", (SHIPPED / "CONTRIBUTING.md").read_text(encoding="utf-8"), re.DOTALL)
    (tmp_path / "fine.py").write_text(source, encoding="utf-8")
    monkeypatch.setattr(kinds, "__path__", [*kinds.__path__, str(tmp_path)])
    monkeypatch.setitem(table.KINDS, "fine", table.find_kinds()["fine"])
    yield
    del sys.modules["robot.decisions.kinds.fine"]


def test_one_file_gives_a_new_kind_its_command_link_effect_and_undo(rig, new_kind):
    rig.enter()
    rig.click(only(rig.run(rig.now + DAY), "digest").links("fine")[0], "r6aaa", "3")
    assert "fine: R6AAA 3" in only(rig.run(), "notice", JUDGE).text
    rig.decide("fine", "R6BBB", "1")
    rig.close()
    assert [rig.results()[call][-1] for call in ("R6AAA", "R6BBB")] == ["5", "3"]
    rig.decide("undo", "1")
    rig.run()
    assert rig.results()["R6AAA"][-1] == "8"


def test_named_fields_lie_in_the_columns_of_database_1_and_others_in_details():
    overruled = table.as_columns(Verdict("R6AAA", line=25, verdict="ok", written="QSO: …", band="2m"))
    assert [overruled[it] for it in ("target", "value", "text", "bands", "details")] == [25, "ok", "QSO: …", "2m", ""]
    assert table.as_columns(Checklog("R6AAA", named_by=7))["details"] == '{"named_by":7}'

import re
import shlex
from datetime import datetime

from tests.rig import command
from tests.web.scenes import Desk
from tests.web.visiting import text_of


def test_the_demo_tells_how_to_open_its_desk(tmp_path, open_pages):
    ran = command("--home", tmp_path, "demo", "--out", tmp_path / "my demo")
    midway, final = (shlex.split(line) for line in re.findall(r"--home .* web.*", ran.out))

    pages = open_pages(tmp_path / midway[1], datetime.fromisoformat(midway[-1]))
    waiting = Desk(pages.judge(), "/desk/contest/kuban-2019/").read()
    assert "Held logs: 1" in waiting
    assert "7 min" in waiting

    assert "Окончательные результаты" in text_of(
        open_pages(tmp_path / final[1]).guest().get("/contests/kuban-2019/results/")
    )

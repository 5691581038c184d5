"""docs/api.md is true: its example prints what it says, and what it names is where it says."""

import re
import subprocess
import sys
from importlib import import_module

from robot.resources import SHIPPED

PAGE = (SHIPPED / "docs" / "api.md").read_text(encoding="utf-8")


def test_the_example_prints_what_the_page_says():
    ((example, printed),) = re.findall(r"```python\n(.*?)```.*?```text\n(.*?)```", PAGE, re.DOTALL)
    ran = subprocess.run([sys.executable, "-c", example], cwd=SHIPPED, capture_output=True, encoding="utf-8")
    assert (ran.stdout, ran.stderr) == (printed, "")


def test_the_eight_names_are_defined_in_the_modules_that_the_page_gives():
    rows = re.findall(r"(?m)^\| `(\w+)\(.*?` \| `(robot\.[\w.]+)` \|", PAGE)
    assert len(rows) == 8
    assert [(name, getattr(import_module(module), name).__module__) for name, module in rows] == rows


def test_the_listed_fields_exist():
    rows = re.findall(r"(?m)^\| `(robot\.[\w.]+)\.([A-Z]\w+)` \| (.*) \|$", PAGE)
    assert len(rows) >= 10
    for module, name, described in rows:
        # What stands in brackets explains a field, and may name its values.
        fields = re.findall(r"`(\w+)", re.sub(r" \([^)]*\)", "", described))
        assert [field for field in fields if not hasattr(getattr(import_module(module), name), field)] == [], name

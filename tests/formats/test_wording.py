import ast
import tomllib
from pathlib import Path

import jinja2
import pytest
from jinja2 import meta

import robot.formats
from robot.formats.failures import UNPACK_FAILED
from robot.resources import SHIPPED
from robot.wording import FINDING_AREAS

MAKERS = {"Finding", "Fault", "RefusedError", "OverBudgetError"}
FORMS = {"ru": 3, "uk": 3, "en": 2}


def emitted():
    """Each code in the source, with the names of its values where they are spelt out beside it."""
    yield UNPACK_FAILED, None
    for path in Path(robot.formats.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            maker = getattr(node.func, "id", "") if isinstance(node, ast.Call) else ""
            if maker in MAKERS and isinstance(node.args[0], ast.Constant):
                yield node.args[0].value, None if maker == "Finding" else [keyword.arg for keyword in node.keywords]


@pytest.mark.parametrize("language", FORMS)
def test_every_code_is_worded(language):
    def plural(number, *forms):
        assert len(forms) == FORMS[language]
        return forms[0]

    folder, texts = SHIPPED / "templates/wording" / language, {}
    for path in (path for path in folder.iterdir() if path.stem in FINDING_AREAS):
        texts |= tomllib.loads(path.read_text(encoding="utf-8"))
    environment = jinja2.Environment(undefined=jinja2.StrictUndefined)
    environment.filters["plural"] = plural
    own = tomllib.loads((folder / "formats.toml").read_text(encoding="utf-8"))
    assert set(texts) >= {code for code, _ in emitted()} >= set(own)
    for code, names in emitted():
        of_findings = meta.find_undeclared_variables(environment.parse(texts[code]))
        for value in (1, ""):
            text = environment.from_string(texts[code]).render(
                dict.fromkeys(of_findings if names is None else names, value)
            )
            assert text.endswith("."), code

import ast
import re
import tomllib
from typing import get_args

import jinja2
import pytest
import tomli_w
from babel import Locale
from jinja2 import meta

from robot.cli.parser import LANGUAGES
from robot.decisions.table import KINDS
from robot.formats.model import Finding
from robot.resources import SHIPPED
from robot.rules.schema import Language
from robot.rules.terms import VERDICTS
from robot.store.rows import NoteKind
from robot.wording import FINDING_AREAS, wording

TEMPLATES = SHIPPED / "templates"


def catalogue(language):
    return {
        f"{path.stem}.{key}": text
        for path in (TEMPLATES / "wording" / language).glob("*.toml")
        for key, text in tomllib.loads(path.read_text(encoding="utf-8")).items()
    }


ENGLISH = catalogue("en")


def variables(text):
    environment = jinja2.Environment()
    environment.filters.update(dict.fromkeys(("plural", "number", "printable", "moment"), str))
    return meta.find_undeclared_variables(environment.parse(text))


def test_the_lists_of_languages_agree():
    assert set(get_args(Language)) == set(LANGUAGES) == {path.name for path in (TEMPLATES / "wording").iterdir()}


@pytest.mark.parametrize("language", [it for it in LANGUAGES if it != "en"])
def test_no_language_lacks_a_message_a_value_or_a_plural(language):
    texts = catalogue(language)
    assert texts.keys() == ENGLISH.keys()
    assert [key for key, text in texts.items() if variables(text) != variables(ENGLISH[key])] == []
    forms = [found for text in texts.values() for found in re.findall(r"plural\((.*?)\)", text)]
    assert {form.count('"') // 2 for form in forms} == {min(len(Locale(language).plural_form.tags) + 1, 3)}


def test_every_key_that_code_or_a_template_names_exists():
    areas = "|".join({key.partition(".")[0] for key in ENGLISH})
    sources = [*(SHIPPED / "robot").rglob("*.py"), *(it for it in TEMPLATES.rglob("*") if it.is_file())]
    text = "".join(path.read_text(encoding="utf-8") for path in sources)
    named = set(re.findall(rf"""say\(\s*["']((?:{areas})\.[\w-]*\w)["']\s*[,)]""", text))
    named |= {f"judges.cannot-{key}" for key in re.findall(r'OrderError\("([\w-]+)"', text)}
    named |= {f"{area}.cannot-{key}" for area, key in re.findall(r'OrderError\(\s*"(\w+)\.([\w-]+)"', text)}
    named |= {f"terms.{verdict}" for verdict in VERDICTS} | {f"ubn.about-{it}" for it in VERDICTS if it != "ok"}
    named |= {f"{kind.area}.{form}-{kind.name}" for kind in KINDS.values() for form in ("do", "did")}
    named |= {f"{it.area}.ask-{it.name}" for kind in KINDS.values() for it in (*kind.arguments, kind.remark)}
    named |= {f"judges.note-{kind}" for kind in get_args(NoteKind)}
    assert len(named) > 300
    assert named - ENGLISH.keys() == set()


def test_every_finding_of_intake_has_its_words():
    sources = [path for room in ("intake", "folders", "service") for path in (SHIPPED / "robot" / room).rglob("*.py")]
    calls = [
        it
        for path in sources
        for it in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(it, ast.Call)
    ]
    makers = ("Finding", "about_qso", "about_header", "_about_category")
    firsts = [call.args[0] for call in calls if getattr(call.func, "id", "") in makers]
    choices = [
        it for first in firsts for it in ((first.body, first.orelse) if isinstance(first, ast.IfExp) else (first,))
    ]
    found = {it.value for it in choices if isinstance(it, ast.Constant)}
    assert len(found) > 45
    assert {code for code in found if not any(f"{area}.{code}" in ENGLISH for area in FINDING_AREAS)} == set()


@pytest.mark.parametrize(
    ("language", "starts"),
    [
        ("ru", {1: "1 связь проведена", 3: "3 связи проведены", 11: "11 связей проведено", 21: "21 связь проведена"}),
        ("uk", {1: "1 зв’язок", 22: "22 зв’язки", 112: "112 зв’язків"}),
        ("en", {1: "1 QSO is", 21: "21 QSOs are"}),
    ],
)
def test_plurals(language, starts):
    for count, start in starts.items():
        finding = Finding("category-contradicted", "warning", values={"count": count, "category": "A"})
        assert wording(language).finding(finding).startswith(start)


def test_own_wording_is_laid_over_the_shipped(tmp_path):
    folder = tmp_path / "templates" / "wording" / "ru"
    folder.mkdir(parents=True)
    (folder / "mail.toml").write_text('signature = "До встречи!"', encoding="utf-8")
    words = wording("ru", tmp_path)
    assert (words.say("mail.signature"), words.say("mail.reason")) == ("До встречи!", "Причина")


@pytest.mark.parametrize("language", LANGUAGES)
def test_plural_forms_are_those_of_the_locale_data(language):
    rule, words = Locale(language).plural_form, wording(language)
    for count in [*range(-30, 1200), 0.5, 1.5, 21.1, 10**6]:
        expected = {"one": "one", "many": "many"}.get(rule(count), "few")
        assert words.plural(count, "one", "few", "many") == expected, count


@pytest.mark.parametrize(
    "text",
    ["{{ a }} of {{b}}", "100% of {{ a }}, %s %(a)s", "{{ a }}\n", "{{ a }} {# note #}{ b }", "{{ a }} {{ none }}"],
)
@pytest.mark.parametrize("value", ["{{ b }} %s", 2.5, None, (1, 2)])
def test_a_message_that_only_places_values_reads_as_jinja_would_give_it(tmp_path, text, value):
    folder = tmp_path / "templates" / "wording" / "en"
    folder.mkdir(parents=True)
    (folder / "own.toml").write_text(tomli_w.dumps({"text": text}), encoding="utf-8")
    assert wording("en", tmp_path).say("own.text", a=value, b=7) == jinja2.Template(text).render(a=value, b=7)

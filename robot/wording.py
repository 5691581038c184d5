"""Messages and templates in one language, with the user's own laid over the shipped ones."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple
from zoneinfo import ZoneInfo

from robot.errors import ConfigError
from robot.formats.model import Finding
from robot.memo import Memo
from robot.resources import SHIPPED
from robot.rules.schema import Contest, Text
from robot.rules.terms import full_title, worded
from robot.rules.toml_file import read_text, read_toml

if TYPE_CHECKING:
    from jinja2 import Environment, Template

FINDING_AREAS = ("intake", "headers", "exchange", "formats")
_LINES_LISTED = 25
_CONTROLS = dict.fromkeys([*range(32), *range(127, 160), 0x2028, 0x2029, *range(0x202A, 0x202F)], " ")
_BARE_VALUE = re.compile(r"\{\{ *([a-z_]+) *\}\}")


class _Message(NamedTuple):
    """Most texts only put values in their places. For those, `form % values` is what Jinja gives, far sooner."""

    text: str
    form: str  # empty if the text does more
    names: frozenset[str]


def number(value: float) -> str:
    """A score: 12 or 12.5, never 12.0 or 1.2e+06."""
    return f"{value:.6f}".rstrip("0").rstrip(".")


def printable(text: str, longest: int = 300) -> str:
    """An entrant's text on one line, free of control characters."""
    shown = (text if text.isprintable() else text.translate(_CONTROLS)).strip()
    return shown if len(shown) <= longest else shown[:longest] + "…"


class Wording:
    """`say("ubn.title")` words the key `title` of wording/LANGUAGE/ubn.toml. Each text is a Jinja template."""

    def __init__(self, language: str, home: Path | None = None) -> None:
        self.language = language
        self._folders = [folder / "templates" for folder in (home, SHIPPED) if folder]
        self._areas: dict[str, dict[str, str]] = {}
        self._messages = Memo(self._message)
        self._compiled: dict[str, Template] = {}
        self._globals: dict[str, Any] = {"say": self.say, "words": self, "range": range}

    def has(self, key: str) -> bool:
        area, _, name = key.partition(".")
        return name in self._area(area)

    def say(self, key: str, /, **values: Any) -> str:
        text, form, names = self._messages[key]
        if "{" not in text:
            return text
        try:
            return form % values if form and values.keys() >= names else self._by_jinja(text, values)
        except Exception as error:
            raise _explained(error, f"wording {self.language}/{key}") from None

    def _message(self, key: str) -> _Message:
        area, _, name = key.partition(".")
        text = self._area(area)[name]
        form = _BARE_VALUE.sub(r"%(\1)s", text.replace("%", "%%"))
        needs_jinja = "{" in form or "\n" in form or "\r" in form  # it also rewrites line ends
        return _Message(text, "" if needs_jinja else form, frozenset(_BARE_VALUE.findall(text)))

    def _by_jinja(self, text: str, values: dict[str, Any]) -> str:
        template = self._compiled.get(text)
        if template is None:
            template = self._compiled[text] = self._plain.from_string(text)
            template.globals = self._globals  # Jinja's own ChainMap of them is walked at every use
        # Half the cost of Template.render.
        return "".join(template.root_render_func(template.new_context(self._globals | values, shared=True)))

    def finding(self, finding: Finding, contest: Contest | None = None) -> str:
        return self._about(finding, finding.code, contest)

    def where(self, finding: Finding) -> str:
        """The file and the lines that a finding is about."""
        lines = [finding.line, *finding.more_lines] if finding.line else []
        listed = self.say("intake.lines", lines=lines[:_LINES_LISTED], count=len(lines)) if lines else ""
        return ", ".join(filter(None, (printable(finding.file), listed)))

    def located(self, finding: Finding, contest: Contest | None = None) -> str:
        return ": ".join(filter(None, (self.where(finding), self.finding(finding, contest))))

    def fix(self, finding: Finding) -> str:
        """The line to write instead, where one can be offered."""
        code = f"{finding.code}-fix"
        return finding.fix or (self._about(finding, code, None) if self._area_of_finding(code) else "")

    def render(self, template: str, /, **values: Any) -> str:
        """Values are escaped in a template whose name ends in .html or .svg."""
        try:
            return self._files.get_template(template).render(values)
        except Exception as error:
            raise _explained(error, f"template {template}") from None

    def prepare(self, template: str) -> None:
        """Compiles a template ahead of its use, which is when any mistake in it is told."""
        with suppress(Exception):
            self._files.get_template(template)

    def text(self, text: Text) -> str:
        return worded(text, self.language)

    def title(self, contest: Contest) -> str:
        return full_title(contest, self.language)

    def field(self, contest: Contest, name: str) -> str:
        key = f"terms.field-{name}"
        return self.text(contest.fields[name].title) or (self.say(key) if self.has(key) else name)

    def field_as_sent(self, contest: Contest, name: str) -> str:
        either = contest.fields[name].kind == "serial-or-code"
        return " / ".join([*([self.say("terms.field-serial")] if either else []), self.field(contest, name)])

    def plural(self, count: float, *forms: str) -> str:
        """Forms for one, few and many; a language with two forms gives one and the rest."""
        return forms[min(_plural_form(self.language, abs(count)), len(forms) - 1)]

    def moment(self, moment: datetime, zone: str = "UTC") -> str:
        """A time in UTC, and beside it in the contest's local time."""
        pattern = self.say("terms.time-format")
        utc = f"{moment.astimezone(UTC):{pattern}} UTC"
        if zone == "UTC":
            return utc
        name = self.say(key) if self.has(key := f"terms.zone-{zone}") else zone
        return f"{utc} ({moment.astimezone(ZoneInfo(zone)):{pattern}} {name})"

    def time_left(self, moment: datetime, now: datetime) -> str:
        days, hours = divmod(int(abs((moment - now).total_seconds())) // 3600, 24)
        said = self.say("terms.time-left" if moment >= now else "terms.time-past", days=days, hours=hours)
        return " ".join(said.split())

    def _about(self, finding: Finding, code: str, contest: Contest | None) -> str:
        area = self._area_of_finding(code) or "formats"
        values = {key: printable(value) if isinstance(value, str) else value for key, value in finding.values.items()}
        if contest and "fields" in values:
            values["fields"] = ", ".join(self.field_as_sent(contest, name) for name in str(values["fields"]).split())
        return self.say(f"{area}.{code}", **{"file": printable(finding.file), **values})

    def _area_of_finding(self, code: str) -> str:
        return next((area for area in FINDING_AREAS if code in self._area(area)), "")

    def _area(self, area: str) -> dict[str, str]:
        if area not in self._areas:
            paths = [folder / "wording" / self.language / f"{area}.toml" for folder in reversed(self._folders)]
            tables = [read_toml(path) for path in paths if path.is_file()]
            self._areas[area] = {key: str(text) for table in tables for key, text in table.items()}
        return self._areas[area]

    @cached_property
    def _plain(self) -> "Environment":
        from jinja2 import Environment, StrictUndefined

        # The optimizer takes longer to compile a template than it saves in running it.
        environment = Environment(
            undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True, auto_reload=False, optimized=False
        )
        environment.filters.update(plural=self.plural, number=number, printable=printable, moment=self.moment)
        environment.globals = self._globals
        return environment

    @cached_property
    def _files(self) -> "Environment":
        from jinja2 import FunctionLoader, select_autoescape

        def source(name: str) -> str | None:
            return next((read_text(folder / name) for folder in self._folders if (folder / name).is_file()), None)

        escaped = select_autoescape(["html", "svg"])
        return self._plain.overlay(loader=FunctionLoader(source), autoescape=escaped, keep_trailing_newline=True)


def _explained(error: Exception, what: str) -> Exception:
    """A template's own mistake becomes a message for whoever edited it; any other error stays as it is."""
    from jinja2 import TemplateError

    line = f", line {error.lineno}" if hasattr(error, "lineno") else ""
    return ConfigError(f"The {what}{line} has a mistake: {error}") if isinstance(error, TemplateError) else error


def _plural_form(language: str, count: float) -> int:
    """0 for one, 1 for few or a fraction, 2 for many. Babel knows this too, but takes 30 ms to load its tables."""
    if language == "en" or count != int(count):
        return 0 if count == 1 else 1
    if 11 <= count % 100 <= 14:
        return 2
    return 0 if count % 10 == 1 else 1 if count % 10 in (2, 3, 4) else 2


@cache
def wording(language: str, home: Path | None = None) -> Wording:
    return Wording(language, home)

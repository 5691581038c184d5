"""Whether the user's own templates let an entrant's page be kept from one publication to the next."""

from pathlib import Path

from jinja2 import Environment, TemplateError, meta, nodes

from robot.resources import SHIPPED
from robot.rules.toml_file import read_text

# Through these a template can reach more than sources.py knows of: the time, a place, or another entrant.
_FAR_REACHING = frozenset(("published", "ubn", "sheet", "show", "profiles", "links", "anchor"))


def entrant_pages_may_show_more(home: Path) -> bool:
    """Than they do with the shipped templates. In doubt they may."""
    if not (home / "templates" / "site").is_dir():
        return False
    names = ["site/entrant.html"]
    for name in names:
        own, shipped = (_source(folder / "templates" / name) for folder in (home, SHIPPED))
        try:
            template = Environment().parse((shipped or "") if own is None else own)
        except TemplateError:
            return True
        if own not in (None, shipped) and any(it.name in _FAR_REACHING for it in template.find_all(nodes.Name)):
            return True
        for included in meta.find_referenced_templates(template):
            if included is None:
                return True
            if included not in names:
                names.append(included)
    return False


def _source(path: Path) -> str | None:
    return read_text(path) if path.is_file() else None

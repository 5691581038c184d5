"""Notices that a template or the wording has been edited."""

from pathlib import Path

from robot.fingerprints import fingerprint
from robot.resources import SHIPPED
from robot.wording import wording

_loaded_templates: dict[Path, str] = {}


def current_templates(home: Path) -> str:
    """The fingerprint of the templates and the wording. A process that may have loaded others loads them anew."""
    files = []
    for folder in (home / "templates", SHIPPED / "templates"):
        for path in _files_below(folder, seen=set()):
            files.append((bytes(path.relative_to(folder)), _readable_content(path)))
        files.append((b"", b""))
    stamp = fingerprint(files)
    if _loaded_templates.get(home) != stamp:
        wording.cache_clear()
        _loaded_templates[home] = stamp
    return stamp


def _files_below(folder: Path, seen: set[Path]) -> list[Path]:
    """Links are followed, as they are when a template is loaded."""
    if not folder.is_dir() or folder.resolve() in seen:
        return []
    files = []
    for path in sorted(folder.iterdir()):
        if not path.name.startswith("."):
            files += [path] if path.is_file() else _files_below(path, seen | {folder.resolve()})
    return files


def _readable_content(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except OSError:
        return None  # if it is a template that is needed, loading it says so

"""Among the files that a judge drops, those that the robot itself wrote."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable

from robot.decisions.orders import OrderError
from robot.folders import export

File = tuple[str, bytes]
Folder = tuple[str, ...]
_OF_RESULTS = {"results.csv", "qsos.csv"}
_WRITTEN = re.compile(
    r"(results|qsos|standings|awards|doubts|review)\.csv|protocol(-judges)?\.xlsx|\.(written|fingerprints|proposed)"
    r"|ubn/[A-Z0-9_-]+\.txt|certificates/.+\.pdf|site/.+\.(html|css|png|jpg|svg)"
    r"|export/((logs|readings)/.+|decisions\.json|contests\.toml|cty\.\w+)"
)
_OF_AN_EXPORT = {export.MANIFEST, export.RULES}


def folders_of(path: str) -> Folder:
    return _parts_of(path)[:-1]


def worth_judging(files: list[File]) -> list[File]:
    """Without the results of an earlier judging. An export is refused, since its decisions would be lost."""
    results = _folders_with(_OF_RESULTS, [name for name, _ in files])
    kept = [(name, data) for name, data in files if not any(_is_ours(name, folder) for folder in results)]
    if _folders_with(_OF_AN_EXPORT, [name for name, _ in kept]):
        raise OrderError("desk.export", file=export.MANIFEST)
    for name, data in kept:
        members = _members(data)
        if _folders_with(_OF_RESULTS, members):
            raise OrderError("desk.zipped-results", file=name[-100:])
        if _folders_with(_OF_AN_EXPORT, members):
            raise OrderError("desk.export", file=name[-100:])
    return kept


def _is_ours(path: str, results: Folder) -> bool:
    """A log may lie among the results too."""
    parts = _parts_of(path)
    return parts[: len(results)] == results and _WRITTEN.fullmatch("/".join(parts[len(results) :])) is not None


def _parts_of(path: str) -> tuple[str, ...]:
    return tuple(re.split(r"[/\\]", path))


def _folders_with(wanted: set[str], paths: Iterable[str]) -> set[Folder]:
    names: dict[Folder, set[str]] = defaultdict(set)
    for path in paths:
        names[folders_of(path)].add(_parts_of(path)[-1])
    return {folder for folder, found in names.items() if wanted <= found}


def _members(data: bytes) -> list[str]:
    """Nothing is unpacked here. A damaged archive is named when it is judged."""
    try:
        return zipfile.ZipFile(io.BytesIO(data)).namelist() if data.startswith(b"PK") else []
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OverflowError):
        return []

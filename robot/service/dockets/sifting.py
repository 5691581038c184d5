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
_OF_AN_EXPORT = {export.MANIFEST, export.RULES}


def folders_of(path: str) -> Folder:
    return tuple(re.split(r"[/\\]", path)[:-1])


def worth_judging(files: list[File]) -> list[File]:
    """Without the results of an earlier judging. An export is refused, since its decisions would be lost."""
    # Results that lie beside the logs, and not in a folder of their own, hide nothing.
    results = {folder for folder in _folders_with(_OF_RESULTS, [name for name, _ in files]) if len(folder) > 1}
    kept = [(name, data) for name, data in files if not _lies_in(name, results)]
    listings = [(export.MANIFEST, [name for name, _ in kept]), *((name, _members(data)) for name, data in kept)]
    for file, names in listings:
        of_results = _folders_with(_OF_RESULTS, names)
        if _folders_with(_OF_AN_EXPORT, [name for name in names if not _lies_in(name, of_results)]):
            raise OrderError("desk.export", file=file[-100:])
    return kept


def _folders_with(wanted: set[str], paths: Iterable[str]) -> set[Folder]:
    names: dict[Folder, set[str]] = defaultdict(set)
    for path in paths:
        names[folders_of(path)].add(re.split(r"[/\\]", path)[-1])
    return {folder for folder, found in names.items() if wanted <= found}


def _lies_in(path: str, folders: set[Folder]) -> bool:
    return any(folders_of(path)[: len(folder)] == folder for folder in folders)


def _members(data: bytes) -> list[str]:
    """Nothing is unpacked here. A damaged archive is named when it is judged."""
    try:
        return zipfile.ZipFile(io.BytesIO(data)).namelist() if data.startswith(b"PK") else []
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OverflowError):
        return []

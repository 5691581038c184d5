"""One zip file with the database, the published results and the configuration. Passwords stay out."""

import shutil
import sqlite3
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from filelock import Timeout

from robot.errors import ConfigError, RefusedError
from robot.service.config import CONFIG
from robot.service.outbox.provenance.restores import note_restore
from robot.service.outbox.provenance.seals import plant_secret
from robot.store.database import DATABASE, Store, copy_database, lock, make_private

_OWN_FILES = (CONFIG, "contests.toml")
_DROPPED = "var/folders"
_OWN_FOLDERS = ("templates", "var/results", _DROPPED)
_DATABASE_MEMBER = f"var/{DATABASE}"


def _files_beside_database(home: Path) -> Iterator[Path]:
    yield from (home / name for name in _OWN_FILES if (home / name).is_file())
    for folder in _OWN_FOLDERS:
        yield from (path for path in sorted((home / folder).rglob("*")) if path.is_file())


def back_up(home: Path, target: Path) -> None:
    var = home / "var"
    if not (var / DATABASE).is_file():
        raise ConfigError(f"There is no {var / DATABASE}, so there is nothing to back up.")
    # The target is replaced only by a whole backup. The lock keeps the results in step with the database.
    with tempfile.TemporaryDirectory(dir=target.parent) as scratch, lock(var, "work"):
        copy, draft = Path(scratch, DATABASE), Path(scratch, "backup.zip")
        plant_secret(var)
        copy_database(var / DATABASE, copy)
        draft.touch(mode=0o600)
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            archive.write(copy, _DATABASE_MEMBER)
            for path in _files_beside_database(home):
                archive.write(path, path.relative_to(home))
        draft.replace(target)


def restore(home: Path, source: Path, replace: bool) -> Path | None:
    """Configuration and dropped folders that the home has are kept. Returns where its earlier data was moved to."""
    var = home / "var"
    if (var / DATABASE).exists() and not replace:
        raise RefusedError(f"{var} already holds data. Add --force to move it aside and restore.")
    make_private(var)
    try:
        with lock(var, "daemon", timeout=0), lock(var, "work"), tempfile.TemporaryDirectory(dir=var) as scratch:
            unpacked = Path(scratch)
            _unpack(source, unpacked)
            aside = _move_aside(var)
            dropped_folders = set((home / _DROPPED).glob("*"))
            for path in _files_beside_database(unpacked):
                destination = home / path.relative_to(unpacked)
                if not destination.exists() and dropped_folders.isdisjoint(destination.parents):
                    destination.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(path, destination)
            (unpacked / _DATABASE_MEMBER).chmod(0o600)
            (unpacked / _DATABASE_MEMBER).replace(var / DATABASE)
            return aside
    except Timeout:
        raise RefusedError("The robot is running. Stop it before you restore.") from None


def _unpack(source: Path, folder: Path) -> None:
    try:
        with zipfile.ZipFile(source) as archive:
            if _DATABASE_MEMBER not in archive.namelist():
                raise RefusedError(f"{source} is not a backup of contest-robot: it holds no database.")
            archive.extractall(folder)
        with closing(Store(folder / "var")) as store:
            damage = store.damage()
            if not damage:
                note_restore(store)
    except (zipfile.BadZipFile, zlib.error, EOFError, sqlite3.DatabaseError) as error:
        damage = str(error)
    if damage:
        raise RefusedError(f"{source} is damaged, or is no backup: {damage}. Nothing was changed.")


def _move_aside(var: Path) -> Path | None:
    present = [*var.glob(f"{DATABASE}*"), *var.glob("results")]
    if not present:
        return None
    aside = Path(tempfile.mkdtemp(prefix="before-restore-", dir=var))
    for path in present:
        path.replace(aside / path.name)
    return aside

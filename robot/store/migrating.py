"""The database's format version. Migration N is migrations/000N.sql; a released one is never edited."""

import sqlite3
from pathlib import Path

from robot.errors import ConfigError

MIGRATIONS = Path(__file__).parent / "migrations"


def latest_version(folder: Path = MIGRATIONS) -> int:
    return len(list(folder.glob("*.sql")))


def checked_version(connection: sqlite3.Connection, name: object, folder: Path = MIGRATIONS) -> int:
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if version > latest_version(folder):
        raise ConfigError(
            f"{name} has format {version}, which is newer than this program's {latest_version(folder)}. "
            "Upgrade contest-robot; the data is untouched."
        )
    return version


def migrate(connection: sqlite3.Connection, name: object, folder: Path = MIGRATIONS) -> None:
    """Brings the database up to date in one transaction, so that a crash leaves the old format whole."""
    if checked_version(connection, name, folder) == latest_version(folder):
        return
    connection.execute("BEGIN IMMEDIATE")
    try:
        # Asked again: another process may have migrated while this one waited.
        for script in sorted(folder.glob("*.sql"))[checked_version(connection, name, folder) :]:
            statement = ""
            for line in script.read_text(encoding="utf-8").splitlines(keepends=True):
                statement += line
                if sqlite3.complete_statement(statement):
                    connection.execute(statement)
                    statement = ""
        connection.execute(f"PRAGMA user_version = {latest_version(folder)}")
        connection.execute("COMMIT")
    finally:
        if connection.in_transaction:
            connection.execute("ROLLBACK")

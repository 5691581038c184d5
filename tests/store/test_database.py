import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta, timezone

import pytest

from robot.errors import ConfigError
from robot.service.outbox.purposes import Purpose
from robot.store.database import Store
from robot.store.migrating import MIGRATIONS, latest_version, migrate
from robot.store.rows import Note

NOW = datetime(2019, 12, 21, 12, tzinfo=UTC)


@pytest.fixture
def store(tmp_path):
    with closing(Store(tmp_path / "var")) as opened:
        yield opened


def test_text_stays_text_and_times_compare_across_zones(store):
    hostile = "'); DROP TABLE notes; -- \0 Ё"
    moscow = timezone(timedelta(hours=3))
    store.notes.add(Note("c", "letter", datetime(2019, 12, 21, 14, tzinfo=moscow), detail=hostile))
    store.notes.add(Note("c", "letter", NOW, detail="lone \udc80"))
    assert [note.detail for note in store.notes.find(order="at")] == [hostile, "lone ?"]
    assert store.notes.count(at__after=NOW - timedelta(minutes=30)) == 1


def test_an_inner_transaction_undoes_only_its_own_part(store):
    with store.transaction():
        store.keep(b"outer")
        with pytest.raises(KeyError), store.transaction():
            store.keep(b"inner")
            raise KeyError
    assert [blob.data for blob in store.blobs.find()] == [b"outer"]


def test_a_newer_format_is_refused_untouched(store):
    store.close()
    with closing(sqlite3.connect(store.path)) as connection:
        connection.execute(f"PRAGMA user_version = {latest_version() + 1}")
    before = store.path.read_bytes()
    with pytest.raises(ConfigError, match="newer than this program's"):
        Store(store.folder)
    assert store.path.read_bytes() == before


def test_a_migration_keeps_the_data_and_is_all_or_nothing(store, tmp_path):
    store.keep(b"mail")
    scripts = shutil.copytree(MIGRATIONS, tmp_path / "migrations")
    script = scripts / f"{latest_version() + 1:04}.sql"
    with closing(sqlite3.connect(store.path, isolation_level=None)) as connection:
        script.write_text("ALTER TABLE blobs ADD COLUMN note TEXT;\nNOT SQL;\n")
        with pytest.raises(sqlite3.OperationalError):
            migrate(connection, "it", scripts)
        assert connection.execute("SELECT * FROM blobs").fetchall() == [(1, b"mail")]
        script.write_text("ALTER TABLE blobs ADD COLUMN note TEXT;\n")
        migrate(connection, "it", scripts)
        assert connection.execute("SELECT * FROM blobs").fetchall() == [(1, b"mail", None)]
        assert connection.execute("PRAGMA user_version").fetchone() == (latest_version() + 1,)


@pytest.mark.parametrize(
    ("stored", "purpose", "occasion"),
    [
        ("delayed False 7", Purpose.CLOSING_DELAYED, "7"),
        ("delayed True 12", Purpose.FINAL_DELAYED, "12"),
        ("failing read a@example.org 2019-12-21 12:00", Purpose.CANNOT_READ, "a@example.org 2019-12-21 12:00"),
        ("failing send a@example.org 2019-12-21 12:00", Purpose.CANNOT_SEND, "a@example.org 2019-12-21 12:00"),
        ("ruled nothing on 3", Purpose.UNDECIDED, "3"),
        ("contested R6AAA b@example.org", Purpose.CONTESTED, "R6AAA b@example.org"),
        ("ruled", Purpose.RULED, ""),
    ],
)
def test_a_purpose_of_format_1_is_parted_from_its_occasion(tmp_path, stored, purpose, occasion):
    with closing(sqlite3.connect(tmp_path / "robot.sqlite")) as connection, connection:
        connection.executescript((MIGRATIONS / "0001.sql").read_text() + "PRAGMA user_version = 1;")
        row = [1, "c", "", "", "notice", stored, "", "", 0, "", 1, *[NOW.isoformat()] * 2, "sent", 1, None, ""]
        connection.execute(f"INSERT INTO outbox VALUES ({', '.join('?' * len(row))})", row)
    with closing(Store(tmp_path)) as store:
        assert [(mail.purpose, mail.occasion) for mail in store.outbox.find()] == [(purpose, occasion)]

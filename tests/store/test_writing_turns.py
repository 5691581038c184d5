"""No connection commits while another checkpoints, which old SQLite does not survive."""

import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from filelock import Timeout

from robot.store import database
from robot.store.database import Store, copy_database, lock

PAST_A_CHECKPOINT = bytes(5_000_000)  # SQLite checkpoints when the WAL has 1,000 pages


def is_taken(store):
    try:
        with lock(store.folder, "writing", timeout=0):
            return False
    except Timeout:
        return True


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setattr(database, "_BUSY_SECONDS", 0.2)
    with closing(Store(tmp_path / "var")) as opened:
        yield opened


@pytest.mark.parametrize("within", ["transaction", "unhurried_transaction", None])
def test_the_turn_lasts_until_the_checkpoint_is_over(store, monkeypatch, within):
    seen, give_up = [], store._turn.give_up

    def look_and_give_up():
        seen.append((is_taken(store), store.path.stat().st_size > len(PAST_A_CHECKPOINT)))
        give_up()

    monkeypatch.setattr(store._turn, "give_up", look_and_give_up)
    if within:
        with getattr(store, within)():
            store.keep(PAST_A_CHECKPOINT)
    else:
        store.keep(PAST_A_CHECKPOINT)
    assert (seen, is_taken(store)) == ([(True, True)], False)


def test_during_a_checkpoint_elsewhere_nothing_is_written_and_all_can_be_read(store, tmp_path):
    store.keep(b"first")
    with lock(store.folder, "writing"):
        with pytest.raises(sqlite3.OperationalError, match="locked"):
            store.keep(b"second")
        with closing(Store(store.folder)) as other:
            assert (other.blobs.count(), other.damage()) == (1, "")
        copy_database(store.path, tmp_path / database.DATABASE)
    store.keep(b"third")
    with closing(Store(tmp_path)) as copy:
        assert (copy.blobs.count(), store.blobs.count()) == (1, 2)


def test_a_failed_write_and_a_closed_connection_give_the_turn_up(store):
    with pytest.raises(sqlite3.IntegrityError):
        store.keep(None)
    assert not is_taken(store)
    with pytest.raises(KeyError), store.transaction():
        raise KeyError
    assert not is_taken(store)
    store._connection().execute("BEGIN IMMEDIATE")
    store.close()
    assert not is_taken(store)


def test_threads_and_processes_write_through_many_checkpoints(tmp_path):
    code = (
        "import pathlib, sys; from robot.store.database import Store; store = Store(pathlib.Path(sys.argv[1]))\n"
        "for _ in range(30): store.keep(bytes(300_000))"
    )
    with closing(Store(tmp_path)) as store:

        def write(_):
            with closing(store):
                return [store.keep(bytes(300_000)) for _ in range(30)]

        others = [subprocess.Popen([sys.executable, "-c", code, tmp_path]) for _ in range(2)]
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(write, range(2)))
        assert [other.wait() for other in others] == [0, 0]
        assert (store.blobs.count(), store.damage()) == (120, "")

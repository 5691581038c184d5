import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from robot.formats.containers.parent_process import Worker
from robot.formats.reading import read_file
from tests.formats.samples import cabrillo, zipped

ARCHIVE = zipped({"a.cbr": cabrillo()})


@pytest.fixture
def worker():
    worker = Worker()
    yield worker
    worker.stop()


def texts(parts):
    return [part.text.decode() for part in parts]


def python(code, **options):
    return subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, text=True, timeout=120, **options)


def test_one_process_serves_many_archives_and_is_restarted_after_a_kill(worker):
    worker.unpack("a.zip", ARCHIVE)
    first = worker.pid
    worker.unpack("a.zip", ARCHIVE[:50])
    assert worker.pid == first != os.getpid()
    os.kill(first, signal.SIGTERM)
    assert texts(worker.unpack("a.zip", ARCHIVE)) == [cabrillo()]
    assert worker.pid != first


def test_threads_get_their_own_answers():
    calls = [f"R{number}ZZ" for number in range(40)]
    with ThreadPoolExecutor(8) as pool:
        readings = pool.map(lambda call: read_file("a.zip", zipped({"a.cbr": cabrillo(call=call)})), calls)
    assert [reading.logs[0].call for reading in readings] == calls


def test_the_working_folder_shadows_no_module(worker, tmp_path, monkeypatch):
    (tmp_path / "tarfile.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", ["", str(tmp_path), *sys.path])
    assert texts(worker.unpack("a.zip", ARCHIVE)) == [cabrillo()]


def test_a_process_that_cannot_start_is_told_to_the_judges(worker, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    [part] = worker.unpack("a.zip", ARCHIVE)
    assert (part.finding.code, part.finding.for_judges) == ("unpack-failed", True)


def test_the_child_ends_when_its_parent_dies():
    # The child is left holding the pipe of stderr, so run() returns only once it has gone.
    done = python(
        "import os, subprocess; subprocess.DEVNULL = None\n"
        "from robot.formats.reading import read_file\n"
        f"print(len(read_file('a.zip', {ARCHIVE!r}).logs), flush=True); os._exit(0)"
    )
    assert (done.stdout.strip(), done.stderr) == ("1", "")


def test_a_plain_log_loads_no_heavy_module():
    done = python(
        "import sys; from robot.formats.reading import read_file\n"
        f"assert read_file('a.cbr', {cabrillo().encode()!r}).logs\n"
        "print([name for name in ('zipfile', 'subprocess', 'xml', 'robot.formats.adif') if name in sys.modules])"
    )
    assert done.stdout.strip() == "[]"

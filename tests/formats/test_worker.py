import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from robot.formats.containers import parent_process
from robot.formats.containers.parent_process import Worker
from robot.formats.reading import read_file
from tests.formats.samples import cabrillo, docx, rar, seven_zip, winmail, zipped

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


def with_fault(monkeypatch, statement):
    """The child carries out the statement as it begins each job."""
    prelude = (
        "import os, sys, time; sys.path[:] = sys.argv[3:]\n"
        "from robot.formats.containers.walking import Unpacking\n"
        "def parts(self, name, data, sound=Unpacking.parts):\n"
        f"    {statement}\n"
        "    return sound(self, name, data)\n"
        "Unpacking.parts = parts\n"
    )
    monkeypatch.setattr(parent_process, "_BOOT", prelude + parent_process._BOOT)


def finding_of(worker, name="a.zip", data=ARCHIVE):
    try:
        [part] = worker.unpack(name, data)
    finally:
        worker.stop()
    return part.finding


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("os.kill(os.getpid(), 15)", "killed by signal 15"),
        ("os.kill(os.getpid(), 9)", "killed by signal 9"),
        ("os._exit(3)", "ended with status 3"),
        ("os.write(1, bytes(7) + b'\\1x'); os._exit(0)", "ended with status 0"),
    ],
)
def test_a_child_that_dies_is_no_verdict_on_the_file(monkeypatch, statement, cause):
    with_fault(monkeypatch, statement)
    finding = finding_of(Worker())
    assert (finding.code, cause in finding.values["cause"]) == ("unpack-failed", True)


def test_a_new_child_that_is_killed_once_costs_nothing(worker, monkeypatch, tmp_path):
    mark = str(tmp_path / "mark")
    with_fault(monkeypatch, f"os.path.exists({mark!r}) or (os.mkdir({mark!r}), os.kill(os.getpid(), 15))")
    assert texts(worker.unpack("a.zip", ARCHIVE)) == [cabrillo()]


def test_only_processor_time_is_held_against_a_file(monkeypatch):
    with monkeypatch.context() as patch:
        with_fault(patch, "while True: pass")
        assert finding_of(Worker(seconds=1)).code == "unpack-too-slow"
    with_fault(monkeypatch, "os.kill(os.getpid(), __import__('signal').SIGSTOP)")
    monkeypatch.setattr(parent_process, "WAIT_BEYOND_LIMIT_SECONDS", 0)
    finding = finding_of(Worker(seconds=1))
    assert (finding.code, "overloaded" in finding.values["cause"]) == ("unpack-failed", True)


def test_each_file_has_the_whole_of_the_processor_time(monkeypatch):
    with_fault(monkeypatch, "end = time.process_time() + 0.7; all(iter(lambda: time.process_time() < end, None))")
    worker = Worker(seconds=2)
    try:
        assert [texts(worker.unpack("a.zip", ARCHIVE)) for _ in range(3)] == [[cabrillo()]] * 3
    finally:
        worker.stop()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps a process's memory")
def test_a_machine_with_less_memory_than_our_limit_is_no_verdict(monkeypatch):
    lower_cap = "import resource; resource.setrlimit(resource.RLIMIT_AS, (150 << 20, 150 << 20)); "
    monkeypatch.setattr(parent_process, "_BOOT", lower_cap + parent_process._BOOT)
    finding = finding_of(Worker(), "a.docx", docx(["x" * (80 << 20)]))
    assert (finding.code, "memory" in finding.values["cause"]) == ("unpack-failed", True)


@pytest.mark.parametrize(("library", "pack"), [("py7zr", seven_zip), ("rars", rar), ("tnefparse", winmail)])
def test_a_library_that_cannot_be_loaded_is_no_damage(monkeypatch, library, pack):
    with_fault(monkeypatch, f"sys.modules[{library!r}] = None")
    finding = finding_of(Worker(), "a.bin", pack({"a.cbr": cabrillo().encode()}))
    assert (finding.code, library in finding.values["cause"]) == ("unpack-failed", True)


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


def test_a_caller_that_has_read_enough_stops_the_unpacking(worker):
    many = zipped({f"{number}.cbr": cabrillo() for number in range(250)})
    assert len(worker.unpack("many.zip", many)) == 250
    parts = worker.parts("many.zip", many)
    assert next(parts).name == "0.cbr"
    parts.close()
    assert worker.pid is None
    assert texts(worker.unpack("a.zip", ARCHIVE)) == [cabrillo()]

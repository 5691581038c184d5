"""The robot's side of the child process that unpacks containers: starting, timing, killing and restarting it."""

import atexit
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Generator, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from msgspec import DecodeError

from robot.formats import limits
from robot.formats.containers.pipe import WAIT_BEYOND_LIMIT_SECONDS, Job, Part, failed, receive, send
from robot.formats.model import Finding

_BOOT = (
    "import sys; seconds, memory, *sys.path[:] = sys.argv[1:]; "
    "from robot.formats.containers.child_process import serve; serve(float(seconds), int(memory))"
)
_BATCH = 100  # parts
_DYING_SECONDS = 2  # between the closing of a child's pipe and its exit status


class Worker:
    """One child process, reused from file to file. Threads take turns."""

    def __init__(
        self, seconds: float = limits.MAX_UNPACK_SECONDS, memory_bytes: int = limits.MAX_UNPACK_MEMORY_BYTES
    ) -> None:
        self._seconds, self._memory_bytes = seconds, memory_bytes
        self._clock_seconds = seconds + WAIT_BEYOND_LIMIT_SECONDS
        self._turn = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    def unpack(self, name: str, data: bytes) -> list[Part]:
        return list(self.parts(name, data))

    def parts(self, name: str, data: bytes) -> Generator[Part, None, None]:
        """The parts of a container, as they come. If the child dies, those it had sent by then and a finding.

        Closing the generator stops the unpacking, and lets the next thread have its turn.
        """
        with self._turn:
            overdue = threading.Event()
            given: list[str] = []
            failure = yield from self._attempt(Job(name, data), overdue, given)
            if failure and failure.code != "unpack-too-slow" and not overdue.is_set():
                # It may have died while idle, or of a signal to the whole service.
                failure = yield from self._attempt(Job(name, data), overdue, given)
        if failure:
            yield Part(name, finding=failure)

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            # Closing the pipes flushes what a dead child will never read.
            with suppress(OSError), process:
                pass
            process.wait()

    def _attempt(self, job: Job, overdue: threading.Event, given: list[str]) -> Generator[Part, None, Finding | None]:
        """`given` names the parts handed on so far, which a second attempt passes over."""
        finished = False
        try:
            self._process = self._process or self._start()
            for part in islice(self._exchange(self._process, job, overdue), len(given), None):
                given.append(part.name)
                yield part
            finished = True
        except (OSError, EOFError, DecodeError, MemoryError, RuntimeError) as error:  # the last: no thread to be had
            return self._failure(job.name, error, overdue.is_set())
        finally:
            # Also after Ctrl-C: the rest of this answer must not be taken for the next one.
            if not finished or overdue.is_set():
                self.stop()
        return None

    def _failure(self, name: str, error: Exception, overdue: bool) -> Finding:
        """Only the child's own limit is held against the file."""
        if self._process is None:
            return failed(name, f"the unpacking process cannot start ({error})")
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_DYING_SECONDS)
        status = self._process.returncode
        if sys.platform != "win32" and status == -signal.SIGPROF:
            return Finding("unpack-too-slow", "error", name, values={"seconds": int(self._seconds)})
        if overdue:
            return failed(name, f"no answer came in {self._clock_seconds:.0f} s; the machine may be overloaded")
        if status is None:
            return failed(name, f"the unpacking process cannot be heard ({error!r})")
        ending = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        return failed(name, f"the unpacking process {ending}")

    def _exchange(self, process: "subprocess.Popen[bytes]", job: Job, overdue: threading.Event) -> Iterator[Part]:
        """The clock runs only while a batch is awaited, not while the caller reads one."""

        def give_up() -> None:
            overdue.set()
            process.kill()

        assert process.stdin and process.stdout
        seconds_left, is_sent, has_more = self._clock_seconds, False, True
        while has_more:
            batch: list[Part] = []
            began = time.monotonic()
            # Killing the child ends the blocking read; Windows has no way to wait on a pipe with a timeout.
            timer = threading.Timer(seconds_left, give_up)
            timer.daemon = True
            timer.start()
            try:
                if not is_sent:
                    send(process.stdin, job)
                    is_sent = True
                while len(batch) < _BATCH and (part := receive(process.stdout, Part)):
                    batch.append(part)
            except (OSError, EOFError, DecodeError):
                timer.cancel()
                yield from batch
                raise
            finally:
                timer.cancel()
            seconds_left -= time.monotonic() - began
            has_more = len(batch) == _BATCH
            yield from batch

    def _start(self) -> "subprocess.Popen[bytes]":
        return subprocess.Popen(
            [sys.executable, "-I", "-c", _BOOT, str(self._seconds), str(self._memory_bytes), *_module_path()],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            # Threads and their heaps count against the cap on memory, however many cores there are.
            env=os.environ | {"MALLOC_ARENA_MAX": "2", "RAYON_NUM_THREADS": "2"},
        )


def _module_path() -> list[str]:
    """Where this process finds modules, less the working folder, in which anybody's zipfile.py may lie."""
    folders = [Path(entry) for entry in sys.path]
    trusted = [str(folder) for folder in folders if folder.is_absolute() and folder.resolve() != Path.cwd()]
    return [*trusted, str(Path(__file__).resolve().parents[3])]


# One for each process: a fork of the robot must not talk over its parent's pipes.
_WORKERS: dict[int, Worker] = {}


def unpack(name: str, data: bytes) -> list[Part]:
    return list(parts_of(name, data))


def parts_of(name: str, data: bytes) -> Generator[Part, None, None]:
    return _WORKERS.setdefault(os.getpid(), Worker()).parts(name, data)


@atexit.register
def _stop() -> None:
    if worker := _WORKERS.get(os.getpid()):
        worker.stop()

"""The robot's side of the child process that unpacks containers: starting, timing, killing and restarting it."""

import atexit
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from robot.formats import limits
from robot.formats.containers.pipe import Job, Part, receive, send
from robot.formats.model import Finding

_BOOT = (
    "import sys; seconds, memory, *sys.path[:] = sys.argv[1:]; "
    "from robot.formats.containers.child_process import serve; serve(float(seconds), int(memory))"
)


class Worker:
    """One child process, reused from file to file. Threads take turns."""

    def __init__(
        self, seconds: float = limits.MAX_UNPACK_SECONDS, memory_bytes: int = limits.MAX_UNPACK_MEMORY_BYTES
    ) -> None:
        self._seconds, self._memory_bytes = seconds, memory_bytes
        self._turn = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    def unpack(self, name: str, data: bytes) -> list[Part]:
        """The parts of a container. If the child dies, those it had sent by then and a finding."""
        with self._turn:
            reused = self._process is not None
            parts, failure = self._attempt(Job(name, data))
            if failure and failure.code == "unpack-failed" and reused:
                # It may have died while idle, which is not this file's fault.
                parts, failure = self._attempt(Job(name, data))
        return [*parts, Part(name, finding=failure)] if failure else parts

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            # Closing the pipes flushes what a dead child will never read.
            with suppress(OSError), process:
                pass
            process.wait()

    def _attempt(self, job: Job) -> tuple[list[Part], Finding | None]:
        parts: list[Part] = []
        overdue = threading.Event()
        finished = False
        try:
            self._process = self._process or self._start()
            self._exchange(self._process, job, parts, overdue)
            finished = True
        except (OSError, EOFError):
            if overdue.is_set():
                return parts, Finding("unpack-too-slow", "error", job.name, values={"seconds": int(self._seconds)})
            return parts, Finding("unpack-failed", "error", job.name, for_judges=True)
        finally:
            # Also after Ctrl-C: the rest of this answer must not be taken for the next one.
            if not finished or overdue.is_set():
                self.stop()
        return parts, None

    def _exchange(
        self, process: "subprocess.Popen[bytes]", job: Job, parts: list[Part], overdue: threading.Event
    ) -> None:
        def give_up() -> None:
            overdue.set()
            process.kill()

        assert process.stdin and process.stdout
        # Killing the child ends the blocking read; Windows has no way to wait on a pipe with a timeout.
        timer = threading.Timer(self._seconds, give_up)
        timer.daemon = True
        timer.start()
        try:
            send(process.stdin, job)
            while part := receive(process.stdout, Part):
                parts.append(part)
        finally:
            timer.cancel()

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
    return _WORKERS.setdefault(os.getpid(), Worker()).unpack(name, data)


@atexit.register
def _stop() -> None:
    if worker := _WORKERS.get(os.getpid()):
        worker.stop()

"""The process in which containers are unpacked, so that a bomb or a stuck library cannot take the robot down."""

import faulthandler
import mmap
import signal
import sys
import time
from contextlib import suppress

from robot.formats.containers.pipe import WAIT_BEYOND_LIMIT_SECONDS, Job, Part, failed, receive, send
from robot.formats.containers.walking import Unpacking

_GRACE_SECONDS = 5


def serve(seconds: float, memory_bytes: int) -> None:
    """Answer jobs until the pipe closes, as it does when the robot ends or dies."""
    machine_has_memory = _can_have(memory_bytes)
    _cap_memory(memory_bytes)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    jobs, answers = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr  # a library's print must not land among the answers
    spent_on_earlier_jobs = 0.0
    with suppress(EOFError):
        while job := receive(jobs, Job):
            _cap_processor_time(spent_on_earlier_jobs + seconds)
            # The robot kills an overdue child. This ends one whose robot has died, even inside native code.
            faulthandler.dump_traceback_later(seconds + WAIT_BEYOND_LIMIT_SECONDS + _GRACE_SECONDS, exit=True)
            for part in Unpacking().parts(job.name, job.data):
                if _is_out_of_memory(part) and not machine_has_memory:
                    part = Part(part.name, finding=failed(part.name, "the machine has too little memory"))
                send(answers, part)
            send(answers, None)
            faulthandler.cancel_dump_traceback_later()
            spent_on_earlier_jobs = time.process_time()


def _is_out_of_memory(part: Part) -> bool:
    return part.finding is not None and part.finding.code == "unpack-out-of-memory"


def _cap_processor_time(total_seconds: float) -> None:
    """SIGPROF ends the process, even inside native code. Unlike the clock's time, this is the file's own doing."""
    if sys.platform == "win32":
        return
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    left = total_seconds - time.process_time()
    if left <= 0:
        signal.raise_signal(signal.SIGPROF)
    signal.setitimer(signal.ITIMER_PROF, left)


def _can_have(memory_bytes: int) -> bool:
    """If not, running out of memory does not show that a file passed our limit. No page is touched."""
    try:
        mmap.mmap(-1, memory_bytes, access=mmap.ACCESS_COPY).close()
    except (OSError, OverflowError):
        return False
    return True


def _cap_memory(memory_bytes: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    # macOS refuses the cap, and so does a system whose own cap is lower already.
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))

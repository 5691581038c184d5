"""The process in which containers are unpacked, so that a bomb or a stuck library cannot take the robot down."""

import faulthandler
import signal
import sys
from contextlib import suppress

from robot.formats.containers.pipe import Job, receive, send
from robot.formats.containers.walking import Unpacking

_GRACE_SECONDS = 5


def serve(seconds: float, memory_bytes: int) -> None:
    """Answer jobs until the pipe closes, as it does when the robot ends or dies."""
    _cap_memory(memory_bytes)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    jobs, answers = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr  # a library's print must not land among the answers
    with suppress(EOFError):
        while job := receive(jobs, Job):
            # The robot kills an overdue child. This ends one whose robot has died, even inside native code.
            faulthandler.dump_traceback_later(seconds + _GRACE_SECONDS, exit=True)
            for part in Unpacking().parts(job.name, job.data):
                send(answers, part)
            send(answers, None)
            faulthandler.cancel_dump_traceback_later()


def _cap_memory(memory_bytes: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    # macOS refuses the cap, and so does a system whose own cap is lower already.
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))

"""Uses a second core where the system can share memory with a child process."""

import os
import sys
import threading
from collections.abc import Callable


def in_parallel(ours: Callable[[], None], theirs: Callable[[], None], worth_it: bool) -> None:
    """Runs both. `theirs` may only write files, and must bear being run twice."""
    child = start_child(theirs) if worth_it and can_fork() else None
    try:
        ours()
    finally:
        is_done = wait_for(child)
    if not is_done:
        theirs()  # here its error can be seen


def can_fork() -> bool:
    # Forking is unsafe beside other threads, and on macOS; Windows cannot fork at all.
    if sys.platform != "linux" or not hasattr(os, "fork") or threading.active_count() > 1:
        return False
    return len(os.sched_getaffinity(0)) > 1


def start_child(work: Callable[[], None]) -> int | None:
    """Gives the child that does the work, or None if the system has none to spare."""
    try:
        child = os.fork()
    except OSError:
        return None
    if child == 0:
        status = 1
        try:
            work()
            status = 0
        finally:
            os._exit(status)
    return child


def wait_for(child: int | None) -> bool:
    """Whether it is known to have done its work."""
    try:
        return child is not None and os.waitpid(child, 0)[1] == 0
    except ChildProcessError:  # whoever started the robot has it ignore SIGCHLD, so the outcome is unknown
        return False

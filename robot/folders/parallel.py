"""Uses a second core where the system can share memory with a child process."""

import os
import sys
import threading
from collections.abc import Callable


def in_parallel(ours: Callable[[], None], theirs: Callable[[], None], worth_it: bool) -> None:
    """Runs both. `theirs` may only write files, and must bear being run twice."""
    # Forking is unsafe beside other threads, and on macOS; Windows cannot fork at all.
    if not (worth_it and sys.platform == "linux" and hasattr(os, "fork") and threading.active_count() == 1):
        ours()
        theirs()
        return
    try:
        child = os.fork()
    except OSError:
        in_parallel(ours, theirs, worth_it=False)
        return
    if child == 0:
        status = 1
        try:
            theirs()
            status = 0
        finally:
            os._exit(status)
    try:
        ours()
    finally:
        failed = os.waitpid(child, 0)[1]
    if failed:
        theirs()  # here its error can be seen

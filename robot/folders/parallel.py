"""Uses a second core where the system can share memory with a child process."""

import io
import mmap
import os
import pickle
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
Reducers = Mapping[type, Callable[[Any], Any]]


def in_parallel(ours: Callable[[], None], theirs: Callable[[], None], worth_it: bool) -> None:
    """Runs both. `theirs` may only write files, and must bear being run twice."""
    child = _start(theirs) if worth_it and _can_fork() else None
    try:
        ours()
    finally:
        is_done = _has_succeeded(child)
    if not is_done:
        theirs()  # here its error can be seen


def map_on_two_cores(
    work: Callable[[Item], Result], items: Sequence[Item], worth_it: bool, reducers: Reducers | None = None
) -> list[Result]:
    """The results in order. `work` must bear being run twice on an item, and what it does to memory may be lost.

    This process begins at the front and a child at the back, so they end together however uneven the items are.
    The child's results come back pickled, those of a type in `reducers` by its function.
    """
    if not (worth_it and items and _can_fork()):
        return [work(item) for item in items]
    results: list[Result] = []
    reading_end, writing_end = os.pipe()
    with mmap.mmap(-1, len(items)) as is_taken, os.fdopen(reading_end, "rb") as inlet:

        def from_the_back() -> None:
            inlet.close()
            parcel = io.BytesIO()
            pickler = pickle.Pickler(parcel, pickle.HIGHEST_PROTOCOL)  # one for all, so that what they share stays so
            pickler.dispatch_table = reducers or {}
            for index in reversed(range(len(items))):
                if is_taken[index]:
                    break
                is_taken[index] = True
                pickler.dump((index, work(items[index])))
            with os.fdopen(writing_end, "wb") as outlet:
                outlet.write(parcel.getbuffer())

        child = _start(from_the_back)
        os.close(writing_end)
        try:
            for index, item in enumerate(items):
                if is_taken[index]:
                    break
                is_taken[index] = True
                results.append(work(item))
            received = inlet.read()
        finally:
            # After an error here, these two stop the child.
            is_taken[:] = b"\1" * len(items)
            inlet.close()
            is_done = _has_succeeded(child)
    theirs: dict[int, Result] = _unpickled(received) if is_done else {}
    for index in range(len(results), len(items)):
        results.append(theirs[index] if index in theirs else work(items[index]))  # here its error can be seen
    return results


def _unpickled(received: bytes) -> dict[int, Any]:
    parcel, results = io.BytesIO(received), {}
    unpickler = pickle.Unpickler(parcel)
    while parcel.tell() < len(received):
        index, result = unpickler.load()
        results[index] = result
    return results


def _can_fork() -> bool:
    # Forking is unsafe beside other threads, and on macOS; Windows cannot fork at all.
    if sys.platform != "linux" or not hasattr(os, "fork") or threading.active_count() > 1:
        return False
    return len(os.sched_getaffinity(0)) > 1


def _start(work: Callable[[], None]) -> int | None:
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


def _has_succeeded(child: int | None) -> bool:
    try:
        return child is not None and os.waitpid(child, 0)[1] == 0
    except ChildProcessError:  # whoever started the robot has it ignore SIGCHLD, so the outcome is unknown
        return False

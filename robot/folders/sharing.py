"""Shares a list of tasks with a child process, which sends its results back."""

import mmap
import os
import pickle
import selectors
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, Generic, TypeVar

from robot.folders.parallel import can_fork, start_child, wait_for

Item = TypeVar("Item")
Result = TypeVar("Result")
Reducers = Mapping[type, Callable[[Any], Any]]

_PIPE_BYTES = 1 << 20  # the usual 64 kB hold one log, and the child would wait after each


def map_on_two_cores(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    worth_it: bool,
    reducers: Reducers | None = None,
    meanwhile: Callable[[], None] = lambda: None,
) -> list[Result]:
    """The results in order. `work` must bear being run twice on an item, and what it does to memory may be lost.

    This process begins at the front and a child at the back, so they end together however uneven the items are.
    The child's results come back pickled, those of a type in `reducers` by its function.
    This process does `meanwhile` first, while a child has already begun.
    """
    if not (worth_it and items and can_fork()):
        meanwhile()
        return [work(item) for item in items]
    results: list[Result] = []
    with mmap.mmap(-1, len(items)) as is_taken:
        helper = _Helper[Result](lambda index: work(items[index]), is_taken, reducers or {})
        try:
            meanwhile()
            for index, item in enumerate(items):
                if is_taken[index]:
                    break
                is_taken[index] = True
                results.append(work(item))
                helper.collect(wait=False)
            helper.collect(wait=True)
        finally:
            helper.stop()
    for index in range(len(results), len(items)):
        # What the child failed at is done again here, where its error can be seen.
        results.append(helper.results[index] if index in helper.results else work(items[index]))
    return results


class _Helper(Generic[Result]):
    """The child, as its parent sees it. `is_taken` is memory that both share, with a byte for each item."""

    def __init__(self, work: Callable[[int], Result], is_taken: mmap.mmap, reducers: Reducers) -> None:
        self._work, self._is_taken, self._reducers = work, is_taken, reducers
        self.results: dict[int, Result] = {}
        reading_end, writing_end = _wide_pipe()
        self._inlet = os.fdopen(reading_end, "rb")
        self._child = start_child(lambda: self._work_from_the_back(writing_end))
        os.close(writing_end)
        self._unpickler = pickle.Unpickler(self._inlet)
        self._selector = selectors.DefaultSelector()
        self._selector.register(self._inlet, selectors.EVENT_READ)

    def collect(self, wait: bool) -> None:
        """Takes the results that have come, or waits for them all."""
        while not self._inlet.closed and (wait or self._selector.select(0)):
            try:
                index, result = self._unpickler.load()
            except (EOFError, pickle.UnpicklingError):  # it has ended, or died in the middle of a result
                self._inlet.close()
            else:
                self.results[index] = result

    def stop(self) -> None:
        self._selector.close()
        self._inlet.close()  # a child that is still at work ends when it cannot deliver
        wait_for(self._child)

    def _work_from_the_back(self, writing_end: int) -> None:
        self._inlet.close()
        with os.fdopen(writing_end, "wb") as outlet:
            # One for all, so that what they share stays so. It is kept, or the parent would wait while all is freed.
            self._pickler = pickler = pickle.Pickler(outlet, pickle.HIGHEST_PROTOCOL)
            pickler.dispatch_table = self._reducers
            for index in reversed(range(len(self._is_taken))):
                if self._is_taken[index]:
                    break
                self._is_taken[index] = True
                pickler.dump((index, self._work(index)))
                outlet.flush()


def _wide_pipe() -> tuple[int, int]:
    import fcntl  # which Windows lacks

    reading_end, writing_end = os.pipe()
    with suppress(OSError):
        fcntl.fcntl(writing_end, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    return reading_end, writing_end

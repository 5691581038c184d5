"""Work that no page waits for. Judging runs in a process of its own, where it cannot take the pages' turn."""

import subprocess
import sys
import threading
import time
from datetime import datetime
from functools import partial
from pathlib import Path

from robot.service.config import Mailbox
from robot.service.context import Robot
from robot.service.jobs import attempt
from robot.service.outbox.sending import send

_REST_AFTER_FAILURE = 60  # seconds
_GRACE_SECONDS = 8
_CLERK = "robot.service.portal.clerk"


class Errands:
    """A docket is named by its key: a served contest's ID, or that of a folder of dropped logs."""

    def __init__(self, home: Path, now: datetime | None, robot: Robot | None) -> None:
        self._home, self._now, self._robot = home, now, robot
        self._changed = threading.Condition()
        self._wanted: dict[str, bool] = {}  # each key, and whether more is due than the desk's own view of it
        self._in_hand = ""
        self._clerk: subprocess.Popen[str] | None = None
        self._failures: dict[str, tuple[float, str]] = {}
        self._to_send: set[str] = set()
        self._threads: dict[str, threading.Thread] = {}
        self._is_stopping = False

    def catch_up(self, key: str) -> None:
        """After a decision or an upload: handles new mail, judges and publishes if that is due, and sends."""
        self._want(key, has_news=True)
        self.send()

    def refresh(self, key: str) -> None:
        """Judges for the desk's eyes alone."""
        failed_at, _ = self._failures.get(key, (None, ""))
        if key == self._in_hand:
            return
        if failed_at is None:
            self._want(key, has_news=False)
        elif time.time() - failed_at > _REST_AFTER_FAILURE or self._rules_edited_at() > failed_at:
            self._want(key, has_news=True)  # what failed may have been due for a decision

    def send(self) -> None:
        """Empties the outbox now. A daemon would get to it only with its next poll."""
        if (robot := self._robot) is None:
            return
        with self._changed:
            for mailbox in robot.config.mailboxes:
                self._to_send.add(mailbox.address)
                self._start(mailbox.address, partial(self._keep_sending, robot, mailbox))

    def is_busy(self, key: str) -> bool:
        return key == self._in_hand or key in self._wanted

    def failure(self, key: str) -> str:
        return self._failures.get(key, (0, ""))[1]

    def wait(self, seconds: float | None = None) -> bool:
        """Until nothing is left to do. Says whether that came in time."""
        with self._changed:
            return self._changed.wait_for(lambda: not self._threads, seconds)

    def stop(self) -> None:
        """A judging that is cut short is simply done again; a mail in hand is finished."""
        with self._changed:
            self._is_stopping = True
            if self._robot:
                self._robot.stopping.set()
            if self._clerk:
                self._clerk.terminate()
        self.wait(_GRACE_SECONDS)

    def _rules_edited_at(self) -> float:
        rules = self._home / "contests.toml"
        edited_at = rules.stat().st_mtime if rules.is_file() else 0
        return edited_at if edited_at <= time.time() else 0

    def _want(self, key: str, has_news: bool) -> None:
        with self._changed:
            self._wanted[key] = has_news or self._wanted.get(key, False)
            self._start("", partial(self._keep_judging))

    def _start(self, name: str, work: partial[None]) -> None:
        if name not in self._threads and not self._is_stopping:
            self._threads[name] = threading.Thread(target=work, daemon=True)
            self._threads[name].start()

    def _retire(self, name: str) -> None:
        del self._threads[name]
        self._changed.notify_all()

    def _keep_sending(self, robot: Robot, mailbox: Mailbox) -> None:
        while True:
            with self._changed:
                if self._is_stopping or mailbox.address not in self._to_send:
                    robot.store.close()
                    return self._retire(mailbox.address)
                self._to_send.remove(mailbox.address)
            attempt(f"sending from {mailbox.address}", partial(send, robot, mailbox))

    def _keep_judging(self) -> None:
        while True:
            with self._changed:
                self._in_hand = key = next(iter(self._wanted), "")
                if self._is_stopping or not key:
                    return self._retire("")
                has_news = self._wanted.pop(key)
            if cause := self._run_clerk(key, has_news):
                self._failures[key] = (time.time(), cause)
            else:
                self._failures.pop(key, None)
            if has_news:
                self.send()

    def _run_clerk(self, key: str, has_news: bool) -> str:
        """Gives the cause if it failed."""
        arguments = [str(self._home), key, "news" if has_news else "", self._now.isoformat() if self._now else ""]
        command = [sys.executable, "-X", "utf8", "-P", "-m", _CLERK, *arguments]
        try:
            with self._changed:
                if self._is_stopping:
                    return ""
                self._clerk = clerk = subprocess.Popen(
                    command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, encoding="utf-8", errors="replace"
                )
        except OSError as error:
            return str(error)
        said = clerk.communicate()[0].strip()
        if clerk.returncode == 0 or self._is_stopping:
            return ""
        return said or f"The process that judges ended with status {clerk.returncode}; it may have lacked memory."

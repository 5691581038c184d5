"""The daemon's web pages run in a child process, so that no visitor can slow the mail, and no judging the pages."""

import subprocess
import sys
from pathlib import Path

from robot.errors import RobotError

_GRACE_SECONDS = 5


class WebProcess:
    def __init__(self, home: Path) -> None:
        self._command = [sys.executable, "-P", "-m", "robot", "--home", str(home), "web", "--for-daemon"]
        self._child: subprocess.Popen[bytes] | None = None

    def keep_running(self) -> None:
        """Starts it, or starts it again and then raises RobotError to say so."""
        if self._child and self._child.poll() is None:
            return
        ended = self._child
        self.stop()
        self._child = subprocess.Popen(self._command, stdin=subprocess.PIPE)
        if ended:
            raise RobotError(f"their process had ended with status {ended.returncode}, and is started again.")

    def stop(self) -> None:
        """It ends when its standard input closes, and so also if the daemon is killed."""
        if self._child and self._child.stdin:
            self._child.stdin.close()
            try:
                self._child.wait(_GRACE_SECONDS)
            except subprocess.TimeoutExpired:
                self._child.kill()

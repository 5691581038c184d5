"""What every page works with. There need be no mailbox, and no robot.toml."""

import logging
import secrets
from datetime import UTC, datetime
from pathlib import Path

from robot.errors import ConfigError
from robot.rules.rulebook import Rulebook
from robot.service.config import load_web_settings
from robot.service.context import Robot
from robot.service.portal.addressing import place_of
from robot.service.portal.errands import Errands
from robot.store.database import lock, make_private

log = logging.getLogger(__name__)


class Portal:
    def __init__(self, home: Path, now: datetime | None = None, listen: str = "") -> None:
        self.home, self._now = home.absolute(), now
        self.settings, has_mailboxes = load_web_settings(home)
        self.place = place_of(listen or self.settings.listen, self.settings.url)
        self.robot = Robot(self.home, now) if has_mailboxes else None
        self.folder = self.home / "var" / "web"  # nothing in it needs a backup
        for folder in (self.folder.parent, self.folder.parent / "locks", self.folder):
            make_private(folder)
        self.errands = Errands(self.home, now, self.robot)
        self._rules_mistake = ""

    def now(self) -> datetime:
        return self._now or datetime.now(UTC)

    @property
    def served_ids(self) -> list[str]:
        return self.robot.config.contest_ids if self.robot else []

    def rulebook(self) -> Rulebook:
        return self.robot.rulebook if self.robot else Rulebook.of_home(self.home)

    def follow_rules(self) -> None:
        """After an edit with a mistake in it the last good rules stay, as in the daemon."""
        try:
            if self.robot:
                self.robot.refresh_rules()
        except ConfigError as error:
            if str(error) != self._rules_mistake:
                log.error("reading the rules failed: %s", error)
            self._rules_mistake = str(error)

    def secret(self) -> str:
        """It signs cookies, and is kept so that a restart signs nobody out."""
        path = self.folder / "secret"
        with lock(self.folder.parent, "secret"):
            if not path.is_file() or not path.stat().st_size:
                path.touch(mode=0o600)
                path.write_text(secrets.token_hex(32), encoding="ascii")
            return path.read_text(encoding="ascii")

"""A log robot for amateur radio contests."""

from robot.moved import keep_old_paths

__version__ = "1.0.0"

keep_old_paths()

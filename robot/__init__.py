"""A log robot for amateur radio contests."""

__version__ = "1.0.0"

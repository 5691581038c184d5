"""The judges' desk. `guards` lets nobody in without a session, and `scope` only to their own contests."""

from robot.web.desk import deciding, entries, folders, letters, overview, post, results, uploads, waiting

_PARTS = (overview, waiting, entries, letters, deciding, post, uploads, results, folders)
BLUEPRINTS = tuple(part.blueprint for part in _PARTS)

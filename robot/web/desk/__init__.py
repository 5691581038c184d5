"""The judges' desk. `guards` lets nobody in without a session, and `scope` only to their own contests."""

from robot.web.desk import deciding, entries, folders, letters, overview, post, results, waiting

BLUEPRINTS = tuple(it.blueprint for it in (overview, waiting, entries, letters, deciding, post, results, folders))

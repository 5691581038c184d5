"""The judges' desk. `guards` lets nobody in without a session, and `scope` only to their own contests."""

from robot.web.desk import overview

BLUEPRINTS = (overview.blueprint,)

"""The page that says why a request was not served."""

import logging

from flask import Flask, Response, request
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import HTTPException

from robot.errors import ConfigError, RobotError, cause_of
from robot.formats.limits import MEGABYTE
from robot.web.context import visitor
from robot.web.pages import render

log = logging.getLogger(__name__)
_CAUSES = {403: "forged", 404: "not-found", 405: "not-found", 413: "too-large", 429: "too-often", 503: "busy"}


def set_up(app: Flask) -> None:
    app.register_error_handler(HTTPException, _refused)
    app.register_error_handler(ConfigError, _misconfigured)
    app.register_error_handler(Exception, _failed)


def _refused(error: HTTPException) -> Response:
    status = error.code or 400
    cause = "stale-form" if isinstance(error, CSRFError) else _CAUSES.get(status, "bad-request")
    megabytes = (request.max_content_length or 0) / MEGABYTE
    response = render("mishap.html", None, status, cause=cause, megabytes=megabytes, detail="")
    if status in (429, 503):
        response.headers["Retry-After"] = "60"
    return response


def _misconfigured(error: ConfigError) -> Response:
    """A judge can mend the rules, and a stranger is not shown them."""
    if not visitor():
        return _failed(error)
    return render("mishap.html", None, 409, cause="settings", megabytes=0, detail=str(error))


def _failed(error: Exception) -> Response:
    # The endpoint and not the path, which may hold a link's secret.
    log.error("the page %s failed: %s", request.endpoint, cause_of(error), exc_info=not isinstance(error, RobotError))
    detail = cause_of(error) if visitor() else ""
    return render("mishap.html", None, 500, cause="failed", megabytes=0, detail=detail)

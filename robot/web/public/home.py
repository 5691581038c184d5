"""The first page."""

from flask import Blueprint, Response

from robot.web.pages import render

blueprint = Blueprint("home", __name__)


@blueprint.get("/")
def index() -> Response:
    return render("base.html")

"""A judge's contests."""

from flask import Blueprint, Response

from robot.web.pages import render

blueprint = Blueprint("overview", __name__, url_prefix="/desk")


@blueprint.get("/")
def contests() -> Response:
    return render("base.html")

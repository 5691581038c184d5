"""The pages that anyone may see."""

from robot.web.public import home

BLUEPRINTS = (home.blueprint,)

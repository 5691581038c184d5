"""The pages that anyone may see."""

from robot.web.public import checking, confirming, home, results

BLUEPRINTS = (home.blueprint, results.blueprint, checking.blueprint, confirming.blueprint)

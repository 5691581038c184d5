"""Makes the Flask application."""

import hashlib

from flask import Flask

from robot.service.portal.access import SESSION_LIFETIME
from robot.service.portal.portal import Portal
from robot.web import assets, desk, guards, mishaps, public, sign_in


def create_app(portal: Portal) -> Flask:
    app, secret = Flask(__name__, static_folder=None), portal.secret()
    app.extensions.update(portal=portal, parts={})
    app.config.update(
        SECRET_KEY=secret,
        # Browsers share a host's cookies among its ports, and so among several robots on one computer.
        SESSION_COOKIE_NAME=f"robot-{hashlib.sha256(secret.encode()).hexdigest()[:8]}",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=portal.place.is_secure,
        SESSION_REFRESH_EACH_REQUEST=False,
        PERMANENT_SESSION_LIFETIME=SESSION_LIFETIME,
    )
    guards.set_up(app, sign_in.turn_stranger_away)
    mishaps.set_up(app)
    app.before_request(portal.follow_rules)
    for blueprint in (assets.blueprint, sign_in.blueprint, *public.BLUEPRINTS, *desk.BLUEPRINTS):
        app.register_blueprint(blueprint)
    return app

"""What every request must pass, and what every answer carries."""

import ipaddress
from collections.abc import Callable
from typing import Any, TypeVar

from flask import Flask, Response, abort, current_app, request
from flask_wtf.csrf import CSRFProtect
from limits import parse
from limits.storage import MemoryStorage
from limits.strategies import MovingWindowRateLimiter

from robot.formats.limits import MEGABYTE
from robot.web.context import portal, visitor

View = TypeVar("View", bound=Callable[..., Any])
POLICY = (
    "default-src 'none'; style-src 'self'; script-src {scripts}; img-src 'self' data:; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": POLICY.format(scripts="'self'"),
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_LARGEST_FORM = MEGABYTE // 2
_STRANGERS_FORMS = "60/minute"


def takes(largest: int, parts: int = 1000) -> Callable[[View], View]:
    """Lets a view take a request of so many bytes, with so many fields and files."""

    def mark(view: View) -> View:
        vars(view)["room"] = (largest, parts)
        return view

    return mark


def open_to_all(view: View) -> View:
    """Any other view below /desk needs a session."""
    vars(view)["is_open"] = True
    return view


def is_within_rate(name: str, rate: str) -> bool:
    """Counts this request against its sender's network. `rate` is as in `20/minute`."""
    return bool(current_app.extensions["rates"].hit(parse(rate), name, _network_of(request.remote_addr or "")))


def limit_rate(name: str, rate: str) -> None:
    if not is_within_rate(name, rate):
        abort(429)


def set_up(app: Flask, to_sign_in: Callable[[], Any]) -> None:
    """The order matters: no form is read before its sender and its size have been checked."""
    app.extensions["rates"] = MovingWindowRateLimiter(MemoryStorage())
    app.before_request(_check_host)
    app.before_request(lambda: to_sign_in() if _needs_session() and not visitor() else None)
    app.before_request(_check_form)
    app.config.update(WTF_CSRF_TIME_LIMIT=None, WTF_CSRF_SSL_STRICT=False)
    CSRFProtect(app)
    app.after_request(_add_headers)


def _check_host() -> Response | None:
    if portal().place.answers_to(request.headers.get("Host", "")):
        return None
    advice = "The robot does not answer to this host name. Its operator sets `url` under [web] in robot.toml."
    return Response(advice, 400, mimetype="text/plain")


def _view_mark(name: str, default: Any) -> Any:
    return getattr(current_app.view_functions.get(request.endpoint or ""), name, default)


def _needs_session() -> bool:
    return request.path.startswith("/desk/") and not _view_mark("is_open", False)


def _check_form() -> None:
    request.max_content_length, request.max_form_parts = _view_mark("room", (_LARGEST_FORM, 1000))
    request.max_form_memory_size = request.max_content_length
    if request.method in ("GET", "HEAD", "OPTIONS"):
        return
    if not visitor():
        limit_rate("forms", _STRANGERS_FORMS)
    if _comes_from_another_site():
        abort(403)


def _comes_from_another_site() -> bool:
    """Beside the form's token, since a page on another port or a neighbouring name can plant cookies."""
    if fetched_from := request.headers.get("Sec-Fetch-Site"):
        return fetched_from not in ("same-origin", "none")
    origin, place = request.headers.get("Origin"), portal().place
    own = (f"http://{request.host}", f"https://{request.host}", place.base.removesuffix(place.prefix))
    return origin is not None and origin not in own


def _network_of(address: str) -> str:
    """One subscriber has a whole /64 of IPv6."""
    try:
        parsed = ipaddress.ip_address(address)
    except ValueError:
        return address
    if isinstance(parsed, ipaddress.IPv6Address):
        return str(parsed.ipv4_mapped or ipaddress.ip_network((parsed, 64), strict=False))
    return address


def _add_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    return response

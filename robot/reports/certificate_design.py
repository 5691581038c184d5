"""One A4 page of a diploma or a certificate, drawn in vector."""

import io
import math
from collections.abc import Callable
from contextlib import nullcontext
from functools import cache

from msgspec import Struct
from reportlab.lib.colors import HexColor, white
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.pathobject import PDFPathObject

from robot.reports.certificate_digits import changeable_digits
from robot.reports.certificate_text import BOLD, ITALIC, LEADING, REGULAR, fit, width_of

WIDTH, HEIGHT = A4
_MIDDLE = WIDTH / 2
_OUTER, _INNER = 24, 46  # the frame's edges, from the paper's
_TEXT_WIDTH = WIDTH - 2 * (_INNER + 34)
_BODY_TOP, _BODY_BOTTOM = 505, 160


class Colours(Struct, frozen=True, forbid_unknown_fields=True):
    ink: str
    soft: str
    frame: str
    gold: str
    silver: str
    bronze: str
    plain: str
    preliminary: str


class Face(Struct, frozen=True):
    """All that one page says. An empty text takes no room."""

    organiser: str
    kind: str
    award_title: str
    presented: str
    call: str
    name: str
    role: str
    reason: str
    contest: str
    days: str
    standing: str
    score: str
    signer: str
    signature_hint: str
    preliminary: str
    is_diploma: bool
    place: int | None  # shown on the medallion


class _Text(Struct):
    text: str
    font: str
    size: float
    colour: str
    room: float  # the greatest height
    gap: float = 0  # above it
    may_change: bool = False  # in its digits, once the file is made


def draw(canvas: Canvas, face: Face, colours: Colours) -> None:
    metals = {2: colours.silver, 3: colours.bronze}
    accent = metals.get(face.place or 1, colours.gold) if face.is_diploma else colours.plain
    ink, soft, frame = colours.ink, colours.soft, colours.frame
    canvas.addLiteral(_drawn_once(_frame, frame, accent))
    if face.place:
        _medallion(canvas, 668, face.place, frame, accent)
    else:
        canvas.addLiteral(_drawn_once(_medallion, 668, None, frame, accent))
    _stack(canvas, [_Text(face.organiser, REGULAR, 14, soft, 36)], 778, 736)
    heading = [_Text(face.kind.upper(), BOLD, 48, frame, 60), _Text(face.award_title, ITALIC, 20, frame, 34)]
    _stack(canvas, heading, 614, 520)
    canvas.addLiteral(_drawn_once(_divider, 512, accent))
    body = [
        _Text(face.presented, ITALIC, 15, soft, 20),
        _Text(face.call, BOLD, 44, frame, 54, gap=2),
        _Text(face.name, BOLD, 23, ink, 68),
        _Text(face.role, ITALIC, 15, soft, 20, gap=2),
        _Text(face.reason, REGULAR, 18, ink, 23, gap=16),
        _Text(face.contest, BOLD, 23, frame, 50, gap=3),
        _Text(face.days, REGULAR, 14, soft, 18, gap=2),
        _Text(face.standing, REGULAR, 15, ink, 30, gap=14, may_change=bool(face.preliminary)),
        _Text(face.score, REGULAR, 15, ink, 19, gap=2, may_change=bool(face.preliminary)),
    ]
    _stack(canvas, body, _BODY_TOP, _BODY_BOTTOM)
    _signature(canvas, face, colours)
    _stack(canvas, [_Text(face.preliminary.upper(), BOLD, 13, colours.preliminary, 18)], 84, 62)
    if face.preliminary:
        canvas.setStrokeColor(HexColor(colours.preliminary))
        canvas.setLineWidth(1)
        canvas.roundRect(_MIDDLE - _TEXT_WIDTH / 2 - 8, 61, _TEXT_WIDTH + 16, 24, 4)
    canvas.showPage()


@cache
def _drawn_once(ornament: Callable[..., None], *arguments: object) -> str:
    """Its PDF operators. It must have no text, whose fonts belong to one document."""
    canvas = Canvas(io.BytesIO())
    ornament(canvas, *arguments)
    return str(canvas.getCurrentPageContent())


def _stack(canvas: Canvas, texts: list[_Text], top: float, bottom: float) -> None:
    """Centres the texts, one under another, between two heights."""
    fitted = [(it, *fit(it.text, it.font, it.size, _TEXT_WIDTH, it.room)) for it in texts if it.text]
    height = sum(it.gap + len(lines) * size * LEADING for it, lines, size in fitted)
    y = (top + bottom + height) / 2
    for it, lines, size in fitted:
        canvas.setFont(it.font, size)
        canvas.setFillColor(HexColor(it.colour))
        y -= it.gap
        with changeable_digits(canvas) if it.may_change else nullcontext():
            for line in lines:
                canvas.drawCentredString(_MIDDLE, y - size * 0.95, line)
                y -= size * LEADING


def _frame(canvas: Canvas, colour: str, accent: str) -> None:
    """Sine waves run between two rules, with a square at each corner."""
    band, centre = _INNER - _OUTER, (_INNER + _OUTER) / 2
    canvas.setStrokeColor(HexColor(accent))
    canvas.setLineWidth(0.55)
    for x, y, turn, side in (
        (_INNER, centre, 0, WIDTH),
        (_INNER, HEIGHT - centre, 0, WIDTH),
        (centre, _INNER, 90, HEIGHT),
        (WIDTH - centre, _INNER, 90, HEIGHT),
    ):
        canvas.saveState()
        canvas.translate(x, y)
        canvas.rotate(turn)
        for swing in (-1, -0.6, -0.25, 0.25, 0.6, 1):
            canvas.drawPath(_wave(side - 2 * _INNER, swing * (band / 2 - 3)))
        canvas.restoreState()
    canvas.setStrokeColor(HexColor(colour))
    for inset, weight in ((_OUTER, 2.2), (_INNER, 0.9)):
        canvas.setLineWidth(weight)
        canvas.rect(inset, inset, WIDTH - 2 * inset, HEIGHT - 2 * inset)
    for x in (centre, WIDTH - centre):
        for y in (centre, HEIGHT - centre):
            canvas.setFillColor(HexColor(colour))
            canvas.rect(x - band / 2, y - band / 2, band, band, stroke=0, fill=1)
            _diamond(canvas, x, y, 6, accent)


@cache
def _wave(length: float, swing: float) -> PDFPathObject:
    arches = round(length / 28)
    step = length / arches
    path = PDFPathObject()
    path.moveTo(0, 0)
    for arch in range(arches):
        # A cubic curve rises to three quarters of its control points' height.
        x, rise = arch * step, swing * 4 / 3 * (-1) ** arch
        path.curveTo(x + step * 0.42, rise, x + step * 0.58, rise, x + step, 0)
    return path


def _diamond(canvas: Canvas, x: float, y: float, reach: float, colour: str) -> None:
    path = canvas.beginPath()
    path.moveTo(x - reach, y)
    for corner in ((x, y + reach), (x + reach, y), (x, y - reach)):
        path.lineTo(*corner)
    path.close()
    canvas.setFillColor(HexColor(colour))
    canvas.drawPath(path, stroke=0, fill=1)


def _divider(canvas: Canvas, y: float, accent: str) -> None:
    canvas.setStrokeColor(HexColor(accent))
    canvas.setLineWidth(0.9)
    for side in (-1, 1):
        canvas.line(_MIDDLE + side * 12, y, _MIDDLE + side * 130, y)
    _diamond(canvas, _MIDDLE, y, 4.5, accent)


def _medallion(canvas: Canvas, y: float, place: int | None, colour: str, accent: str) -> None:
    """A rosette that radiates, holding the place or else a mast."""
    canvas.saveState()
    canvas.translate(_MIDDLE, y)
    canvas.setLineCap(1)
    canvas.setStrokeColor(HexColor(accent))
    for radius, weight in ((68, 2.4), (82, 1.7), (96, 1.1), (110, 0.6)):
        canvas.setLineWidth(weight)
        for direction in (0, 180):
            canvas.arc(-radius, -radius, radius, radius, direction - 24, 48)
    # A thick dotted outline makes the petals.
    canvas.setFillColor(HexColor(accent))
    canvas.setLineWidth(10.4)
    canvas.setDash([0.01, math.tau * 47 / 32 - 0.01])
    canvas.circle(0, 0, 47, fill=1)
    canvas.setDash([])
    canvas.setFillColor(HexColor(colour))
    canvas.setStrokeColor(white)
    canvas.setLineWidth(1.2)
    canvas.circle(0, 0, 41, fill=1)
    canvas.setFillColor(white)
    if place:
        size = min(54, 54 * 56 / width_of(str(place), BOLD, 54))
        canvas.setFont(BOLD, size)
        canvas.drawCentredString(0, -size * 0.35, str(place))
    else:
        _mast(canvas)
    canvas.restoreState()


def _mast(canvas: Canvas) -> None:
    canvas.setLineWidth(1.7)
    canvas.lines([(0, 12, -11, -27), (0, 12, 11, -27), (-4, -3, 7, -14), (7, -14, -11, -27), (-4, -3, 4, -3)])
    canvas.circle(0, 13, 3.2, stroke=0, fill=1)
    for radius in (10, 17):
        for direction in (0, 180):
            canvas.arc(-radius, 13 - radius, radius, 13 + radius, direction - 38, 76)


def _signature(canvas: Canvas, face: Face, colours: Colours) -> None:
    left, right, y = _MIDDLE - 50, _MIDDLE + 160, 116
    canvas.setStrokeColor(HexColor(colours.soft))
    canvas.setLineWidth(0.6)
    canvas.line(left, y, right, y)
    canvas.setFillColor(HexColor(colours.ink))
    lines, size = fit(face.signer, REGULAR, 14, 150, 36)
    canvas.setFont(REGULAR, size)
    for number, line in enumerate(reversed(lines)):
        canvas.drawRightString(left - 12, y + 1 + number * size * LEADING, line)
    canvas.setFillColor(HexColor(colours.soft))
    lines, size = fit(face.signature_hint, ITALIC, 9, right - left, 12)
    canvas.setFont(ITALIC, size)
    canvas.drawCentredString((left + right) / 2, y - 12, "".join(lines))

"""A station's paths by bearing and distance, in the units of the plot's SVG view box."""

import math
from collections import Counter

from msgspec import Struct

from robot.judging.model import Sheet
from robot.judging.points import kilometres
from robot.radio.locators import centre, is_locator
from robot.reports.masking import masked
from robot.reports.site.charts import round_step
from robot.rules.exchange import reader_for
from robot.rules.schema import Contest

# The view box is a square. Dots keep clear of its edges, which leaves room for their calls.
_SIDE, _SIDE_MARGIN, _TOP_MARGIN = 360, 44, 34
_SMALLEST_SPAN_KM = 5
_LETTER_WIDTH, _LINE_HEIGHT, _DOT = 8.2, 13, 4
_MOST_LABELS_TRIED = 80

Box = tuple[float, float, float, float]  # left, top, right, bottom


class Path(Struct):
    call: str
    locator: str
    km: int
    bearing: int
    counted: bool
    x: float = 0
    y: float = 0


class Label(Struct):
    """Text centred on x, with its baseline at y."""

    text: str
    x: float
    y: float


class Plot(Struct):
    locator: str
    paths: list[Path]  # the longest first
    x: float  # where the station is
    y: float
    rings: list[float]
    ranges: list[Label]
    calls: list[Label]
    side: int = _SIDE


def bearing(origin: str, target: str) -> float:
    """Degrees clockwise from north, along the great circle."""
    lat1, lon1, lat2, lon2 = map(math.radians, (*centre(origin), *centre(target)))
    east = math.sin(lon2 - lon1) * math.cos(lat2)
    north = math.cos(lat1) * math.sin(lat2) - math.sin(lat1) * math.cos(lat2) * math.cos(lon2 - lon1)
    return math.degrees(math.atan2(east, north)) % 360


def plot(sheet: Sheet, contest: Contest, km_unit: str) -> Plot | None:
    """None unless the exchange has a locator and the station worked somebody with one."""
    index = reader_for(contest).position("locator")
    if sheet.listener or index is None:
        return None
    homes = Counter(line.sent[index] for line in sheet.lines if is_locator(line.sent[index]))
    home = homes.most_common(1)[0][0] if homes else ""
    paths = _paths(sheet, contest, index, home) if home else []
    if not paths:
        return None
    # A miscopied locator may lie across the world: it stops at the edge rather than set the scale.
    farthest_counted = next((path.km for path in paths if path.counted), paths[0].km)
    framed = [path for path in paths if path.km <= 2 * farthest_counted]
    x, y, scale = _framing([_offset(path.bearing, path.km) for path in framed])
    for path in paths:
        dx, dy = _offset(path.bearing, min(path.km * scale, _way_out(x, y, path.bearing) - _DOT))
        path.x, path.y = round(x + dx, 1), round(y + dy, 1)
    step = round_step(max(framed[0].km, _SMALLEST_SPAN_KM) / 5)
    rings = {km: round(km * scale, 1) for km in range(step, framed[0].km + step, step)}
    taken = [(it.x - _DOT, it.y - _DOT, it.x + _DOT, it.y + _DOT) for it in paths]
    station_and_compass = ((x, y), (x, 10), (x, _SIDE - 10), (12, y), (_SIDE - 12, y))
    taken += [(left - 10, top - 8, left + 10, top + 8) for left, top in station_and_compass]
    ranges = _range_labels(x, y, rings, km_unit, taken)
    calls = _call_labels(x, y, paths, [*taken, *map(_box, ranges)])
    return Plot(home, paths, x, y, list(rings.values()), ranges, calls)


def _paths(sheet: Sheet, contest: Contest, index: int, home: str) -> list[Path]:
    counted: dict[tuple[str, str], bool] = {}
    for line in sheet.lines:
        # The partner knows best who and where it was.
        other = line.partner if line.partner and is_locator(line.partner.sent[index]) else None
        call, locator = (other.station, other.sent[index]) if other else (line.worked, line.received[index])
        if is_locator(locator):
            counted[call, locator] = counted.get((call, locator), False) or line.credit > 0
    year = contest.start.year
    paths = [
        Path(
            masked(call, year), there, kilometres(home, there, contest.distance), round(bearing(home, there)) % 360, ok
        )
        for (call, there), ok in counted.items()
    ]
    return sorted(paths, key=lambda path: (-path.km, path.call))


def _offset(degrees: float, length: float) -> tuple[float, float]:
    angle = math.radians(degrees)
    return length * math.sin(angle), -length * math.cos(angle)


def _framing(offsets_km: list[tuple[float, float]]) -> tuple[float, float, float]:
    """The station's position and the units in a kilometre. One at the edge of the region is drawn off centre."""
    xs, ys = zip((0.0, 0.0), *offsets_km, strict=True)
    scale = min(
        (_SIDE - 2 * margin) / max(max(values) - min(values), _SMALLEST_SPAN_KM)
        for values, margin in ((xs, _SIDE_MARGIN), (ys, _TOP_MARGIN))
    )
    x, y = (round(_SIDE / 2 - scale * (max(values) + min(values)) / 2, 1) for values in (xs, ys))
    return x, y, scale


def _way_out(x: float, y: float, degrees: float) -> float:
    """How far the edge is in this direction."""
    steps = zip((x, y), _offset(degrees, 1), strict=True)
    return min(((_SIDE if step > 0 else 0) - start) / step for start, step in steps if abs(step) > 1e-9)


def _range_labels(x: float, y: float, rings: dict[int, float], km_unit: str, taken: list[Box]) -> list[Label]:
    """They run along the direction in which most of them find room."""

    def along(degrees: int) -> list[Label]:
        placed: list[Label] = []
        for km, radius in rings.items():
            dx, dy = _offset(degrees, radius)
            label = Label(f"{km} {km_unit}", round(x + dx, 1), round(y + dy + 4, 1))
            if _has_room(label, [*taken, *map(_box, placed)]):
                placed.append(label)
        return placed

    return max(map(along, range(15, 360, 30)), key=len)


def _call_labels(x: float, y: float, paths: list[Path], taken: list[Box]) -> list[Label]:
    """The farthest stations are named first; one with no free room beside its dot is left to the table."""
    labels = []
    for path in paths[:_MOST_LABELS_TRIED]:
        outward = math.copysign(len(path.call) * _LETTER_WIDTH / 2 + _DOT + 1, path.x - x)
        upright = (-7, 16) if path.y < y else (16, -7)
        for dx, dy in ((outward, 4), (0, upright[0]), (-outward, 4), (0, upright[1])):
            label = Label(path.call, round(path.x + dx, 1), round(path.y + dy, 1))
            if _has_room(label, taken):
                labels.append(label)
                taken.append(_box(label))
                break
    return labels


def _has_room(label: Label, taken: list[Box]) -> bool:
    left, top, right, bottom = box = _box(label)
    inside = min(box) >= 0 and max(box) <= _SIDE
    return inside and not any(left < it[2] and it[0] < right and top < it[3] and it[1] < bottom for it in taken)


def _box(label: Label) -> Box:
    half = len(label.text) * _LETTER_WIDTH / 2
    return label.x - half, label.y + 2 - _LINE_HEIGHT, label.x + half, label.y + 2

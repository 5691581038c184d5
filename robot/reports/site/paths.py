"""A station's paths by bearing and distance, in the units of the plot's SVG view box."""

import math
from collections import Counter

from msgspec import Struct

from robot.judging.model import Sheet
from robot.judging.points import kilometres
from robot.radio.locators import centre, is_locator
from robot.reports.masking import masked
from robot.reports.site.charts import round_step
from robot.rules.schema import Contest

# The plot's origin is the station; the view box reaches _EDGE each way.
_EDGE, _RADIUS = 200, 172
_LETTER_WIDTH, _LINE_HEIGHT, _DOT = 8.6, 13, 4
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


class Ring(Struct):
    radius: float
    label: Label


class Plot(Struct):
    locator: str
    paths: list[Path]  # the longest first
    rings: list[Ring]
    labels: list[Label]
    radius: float = _RADIUS


def bearing(origin: str, target: str) -> float:
    """Degrees clockwise from north, along the great circle."""
    lat1, lon1, lat2, lon2 = map(math.radians, (*centre(origin), *centre(target)))
    east = math.sin(lon2 - lon1) * math.cos(lat2)
    north = math.cos(lat1) * math.sin(lat2) - math.sin(lat1) * math.cos(lat2) * math.cos(lon2 - lon1)
    return math.degrees(math.atan2(east, north)) % 360


def plot(sheet: Sheet, contest: Contest, km_unit: str) -> Plot | None:
    """None unless the exchange has a locator and the station worked somebody with one."""
    kinds = [contest.fields[name].kind for name in contest.exchange]
    if sheet.listener or "locator" not in kinds:
        return None
    index = kinds.index("locator")
    homes = Counter(line.sent[index] for line in sheet.lines if is_locator(line.sent[index]))
    home = homes.most_common(1)[0][0] if homes else ""
    paths = _paths(sheet, contest, index, home) if home else []
    if not paths:
        return None
    # A miscopied locator may lie across the world: it stops at the rim rather than set the scale.
    reach = max(1, next((path.km for path in paths if path.counted), paths[0].km))
    step = round_step(reach / 5)
    rim = math.ceil(reach / step) * step
    for path in paths:
        path.x, path.y = _point(path.bearing, _RADIUS * min(1, path.km / rim))
    rings = _rings(paths, step, rim, km_unit)
    return Plot(home, paths, rings, _labels(paths, [_box(ring.label) for ring in rings]))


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


def _point(degrees: float, radius: float) -> tuple[float, float]:
    angle = math.radians(degrees)
    return round(radius * math.sin(angle), 1), round(-radius * math.cos(angle), 1)


def _rings(paths: list[Path], step: int, rim: int, km_unit: str) -> list[Ring]:
    """Their labels run along the emptiest of a few directions steep enough to keep them apart."""

    def crowd(direction: int) -> int:
        return sum(abs((path.bearing - direction + 180) % 360 - 180) < 25 for path in paths)

    direction = min((25, 155, 205, 335), key=crowd)
    rings = []
    for km in range(step, rim + 1, step):
        radius = round(_RADIUS * km / rim, 1)
        x, y = _point(direction, radius)
        rings.append(Ring(radius, Label(f"{km} {km_unit}" if km == rim else str(km), x, round(y + 4, 1))))
    return rings


def _labels(paths: list[Path], taken: list[Box]) -> list[Label]:
    """The farthest stations are named first; one with no free room beside its dot is left to the table."""
    compass = [_point(degrees, _RADIUS + 15) for degrees in (0, 90, 180, 270)]
    taken += [(x - 12, y - 8, x + 12, y + 8) for x, y in [*compass, (0, 0)]]
    taken += [(path.x - _DOT, path.y - _DOT, path.x + _DOT, path.y + _DOT) for path in paths]
    labels = []
    for path in paths[:_MOST_LABELS_TRIED]:
        aside = len(path.call) * _LETTER_WIDTH / 2 + _DOT + 2
        aside, upright = math.copysign(aside, path.x), (-8, 17) if path.y < 0 else (17, -8)
        for dx, dy in ((aside, 4), (0, upright[0]), (0, upright[1]), (-aside, 4)):
            label = Label(path.call, round(path.x + dx, 1), round(path.y + dy, 1))
            box = _box(label)
            if max(map(abs, box)) <= _EDGE and not any(_overlap(box, other) for other in taken):
                labels.append(label)
                taken.append(box)
                break
    return labels


def _box(label: Label) -> Box:
    half = len(label.text) * _LETTER_WIDTH / 2
    return label.x - half, label.y + 2 - _LINE_HEIGHT, label.x + half, label.y + 2


def _overlap(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]

"""The folders of releases, and how today's results are compared with theirs."""

import csv
import json
from pathlib import Path

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/commands.txt"))

# Titles and names are wording, which may change.
_WORDED = {"standings.csv": {"title"}, "awards.csv": {"award", "standing", "people"}}
# A later version may rank and award more; it may not judge more or fewer logs and lines.
_MAY_GROW = ("standings.csv", "awards.csv")
TABLES = ("results.csv", "qsos.csv", *_MAY_GROW)


def in_each_release(pattern):
    """The paths that match in every release's folder. No release may lack them, or its tests would vanish."""
    assert RELEASES, "tests/released holds no release"
    found = []
    for release in RELEASES:
        paths = sorted(release.glob(pattern))
        assert paths, f"{release} has no {pattern}"
        found += paths
    return found


def short_name(path):
    return "-".join(path.relative_to(Path(__file__).parent).parts)


def read_json(path):
    return json.loads(path.read_text(encoding="utf-8"))


def read_lines(path):
    return path.read_text(encoding="utf-8").splitlines()


def tables_in(folder):
    return {name: read_lines(folder / name) for name in TABLES}


def is_final(results_folder):
    manifest = results_folder / "export" / "decisions.json"
    return manifest.is_file() and read_json(manifest)["final"]


def assert_same_results(folder, expected):
    """`expected` is what `tables_in` gave for the release. Columns added since are left aside."""
    for name, released in expected.items():
        today = read_lines(folder / name)
        columns = released[0].split(",")
        assert today[0].split(",")[: len(columns)] == columns, f"{name}: released columns have moved or gone"
        compared = [column for column in columns if column not in _WORDED.get(name, ())]
        released_rows, todays_rows = _rows(released, compared), _rows(today, compared)
        if name in _MAY_GROW:
            todays_rows = [row for row in todays_rows if row in released_rows]
        assert todays_rows == released_rows, f"{name}: {sorted(set(todays_rows) ^ set(released_rows))}"


def _rows(lines, columns):
    return sorted(",".join(row[column] for column in columns) for row in csv.DictReader(lines))

"""Writes a release's folder. It is run by that release's own code: see ../README.md."""

import subprocess
import sys
import tempfile
from pathlib import Path

from robot.resources import SHIPPED
from tests.released.making import contests, interfaces, shipped


def git(*arguments):
    return subprocess.run(["git", "-C", SHIPPED, *arguments], capture_output=True, text=True, check=True).stdout.strip()


def main():
    if git("status", "--porcelain", "--untracked-files=no"):
        sys.exit(f"{SHIPPED} has changes that are not committed, so it is no release.")
    folder = Path(__file__).resolve().parents[1] / git("rev-parse", "--short=7", "HEAD")
    if folder.exists():
        sys.exit(f"{folder} exists. A release's folder is written once.")
    folder.mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        contests.write(folder / "contests", Path(scratch))
        shipped.write_rules(folder / "rules", Path(scratch))
    shipped.write_templates(folder / "templates.zip")
    (folder / "names.txt").write_text("\n".join([*interfaces.names(), ""]), encoding="utf-8")
    (folder / "commands.txt").write_text("\n".join([*interfaces.command_lines(), ""]), encoding="utf-8")
    print(f"Wrote {folder}")


main()

import compileall
import platform
import sys

from bench.desk import desk
from bench.folders import check, million, nrau, others
from bench.hard_mail import junk, rush
from bench.jobs import ROOT
from bench.released import released
from bench.republishing import republish

PARTS = {part.__name__: part for part in (million, others, released, republish, desk, nrau, check, rush, junk)}


def _shown(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{1000 * seconds:.1f} ms"


if unknown := set(sys.argv[1:]) - set(PARTS):
    raise SystemExit(f"There is no part {unknown.pop()}. Choose from: {', '.join(PARTS)}.")
# As in an installed package, whatever PYTHONDONTWRITEBYTECODE says.
compileall.compile_dir(ROOT / "robot", quiet=1)
print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}\n")
print("| work | time | peak memory | baseline | its time | ratio | target | met |\n|---|---|---|---|---|---|---|---|")
for part in sys.argv[1:] or PARTS:
    for work, ours, baseline, theirs, target in PARTS[part]():
        ratio = ours.seconds / theirs.seconds
        met = "yes" if ratio <= target and ours.megabytes <= 1500 else "no"
        memory = f"{ours.megabytes:.0f} MB" if ours.megabytes else ""
        cells = (_shown(ours.seconds), memory, baseline, _shown(theirs.seconds))
        print(f"| {work} | {' | '.join(cells)} | {ratio:.2f} | {target} | {met} |", flush=True)

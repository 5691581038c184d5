import compileall
import platform
import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from datetime import timedelta
from functools import partial
from pathlib import Path

from bench import junk as junk_files
from bench.measuring import Job, Measure, side_by_side, slowest
from robot.demo.log_files import address_of, log_file
from robot.demo.post import mail_from
from robot.demo.servers import PASSWORD, Certificates, SmtpServer
from robot.demo.simulation import simulate
from robot.demo.story import write_home
from robot.rules.rulebook import Rulebook
from robot.rules.terms import finish
from tests.servers import start_imap

ROOT = Path(__file__).resolve().parents[1]
WORK, NRAU = ROOT / "var" / "bench", ROOT.parent / "shared" / "real-logs" / "nrau-baltic-2022-cw" / "logs"
ROBOT = Path(sys.executable).with_name("contest-robot")
KUBAN, *OTHERS = Rulebook().ids
# The work, its measure, its baseline's name and measure, and the greatest ratio allowed.
Row = tuple[str, Measure, str, Measure, float]


def logs(contest_id: str, stations: int, absent: float = 0) -> Path:
    """A folder of logs with 500 lines each and a fault in 5% of the QSOs, made once."""
    folder = WORK / f"{contest_id}-{stations}-{absent}"
    if not folder.exists():
        contest, draft = Rulebook().get(contest_id), folder.with_name("draft")
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(parents=True)
        # A few more, since one planted fault in four drops a line.
        for station in simulate(contest, round(stations / (1 - absent)), 504, faults=0.05, absent=absent):
            if station.sends_log:
                name, data = log_file(contest, station)
                (draft / name).write_bytes(data)
        draft.rename(folder)
    return folder


def judging(contest_id: str, folder: Path, home: Path = WORK, least_lines: int = 0) -> Job:
    out = WORK / "out"

    def verify() -> None:
        lines = (out / "qsos.csv").read_bytes().count(b"\n") - 1
        assert lines >= least_lines, f"{folder} gave only {lines} lines"

    command = [ROBOT, "--home", home, "judge", "--contest", contest_id, "--logs", folder, "--out", out]
    return Job(command, partial(shutil.rmtree, out, ignore_errors=True), verify)


def script(name: str, *arguments: str | Path) -> Job:
    return Job([sys.executable, ROOT / "bench" / name, *arguments])


def million() -> Iterator[Row]:
    large, small = judging(KUBAN, logs(KUBAN, 2000), least_lines=10**6), judging(KUBAN, logs(KUBAN, 200))
    whole, floor, tenth = side_by_side(large, script("floor.py", logs(KUBAN, 2000)), small)
    yield "1,000,000 lines, Kuban", whole, "the floor", floor, 25
    yield "the same", whole, "a tenth of the size", tenth, 12


def others() -> Iterator[Row]:
    jobs = {name: judging(name, logs(name, 200), least_lines=10**5) for name in (KUBAN, *OTHERS)}
    jobs["half the stations sending no log"] = judging(KUBAN, logs(KUBAN, 200, absent=0.5), least_lines=95_000)
    kuban, *measures = side_by_side(*jobs.values())
    for name, measure in zip(list(jobs)[1:], measures, strict=True):
        yield f"100,000 lines, {name}", measure, "Kuban", kuban, 2


def nrau() -> Iterator[Row]:
    if not NRAU.is_dir():
        print("The NRAU logs are left out: ../shared is absent.", file=sys.stderr)
        return
    job = judging("nrau-baltic-2022-cw", NRAU, ROOT / "examples" / "nrau-baltic", least_lines=18_509)
    ours, theirs = side_by_side(job, script("parse_with_cabrillo.py", NRAU))
    yield "the NRAU CW logs", ours, "`cabrillo` parsing them", theirs, 2


def check() -> Iterator[Row]:
    command = [ROBOT, "--home", WORK, "check", min(logs(KUBAN, 200).iterdir()), "--contest", KUBAN]
    ours, bare = side_by_side(Job(command), Job([sys.executable, "-c", "pass"]))
    yield "`check` on one log", ours, "a bare interpreter", bare, 25


def rush() -> Iterator[Row]:
    contest, home = Rulebook().get(KUBAN), WORK / "rush"
    now = finish(contest) + timedelta(minutes=30)
    certificates = Certificates(WORK / "tls")
    with ExitStack() as stack:
        imap, smtp = stack.enter_context(start_imap(certificates)), stack.enter_context(SmtpServer(certificates))
        mailbox = write_home(home, contest, imap, smtp)
        stations = simulate(contest, 1000, 70)
        mails = [(mail_from(address_of(it), mailbox, now, [log_file(contest, it)]), now) for it in stations]
        imap.deliver_many(mailbox, mails)

        def prepare() -> None:
            shutil.rmtree(home / "var", ignore_errors=True)
            smtp.received.clear()

        def verify() -> None:
            assert len(smtp.received) == len(mails), f"{len(smtp.received)} mails went out"

        bare = script("bare_mail.py", imap.url, smtp.url, mailbox, PASSWORD, certificates.ca_file).command
        robot = [ROBOT, "--home", home, "run", "--once", "--now", now.isoformat()]
        ours, theirs = side_by_side(Job(robot, prepare, verify), Job(bare, prepare, verify))
    yield f"a rush of 1,000 mails, {type(imap).__name__[:-6]}", ours, "a bare fetch and send", theirs, 5


def junk() -> Iterator[Row]:
    """For each way to send junk, the kind that takes longest to refuse."""
    for packing in junk_files.PACKINGS:
        folders = {kind: junk_files.saved(WORK / "junk", kind, packing) for kind in junk_files.KINDS}
        jobs = {kind: Job([sys.executable, "-m", "bench.junk", folder]) for kind, folder in folders.items()}
        kind = slowest(jobs)
        (measure,) = side_by_side(jobs[kind])
        yield f"junk in {packing}; the slowest is {kind}", measure, "the time allowed", Measure(2, 0), 1


PARTS = {part.__name__: part for part in (million, others, nrau, check, rush, junk)}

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
        cells = (f"{ours.seconds:.2f} s", f"{ours.megabytes:.0f} MB", baseline, f"{theirs.seconds:.3f} s")
        print(f"| {work} | {' | '.join(cells)} | {ratio:.1f} | {target} | {met} |", flush=True)

"""While a judge's mail stands refused after a restore, the results may be wrong, so entrants are not sent them."""

from collections import Counter
from collections.abc import Sequence

from robot.decisions.kinds.release import Release
from robot.service.context import Robot
from robot.service.outbox.provenance.restores import Hold, restores
from robot.service.outbox.purposes import Purpose

_RESULTS = (Purpose.FIRST_UBN, Purpose.LATER_UBN, Purpose.FINAL, Purpose.RULED)


def is_on_hold(robot: Robot, contest_id: str) -> bool:
    return any(_stands(robot, contest_id, hold) for hold in _holds(robot, contest_id))


def apply_hold(robot: Robot, contest_id: str, purposes: Sequence[str] = _RESULTS) -> None:
    """Puts queued mail off to the end of a hold that stands, and lets it go once the judges have acted."""
    outbox = robot.store.outbox
    for hold in _holds(robot, contest_id):
        stands = _stands(robot, contest_id, hold)
        for mail in outbox.find(order="id", limit=-1, contest=contest_id, state="queued", purpose=list(purposes)):
            if stands and mail.not_before < hold.until:
                outbox.update(mail, not_before=hold.until)
            elif not stands and mail.not_before == hold.until:
                outbox.update(mail, not_before=robot.now())


def _holds(robot: Robot, contest_id: str) -> list[Hold]:
    holds = [restore.holds.get(contest_id) for restore in restores(robot.store)]
    return [hold for hold in holds if hold and robot.now() < hold.until]


def _stands(robot: Robot, contest_id: str, hold: Hold) -> bool:
    made = Counter(it.kind for it in robot.store.decisions.find(contest=contest_id, id__after=hold.after_decision))
    return Release.name not in made and bool(Counter(hold.awaited) - made)

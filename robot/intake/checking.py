"""What a mail with these files would be told, leaving aside what anyone has sent before."""

from collections.abc import Callable

from robot.formats.model import Log, Reading
from robot.intake import decision
from robot.intake.decision import Outcome
from robot.intake.entry import split_by_entry
from robot.intake.subject import Arrival
from robot.rules.schema import Contest


def outcomes_of(
    reading: Reading,
    contest: Contest | None,
    arrival: Arrival | None = None,
    is_meant: Callable[[list[Log]], bool] = bool,
) -> list[Outcome]:
    """One for each station. `is_meant` picks the entries that are this contest's, where a mail has others too."""
    if not reading.logs:
        return [decision.examine_without_log(reading.findings, reading.scans, contest, arrival)]
    outcomes = [
        decision.examine(logs, contest, arrival) if contest else decision.examine_format(logs)
        for logs in filter(is_meant, split_by_entry(reading.logs))
    ]
    return decision.as_answered(outcomes, reading)

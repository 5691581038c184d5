"""Which served contest a command means."""

from robot.errors import ConfigError
from robot.rules.schema import Contest
from robot.rules.toml_file import suggestion
from robot.service.context import Robot


def served_contest(robot: Robot, contest_id: str | None) -> Contest:
    """The one named, or else the only one whose results are not final yet."""
    served = robot.config.contest_ids
    if contest_id is None:
        live = [name for name in served if not robot.state(name).final_at] or served
        if len(live) > 1:
            raise ConfigError(f"Say which contest with --contest: {', '.join(live)}.")
        (contest_id,) = live
    if contest_id not in served:
        raise ConfigError(f"No mailbox in robot.toml serves `{contest_id}`. {suggestion(contest_id, served)}")
    return robot.contest(contest_id)

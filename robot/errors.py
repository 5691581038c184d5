"""Errors that reach a person as one plain message."""


class RobotError(Exception):
    exit_status = 1


class RefusedError(RobotError):
    """The input cannot be taken."""


class ConfigError(RobotError):
    """The command line or a configuration file is wrong."""

    exit_status = 2


def cause_of(error: Exception) -> str:
    """Any error as one plain message."""
    if isinstance(error, RobotError):
        return str(error)
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror or error}."
    if type(error).__module__ == "sqlite3":
        return f"The database cannot be used: {error}. Check that the disk has room; `contest-robot doctor` looks."
    return f"A fault in the robot: {type(error).__name__}: {error}. CONTEST_ROBOT_DEBUG=1 shows where."

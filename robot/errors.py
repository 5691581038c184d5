"""Errors that reach a person as one plain message."""


class RobotError(Exception):
    exit_status = 1


class RefusedError(RobotError):
    """The input cannot be taken."""


class ConfigError(RobotError):
    """The command line or a configuration file is wrong."""

    exit_status = 2

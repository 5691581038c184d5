"""The `contest-robot` command."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from robot.cli.parser import build_parser
from robot.errors import RobotError, cause_of

# Python's 700 has the collector walk again and again through what the imports and a log's lines make.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def run(arguments: Sequence[str]) -> int:
    """Runs a command line and gives its exit status."""
    parser = build_parser()
    options = parser.parse_args(arguments)
    if "handler" not in options:
        parser.print_help()
        return 2
    module, _, function = options.handler.partition(":")
    try:
        return int(getattr(import_module(f"robot.cli.{module}"), function)(options) or 0)
    except RobotError as error:
        print(error, file=sys.stderr)
        return error.exit_status
    except BrokenPipeError:
        # The reader, such as `head`, has had enough; Python would complain again on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        if os.environ.get("CONTEST_ROBOT_DEBUG"):
            raise
        print(cause_of(error), file=sys.stderr)
        return 1


def main() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    sys.exit(run(sys.argv[1:]))

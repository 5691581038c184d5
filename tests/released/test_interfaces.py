"""A release's command lines still parse, and the Python names that it offered still take what they took."""

import inspect
import re
from importlib import import_module

import pytest

from robot.cli.parser import build_parser
from tests.released.releases import RELEASES, read_lines, short_name

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=short_name)
Parameter = inspect.Parameter
BY_POSITION = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def test_every_command_line_parses(release):
    parser, refused = build_parser(), []
    for line in read_lines(release / "commands.txt"):
        try:
            parser.parse_args(line.split())
        except SystemExit as stop:
            if stop.code:  # --version ends well
                refused.append(line)
    assert refused == []


def test_every_module_and_name_is_there_and_takes_what_it_took(release):
    broken, owners, path = [], [], []
    for line in read_lines(release / "names.txt"):
        indent, name, parameters = re.fullmatch(r"( *)([\w.]+)(?:\((.*)\))?", line).groups()
        depth = len(indent)
        if depth > len(owners):
            continue  # its module or class has been reported
        owners, path = owners[:depth], [*path[:depth], name]
        try:
            value = import_module(name) if depth == 0 else getattr(owners[-1], name)
        except (ImportError, AttributeError) as error:
            if not (depth == 2 and parameters is None and is_given_to_instances(owners[-1], name)):
                broken.append(f"{'.'.join(path)}: {error}")
            continue
        owners.append(value)
        if parameters is not None and (fault := refusal(parameters, value)):
            broken.append(f"{'.'.join(path)}({parameters}): {fault}")
    assert not broken, "\n".join(broken)


def is_given_to_instances(kind, name):
    for base in kind.__mro__:
        if name in inspect.get_annotations(base):
            return True
        if base.__module__.startswith("robot.") and re.search(rf"\bself\.{name}\b[^=\n]*= ", inspect.getsource(base)):
            return True
    return False


def refusal(released_parameters, function):
    """Why a call that the release took would now fail, or put a value in another parameter."""
    released = inspect.signature(eval(f"lambda {released_parameters}: None")).parameters.values()
    try:
        today = inspect.signature(function)
    except (TypeError, ValueError) as error:
        return str(error)
    named = [it for it in released if it.kind not in VARIADIC]
    required = [it for it in named if it.default is it.empty]
    for given in (required, named):
        for positional_kinds in (BY_POSITION, (Parameter.POSITIONAL_ONLY,)):
            positional = [it.name for it in given if it.kind in positional_kinds]
            try:
                bound = today.bind(*positional, **{it.name: it.name for it in given if it.name not in positional})
            except TypeError as error:
                return str(error)
            for it in given:
                is_named = it.kind == Parameter.POSITIONAL_OR_KEYWORD
                if is_named and it.name in positional and bound.arguments.get(it.name) != it.name:
                    return f"`{it.name}` has moved"
    lost = {it.kind for it in released if it.kind in VARIADIC} - {it.kind for it in today.parameters.values()}
    return "it no longer takes any number of arguments" if lost else ""

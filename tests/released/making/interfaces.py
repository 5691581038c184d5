"""Lists of what a release offers: its command lines, and its modules with their public names."""

import argparse
import ast
import inspect
import logging
from enum import Enum
from importlib import import_module
from pathlib import Path
from typing import TypeVar

import robot
from robot.cli.parser import build_parser, moment


def command_lines(parser=None, words=()):
    """Each command bare, then with each spelling and choice of each of its options, and with several values."""
    parser = parser or build_parser()
    positionals = [action for action in parser._actions if not action.option_strings]
    commands = next((it for it in positionals if isinstance(it, argparse._SubParsersAction)), None)
    if commands:
        for name, child in commands.choices.items():
            yield from command_lines(child, (*words, name))
        required = [next(iter(commands.choices))]
    else:
        required = [_sample(action) for action in positionals if action.nargs not in ("?", "*")]
        yield " ".join([*words, *required])
        most = [_sample(action) for action in positionals for _ in range(2 if action.nargs in ("*", "+") else 1)]
        if most != required:
            yield " ".join([*words, *most])
    for action in parser._actions:
        for flag in action.option_strings if action.dest != "help" else ():
            values = [[]] if action.nargs == 0 else [[it] for it in action.choices or [_sample(action)]]
            for value in values:
                rest = [flag, *value, *required] if commands else [*required, flag, *value]
                yield " ".join([*words, *rest])


def _sample(action):
    samples = {"deadline": "2019-12-30", "start": "2027-12-17", "verdict": "ok", "call": "R6AXA", "oblast": "SM"}
    if action.type is moment:
        return "2019-12-24T06:00:00Z"
    if action.type is int or action.dest in ("log", "line", "points", "protest", "decision"):
        return "1"
    return samples.get(action.dest, action.dest.upper())


def names():
    """A line for each module; under it one for each name, and under a class one for each member."""
    package = Path(robot.__file__).parent
    for path in sorted(package.rglob("*.py")):
        if path.stem == "__main__":
            continue
        module = import_module(
            ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__")
        )
        yield module.__name__
        body = ast.parse(path.read_text(encoding="utf-8")).body
        definitions = dict(_defined(body)) | dict.fromkeys(
            set(getattr(module, "__all__", ())) - dict(_defined(body)).keys()
        )
        for name, node in sorted(definitions.items()):
            value = getattr(module, name)
            if isinstance(node, ast.ClassDef):
                # An enum's parameters are Python's own, and differ between its versions.
                yield f" {name}{'' if issubclass(value, Enum) else _parameters(value)}"
                yield from _members(value, node)
            elif not isinstance(value, logging.Logger | TypeVar):
                yield f" {name}{_parameters(value) if _is_function(node) else ''}"


def _is_function(node):
    return isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)


def _defined(body):
    for node in body:
        if _is_function(node) or isinstance(node, ast.ClassDef):
            found = [node.name]
        else:
            found = [it.id for it in _assigned(node) if isinstance(it, ast.Name)]
        yield from ((name, node) for name in found if not name.startswith("_") or name == "__version__")


def _assigned(node):
    targets = node.targets if isinstance(node, ast.Assign) else [node.target] if isinstance(node, ast.AnnAssign) else []
    return [it for target in targets for it in (target.elts if isinstance(target, ast.Tuple) else [target])]


def _members(kind, definition):
    members = dict(_defined(definition.body))
    for node in ast.walk(definition):
        for target in _assigned(node):
            is_own = isinstance(target, ast.Attribute) and ast.unparse(target.value) == "self"
            if is_own and not target.attr.startswith("_"):
                members.setdefault(target.attr, None)
    for name, node in members.items():
        is_method = _is_function(node) and callable(getattr(kind, name))
        yield f"  {name}{_parameters(getattr(kind, name)) if is_method else ''}"


def _parameters(function):
    """As in Python, without annotations, and with `=0` for any default."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # a class that takes what a built-in one takes
        return ""
    bare = [it.replace(annotation=it.empty, default=it.empty if it.default is it.empty else 0) for it in parameters]
    return str(inspect.Signature(bare))

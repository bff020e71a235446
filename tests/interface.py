"""Describes the public interface of whichever exactmoo is on the path, as JSON data.

To record a release, run this with that release alone on the path:

    PYTHONPATH=RELEASE python tests/interface.py > tests/data/released/VERSION.json
"""

import argparse
import contextlib
import dataclasses
import importlib
import inspect
import io
import json
import tempfile
import warnings
from pathlib import Path
from unittest import mock

import exactmoo
from exactmoo.cli import main

MODULES = ["", ".examples", ".families", ".formats", ".paper", ".report"]
PROTOCOLS = ["__getitem__", "__iter__", "__len__", "__contains__", "_repr_html_"]
FILES = {
    "infeasible.lp": "Maximize\n f: x\n g: - x\nSubject To\n c: x <= -1\nEnd\n",
    "line.lp": "Maximize\n f: x\n g: - x\nSubject To\n c: x + y <= 1\nBounds\n x free\n"
    " y free\nEnd\n",
    "ray.lp": "Maximize\n f: x\n g: - y\nSubject To\n c: x - y <= 1\nEnd\n",
    "gains.lp": "Maximize\n f: x\n g: y\nSubject To\n c: x <= 1\n d: y <= 1\nEnd\n",
    "cone.lp": "Maximize\n f: x\n g: y\n h: x + y\nSubject To\n c: x + y <= 1\nEnd\n",
}
RUNS = [
    "check example:counterexample --relation --verify --certificate proof.json",
    "check gains.lp --relation",
    "check cone.lp --weak",
    "check infeasible.lp --verify",
    "check example:paper-1 absent.lp",
    "verify proof.json --model example:counterexample",
    "verify proof.json --model example:diet",
    "reduce example:paper-4 --smallest --keep f1 --verify",
    "compare gains.lp f g",
    "front example:production --solutions --verify",
    "front ray.lp --solutions",
    "front line.lp --solutions",
    "paper example:counterexample",
    "paper example:paper-2",
    "paper --examples",
    "convert example:diet",
    "convert example:diet --to lp",
    "convert example:diet diet.mps",
    "examples",
    "examples diet -",
    "examples diet copy.lp",
]
# The keys of these objects are a model's own names.
VECTORS = {
    "point", "values", "dominated_by", "dominated_by_values", "weights", "combination", "terms",
    "duals", "ray", "direction", "answer", "solutions", "vertices", "points", "rays", "lines",
}  # fmt: skip


def parameters(function):
    """Each parameter's name, kind and default, which is None if it has none."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
        if p.name[0] != "_"
    ]


def described(value):
    if inspect.isclass(value):
        return described_class(value)
    if callable(value):
        return {"parameters": parameters(value)}
    if isinstance(value, tuple | list | dict):
        return {"entries": sorted(value)}
    return {}


def described_class(cls):
    own = [base for base in cls.__mro__ if base.__module__.startswith("exactmoo")]
    names = {name for base in own for name in vars(base) if name[0] != "_" or name in PROTOCOLS}
    members = {
        name: described(member) if inspect.isroutine(member := getattr(cls, name)) else {}
        for name in names
    }
    if dataclasses.is_dataclass(cls):
        members |= {f.name: {} for f in dataclasses.fields(cls) if f.name[0] != "_"}
    found = {"members": members, "bases": [b.__name__ for b in cls.__mro__ if b not in own]}
    if inspect.isfunction(cls.__init__):
        found["parameters"] = parameters(cls)
    return found


def library():
    modules = (importlib.import_module(f"exactmoo{suffix}") for suffix in MODULES)
    return {
        f"{module.__name__}.{name}": described(getattr(module, name))
        for module in modules
        for name in module.__all__
    }


def run(arguments):
    """The command's exit status and standard output."""
    with (
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()),
    ):
        try:
            status = main(arguments)
        except SystemExit as stop:
            status = stop.code
    return int(status), out.getvalue()


def commands():
    """The arguments of each command, from the parser that prints its help."""

    def parser(*words):
        with mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True) as shown:
            run([*words, "--help"])
        return shown.call_args.args[0]

    def grammar(own):
        def argument(action):
            choices = None if action.choices is None else sorted(action.choices)
            repeats = isinstance(action, argparse._AppendAction)
            shape = {"count": action.nargs, "required": action.required, "repeats": repeats}
            return shape | {"choices": choices}

        return {
            "options": {flag: argument(a) for a in own._actions for flag in a.option_strings},
            "positionals": [argument(a) for a in own._actions if not a.option_strings],
        }

    root = grammar(parser())
    return {"": root} | {name: grammar(parser(name)) for name in root["positionals"][0]["choices"]}


def keys(data, path=""):
    """The path of every value in JSON data, and also with its type unless it is null."""
    yield path
    if data is not None:
        yield f"{path}: {type(data).__name__}"
    if isinstance(data, list):
        for item in data:
            yield from keys(item, f"{path}[]")
    elif isinstance(data, dict) and path.rpartition(".")[2].rstrip("[]") not in VECTORS:
        for key, value in data.items():
            yield from keys(value, f"{path}.{key}")


def outputs():
    """The exit status and the JSON keys of some commands, and the keys of other results."""
    found = {}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, text in FILES.items():
            Path(name).write_text(text)
        for line in RUNS:
            status, out = run([*line.split(), "--json"])
            paths = {key for row in out.splitlines() for key in keys(json.loads(row))}
            found[line] = {"status": status, "keys": sorted(paths)}
        with warnings.catch_warnings(action="ignore"):
            square, ray = exactmoo.read("gains.lp"), exactmoo.read("ray.lp")
    results = {
        "efficient": exactmoo.efficiency(square, [1, 1]),
        "dominated": exactmoo.efficiency(square, [0, 0]),
        "optimal": exactmoo.solve(square, "f"),
        "unbounded": exactmoo.solve(ray, "f"),
    }
    for name, result in results.items():
        found[name] = {"status": 0, "keys": sorted(set(keys(exactmoo.report.data_of(result))))}
    return found


if __name__ == "__main__":
    parts = {"library": library(), "commands": commands(), "outputs": outputs()}
    blocks = (
        f'"{part}": {{\n'
        + ",\n".join(f"{json.dumps(k)}: {json.dumps(v, sort_keys=True)}" for k, v in rows.items())
        + "\n}"
        for part, rows in parts.items()
    )
    print("{\n" + ",\n".join(blocks) + "\n}")

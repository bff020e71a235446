"""A program written against a release keeps working: its interface may grow and never shrink.

`tests/interface.py` recorded each file of `tests/data/released/` from the release itself.
"""

import copy
import json

import pytest

from tests import interface
from tests.support import DATA

RELEASES = {path.stem: json.loads(path.read_text()) for path in (DATA / "released").glob("*.json")}
# Any start gives the same verdicts, so this default is free to follow the fastest.
FREE_DEFAULTS = {"warm_start"}
POSITIONAL = {"POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD"}


def broken_calls(old, new):
    now = {name: (k, kind, default) for k, (name, kind, default) in enumerate(new)}
    for k, (name, kind, default) in enumerate(old):
        if name not in now:
            yield f"parameter {name} is gone"
            continue
        place, own_kind, own_default = now.pop(name)
        if kind != own_kind and (kind, own_kind) != ("KEYWORD_ONLY", "POSITIONAL_OR_KEYWORD"):
            yield f"parameter {name} is passed differently"
        if kind in POSITIONAL and place != k:
            yield f"parameter {name} has moved"
        if default not in (None, own_default) and not (name in FREE_DEFAULTS and own_default):
            yield f"parameter {name} has another default"
    for name, (_, kind, default) in now.items():
        if default is None and not kind.startswith("VAR"):
            yield f"new parameter {name} is required"


def broken_names(old, new):
    for name, was in old.items():
        if name not in new:
            yield f"{name} is gone"
            continue
        now = new[name]
        faults = list(broken_names(was.get("members", {}), now.get("members", {})))
        if "parameters" in was:
            faults += broken_calls(was["parameters"], now.get("parameters", []))
        for key in ("bases", "entries"):
            faults += [f"{x} is gone" for x in was.get(key, []) if x not in now.get(key, [])]
        yield from (f"{name}: {fault}" for fault in faults)


def accepts_less(was, now):
    return (
        now is None
        or (now["count"], now["repeats"]) != (was["count"], was["repeats"])
        or now["required"] > was["required"]
        or (now["choices"] and not (was["choices"] and {*was["choices"]} <= {*now["choices"]}))
    )


def broken_commands(old, new):
    for command, was in old.items():
        now = new.get(command, {"options": {}, "positionals": []})
        before, after = (c["options"] | dict(enumerate(c["positionals"])) for c in (was, now))
        yield from (f"{command} {k}" for k in before if accepts_less(before[k], after.get(k)))
        yield from (f"{command} {k}" for k in after if k not in before and after[k]["required"])


def broken_outputs(old, new):
    for run, was in old.items():
        if was["status"] != new[run]["status"]:
            yield f"{run}: status {new[run]['status']}"
        yield from (f"{run}: {key}" for key in was["keys"] if key not in new[run]["keys"])


COMPARISONS = {"library": broken_names, "commands": broken_commands, "outputs": broken_outputs}


@pytest.mark.parametrize("part", COMPARISONS)
def test_what_was_released_is_still_there(part):
    now = getattr(interface, part)()
    for version, release in RELEASES.items():
        assert not list(COMPARISONS[part](release[part], now)), version


@pytest.mark.parametrize(
    ("part", "damage"),
    [
        ("library", lambda d: d.pop("exactmoo.paper.glm")),
        ("library", lambda d: d["exactmoo.Front"]["members"].pop("nadir")),
        ("library", lambda d: d["exactmoo.ModelError"]["bases"].remove("ValueError")),
        ("library", lambda d: d["exactmoo.formats.WRITABLE"]["entries"].pop()),
        ("library", lambda d: d["exactmoo.check"]["parameters"].pop()),
        ("library", lambda d: d["exactmoo.verify"]["parameters"].reverse()),
        ("library", lambda d: d["exactmoo.check"]["parameters"][2].__setitem__(2, "True")),
        ("library", lambda d: d["exactmoo.check"]["parameters"][2].__setitem__(1, "KEYWORD_ONLY")),
        (
            "library",
            lambda d: d["exactmoo.solve"]["parameters"].append(["x", "KEYWORD_ONLY", None]),
        ),
        ("commands", lambda d: d.pop("compare")),
        ("commands", lambda d: d["reduce"]["options"].pop("-o")),
        ("commands", lambda d: d["check"]["options"]["--format"]["choices"].pop()),
        ("commands", lambda d: d["compare"]["positionals"][2].update(required=True)),
        ("outputs", lambda d: d["optimal"]["keys"].remove(".value: str")),
        ("outputs", lambda d: d["check infeasible.lp --verify"].update(status=2)),
    ],
)
def test_each_kind_of_break_is_noticed(part, damage):
    release = RELEASES["0.1.0"][part]
    damaged = copy.deepcopy(release)
    damage(damaged)
    assert list(COMPARISONS[part](release, damaged))

"""Models that live in a modelling library. A library's module loads when its model is passed.

Each module has `convert(model, wanted, builder)`, which only reads the model. `wanted` is the
user's objectives, or None for the model's own.
"""

import warnings
from collections.abc import Mapping, Set
from dataclasses import replace
from importlib import import_module
from typing import Any

from exactmoo.errors import ModelError, ModelWarning
from exactmoo.model.adapters.builder import Builder, Wanted
from exactmoo.model.arguments import sense_of, senses_of
from exactmoo.model.collector import collector_paused
from exactmoo.model.numbers import quoted
from exactmoo.model.parts import Draft, Objective, Sense

# A package, and the class that its models descend from.
_MODELS = {
    ("pyomo", "BlockData"),
    ("gurobipy", "Model"),
    ("pulp", "LpProblem"),
    ("linopy", "Model"),
    ("cobra", "Model"),
}


def draft_from_model(model: Any, objectives: Any, sense: Any, relax: bool) -> Draft:
    """The parts of the model that `Problem.from_model` describes."""
    adapter = import_module(f"{__name__}.from_{_library_of(model)}")
    builder = Builder(relax)
    with collector_paused():
        adapter.convert(model, _wanted(objectives), builder)
    if not builder.objectives:
        raise ModelError(
            "the model has no objective; pass some, as in objectives={'cost': expression}"
        )
    draft = builder.draft()
    goals = _with_senses(draft.objectives, builder.senses, sense)
    for notice in builder.notices.values():
        warnings.warn(notice, ModelWarning, stacklevel=3)
    return draft._replace(objectives=goals)


def _library_of(model: Any) -> str:
    """The model's library, told by the names of its classes so that none need be imported."""
    for kind in type(model).__mro__:
        package = kind.__module__.partition(".")[0]
        if (package, kind.__name__) in _MODELS:
            return package
    package = type(model).__module__.partition(".")[0]
    remedy = {
        "pypsa": "; pass network.optimize.create_model()",
        "pyomo": "; an indexed block and the kernel interface are not read",
    }.get(package, "; exactmoo.read opens files")
    raise ModelError(
        "expected a model of Pyomo, gurobipy, PuLP, linopy or cobra, "
        f"not an object of type {type(model).__name__}{remedy}"
    )


def _wanted(objectives: Any) -> Wanted | None:
    if objectives is None:
        return None
    # Expressions can be dicts or iterables themselves, so only plain containers count as such.
    if isinstance(objectives, list | tuple):
        wanted: Wanted = [(None, item) for item in objectives]
    elif isinstance(objectives, Mapping) and all(isinstance(name, str) for name in objectives):
        wanted = list(objectives.items())
    else:
        found = "a set, which has no order" if isinstance(objectives, Set) else quoted(objectives)
        raise ModelError(f"objectives: expected a dict from names to expressions, not {found}")
    if not wanted:
        raise ModelError("objectives: expected at least one, or None for the model's own")
    return wanted


def _with_senses(
    goals: tuple[Objective, ...], own: list[Sense | None], sense: Any
) -> tuple[Objective, ...]:
    """The objectives with the user's senses, and with the model's where the user gives none."""
    names = [goal.name for goal in goals]
    senses = dict(zip(names, own, strict=True))
    if isinstance(sense, Mapping):
        for name, word in sense.items():
            if name not in senses:
                listed = ", ".join(map(quoted, names))
                raise ModelError(f"sense: no objective is named {quoted(name)}; there are {listed}")
            senses[name] = sense_of(word, f"sense[{quoted(name)}]")
    elif sense is not None:
        senses.update(zip(names, senses_of(sense, names), strict=True))
    found = []
    for goal in goals:
        way = senses[goal.name]
        if way is None:
            raise ModelError(
                f"objective {quoted(goal.name)}: the model does not tell whether it is maximised "
                "or minimised; pass `sense`"
            )
        found.append(replace(goal, sense=way))
    return tuple(found)

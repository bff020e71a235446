"""A Pyomo `ConcreteModel`, an instance of an abstract one, or a block."""

from numbers import Real
from typing import Any

import pyomo.environ as pyomo

from exactmoo.errors import ModelError
from exactmoo.model.adapters import refusals
from exactmoo.model.adapters.builder import Builder, Wanted
from exactmoo.model.adapters.pyomo_expressions import Form, bound_of, evaluated, form_of
from exactmoo.model.numbers import exact
from exactmoo.model.parts import Sense

# Every other kind of component could restrict the model in a way that its constraints do not show.
_UNDERSTOOD = {
    *("Block", "Var", "Constraint", "Objective", "Expression", "Param", "Set", "RangeSet", "SetOf"),
    *("Suffix", "BuildAction", "BuildCheck", "Port", "ExternalFunction", "BooleanVar"),
    "ContinuousSet",
}


def convert(model: Any, wanted: Wanted | None, builder: Builder) -> None:
    """Hand the model's parts to `builder`."""
    _check_components(model)
    builder.name = "" if model.name == "unknown" else model.name
    # The variables in use, by their `id`: Pyomo's own `==` builds a constraint.
    used: dict[int, Any] = {}
    rows = []
    for row in model.component_data_objects(pyomo.Constraint, active=True):
        with refusals.located("constraint", row.name):
            lower, body, upper = evaluated(row.to_bounded_expression)
            rows.append((row.name, form_of(body, used), bound_of(lower), bound_of(upper)))
    own = list(model.component_data_objects(pyomo.Objective, active=None))
    usual = _usual_sense(own)
    goals = []
    for name, item in wanted or [(None, goal) for goal in own]:
        name = name or (item.name if hasattr(item, "parent_component") else None)
        with refusals.located("objective", name):
            form = _objective_form(item, model, used)
        is_objective = getattr(item, "ctype", None) is pyomo.Objective
        goals.append((name, form, _sense(item) if is_objective else usual))
    declared = {id(v): v for v in model.component_data_objects(pyomo.Var) if id(v) in used}
    for variable in (declared | used).values():
        _add_variable(variable, builder)
    for name, (terms, constant), lower, upper in rows:
        builder.constraint(name, terms.items(), lower, upper, constant)
    for name, (terms, constant), sense in goals:
        builder.objective(name, terms.items(), constant, sense)


def _check_components(model: Any) -> None:
    if not model.is_constructed():
        raise ModelError("the model is abstract; pass the result of its create_instance()")
    if not model.active:
        raise ModelError("the block is deactivated, which hides its constraints; activate it")
    for kind in sorted(model.collect_ctypes(active=True), key=lambda kind: kind.__name__):
        if kind.__name__ not in _UNDERSTOOD:
            for component in model.component_data_objects(kind, active=True):
                raise refusals.unsupported(f"the {kind.__name__}", component.name)


def _objective_form(item: Any, model: Any, used: dict[int, Any]) -> Form:
    if getattr(item, "is_indexed", bool)():
        raise ModelError("it is indexed; sum its entries or name each")
    if isinstance(item, Real):
        return {}, exact(item, "a constant")
    if not getattr(item, "is_numeric_type", bool)():
        raise refusals.not_an_expression("Pyomo", item)
    found: dict[int, Any] = {}
    form = form_of(item, found)
    if any(key not in used and v.model() is not model.model() for key, v in found.items()):
        raise ModelError(refusals.FOREIGN)
    used.update(found)
    return form


def _sense(objective: Any) -> Sense:
    return "min" if objective.is_minimizing() else "max"


def _usual_sense(objectives: list[Any]) -> Sense | None:
    """The sense that all the model's objectives have, if there is one."""
    senses = set(map(_sense, objectives))
    return senses.pop() if len(senses) == 1 else None


def _add_variable(variable: Any, builder: Builder) -> None:
    name = variable.name
    if not (variable.fixed or variable.is_continuous() or variable.is_integer()):
        raise refusals.unsupported("the domain of", name)
    with refusals.located("variable", name):
        if variable.fixed and variable.value is None:
            raise ModelError("it is fixed, but has no value")
        ends = (variable.value,) * 2 if variable.fixed else evaluated(lambda: variable.bounds)
    builder.variable(
        id(variable), name, *ends, integer=not variable.fixed and variable.is_integer()
    )

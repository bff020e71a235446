"""A `gurobipy.Model`."""

from collections.abc import Hashable, Iterator
from numbers import Real
from typing import Any

import gurobipy
from gurobipy import GRB

from exactmoo.errors import ModelError
from exactmoo.model.adapters import refusals
from exactmoo.model.adapters.builder import Builder, Wanted
from exactmoo.model.numbers import quoted
from exactmoo.model.parts import Sense, opposite


def convert(model: Any, wanted: Wanted | None, builder: Builder) -> None:
    """Hand the model's parts to `builder`."""
    try:
        # Gurobi queues changes and shows none until this call, which it makes itself to solve.
        model.update()
        _check_features(model, builder)
        builder.name = model.ModelName
        variables = model.getVars()
        _add_variables(model, variables, builder)
        _add_constraints(model, builder)
        sense: Sense = "max" if model.ModelSense == GRB.MAXIMIZE else "min"
        goals = [(name, item, sense) for name, item in wanted or ()]
        for name, item, way in goals or _own_objectives(model, sense, builder):
            with refusals.located("objective", name):
                expression = _linear(item, variables)
            builder.objective(name, _pairs(expression), expression.getConstant(), way)
    except gurobipy.GurobiError as error:
        raise ModelError(f"gurobipy cannot give the model: {error}") from None


def _check_features(model: Any, builder: Builder) -> None:
    if model.NumQConstrs:
        raise refusals.unsupported("quadratic constraint", model.getQConstrs()[0].QCName)
    if model.NumGenConstrs:
        raise refusals.unsupported("general constraint", model.getGenConstrs()[0].GenConstrName)
    if getattr(model, "NumNLConstrs", 0):
        raise refusals.unsupported("nonlinear constraint", model.getNLConstrs()[0].NLCName)
    if model.NumSOS:
        _, members, _ = model.getSOS(model.getSOSs()[0])
        raise refusals.unsupported("the SOS constraint on", members[0].VarName)
    if model.NumScenarios:
        builder.notice(
            "scenarios", "the base model is taken; for a scenario, pass model.singleScenarioModel()"
        )
    if model.Params.LazyConstraints:
        builder.notice("lazy", "constraints that a callback would add are not part of the model")


def _add_variables(model: Any, variables: list[Any], builder: Builder) -> None:
    columns = (model.getAttr(key, variables) for key in ("VarName", "LB", "UB", "VType"))
    for j, (name, lower, upper, kind) in enumerate(zip(*columns, strict=True)):
        if kind in (GRB.SEMICONT, GRB.SEMIINT):
            raise refusals.unsupported("semi-continuous variable", name)
        if kind == GRB.BINARY:
            lower, upper = max(lower, 0), min(upper, 1)
        builder.variable(j, name, lower, upper, integer=kind != GRB.CONTINUOUS)


def _add_constraints(model: Any, builder: Builder) -> None:
    rows = model.getConstrs()
    columns = (model.getAttr(key, rows) for key in ("ConstrName", "Sense", "RHS"))
    for row, name, sign, level in zip(rows, *columns, strict=True):
        lower = None if sign == GRB.LESS_EQUAL else level
        upper = None if sign == GRB.GREATER_EQUAL else level
        builder.constraint(name, _pairs(model.getRow(row)), lower, upper)


def _own_objectives(
    model: Any, sense: Sense, builder: Builder
) -> list[tuple[str | None, Any, Sense]]:
    if model.NumPWLObjVars:
        bent = next(variable for variable in model.getVars() if model.getPWLObj(variable))
        raise refusals.unsupported("the piecewise-linear objective of", bent.VarName)
    if not model.IsMultiObj:
        goal = model.getObjective()
        is_empty = isinstance(goal, gurobipy.LinExpr) and not goal.size()
        return [] if is_empty else [(None, goal, sense)]
    found: list[tuple[str | None, Any, Sense]] = []
    # A parameter selects the objective whose name and weight are shown, so ask a copy.
    with model.copy() as copy:
        copy.Params.OutputFlag = 0
        for i in range(model.NumObj):
            copy.Params.ObjNumber = i
            name, weight = copy.ObjNName or f"f{i + 1}", copy.ObjNWeight
            if not weight:
                message = f"objective {quoted(name)} has weight 0, and counts all the same"
                builder.notice("weight", message)
            found.append((name, model.getObjective(i), sense if weight >= 0 else opposite(sense)))
    return found


def _linear(item: Any, variables: list[Any]) -> Any:
    """An objective as a `LinExpr` of these variables."""
    if isinstance(item, gurobipy.MVar | gurobipy.MLinExpr | gurobipy.MQuadExpr):
        if item.size != 1:
            raise ModelError(f"expected one expression, not {item.size}; sum them or name each")
        item = item.item()
    if isinstance(item, gurobipy.QuadExpr) and not any(map(item.getCoeff, range(item.size()))):
        item = item.getLinExpr()
    if isinstance(item, (gurobipy.QuadExpr, gurobipy.GenExpr, getattr(gurobipy, "NLExpr", ()))):
        raise ModelError(refusals.NONLINEAR)
    if not isinstance(item, gurobipy.LinExpr | gurobipy.Var | Real):
        raise refusals.not_an_expression("gurobipy", item)
    expression: Any = gurobipy.LinExpr() + item
    for variable in map(expression.getVar, range(expression.size())):
        j = variable.index
        if not (0 <= j < len(variables) and variable.sameAs(variables[j])):
            raise ModelError(refusals.FOREIGN)
    return expression


def _pairs(expression: Any) -> Iterator[tuple[Hashable, float]]:
    return ((expression.getVar(k).index, expression.getCoeff(k)) for k in range(expression.size()))

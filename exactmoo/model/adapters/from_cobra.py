"""A `cobra.Model`, with a variable for each reaction's net flux.

The rows come from the model's solver, since constraints that users add or change are only there.
It splits a flux into `forward - reverse`. A row `a forward + b reverse` is `a flux + (a + b)
reverse`, so the reverse part needs a variable only where some row has `a + b` other than zero.
"""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any

import cobra
import optlang

from exactmoo.clock import tick
from exactmoo.errors import ModelError
from exactmoo.model.adapters import refusals
from exactmoo.model.adapters.builder import Builder, Wanted
from exactmoo.model.numbers import exact, exact_bound, quoted
from exactmoo.model.parts import ZERO, Sense

# Coefficients by the name of a solver's variable, and a constant.
_Form = tuple[dict[str, Fraction | float], Fraction]


def convert(model: Any, wanted: Wanted | None, builder: Builder) -> None:
    """Hand the model's parts to `builder`."""
    builder.name = model.id or ""
    reverse_of = {reaction.id: reaction.reverse_id for reaction in model.reactions}
    columns = {variable.name: variable for variable in model.variables}
    rows = []
    form_of = _row_reader(model)
    for row in model.constraints:
        if row.indicator_variable is not None:
            raise refusals.unsupported("indicator constraint", row.name)
        with refusals.located("constraint", row.name):
            rows.append((row, _in_fluxes(form_of(row), reverse_of)))
    goals = []
    for name, item in wanted or [(None, model.objective)]:
        with refusals.located("objective", name):
            terms, constant = _in_fluxes(_objective_form(item, model), reverse_of)
        if terms or wanted:
            goals.append((name or _name_for(terms), terms, constant, _sense(item, model)))
    used = {key for _, (terms, _) in rows for key in terms}
    used.update(key for _, terms, _, _ in goals for key in terms)
    split = _add_variables(columns, reverse_of, used, builder)
    for row, (terms, constant) in rows:
        builder.constraint(row.name, terms.items(), row.lb, row.ub, constant)
    for name in split:
        pairs = [(name, 1), (reverse_of[name], 1)]
        builder.constraint(f"{name}_forward", pairs, columns[name].lb, columns[name].ub)
    for name, terms, constant, sense in goals:
        builder.objective(name, terms.items(), constant, sense)


def _add_variables(
    columns: Mapping[str, Any], reverse_of: Mapping[str, str], used: set[str], builder: Builder
) -> list[str]:
    """Add the fluxes, then the other variables. Returns the reactions that keep a reverse part."""
    for name, reverse_name in reverse_of.items():
        forward, reverse = columns[name], columns[reverse_name]
        place = refusals.place_of("reaction", name)
        lower = _difference(exact_bound(forward.lb, -1, place), exact_bound(reverse.ub, 1, place))
        upper = _difference(exact_bound(forward.ub, 1, place), exact_bound(reverse.lb, -1, place))
        integer = {forward.type, reverse.type} != {"continuous"}
        builder.variable(name, name, lower, upper, integer=integer)
    merged = {*reverse_of, *(name for name in reverse_of.values() if name not in used)}
    for name, variable in columns.items():
        if name not in merged:
            integer = variable.type != "continuous"
            builder.variable(name, name, variable.lb, variable.ub, integer=integer)
    return [name for name, reverse_name in reverse_of.items() if reverse_name in used]


def _difference(first: Fraction | None, second: Fraction | None) -> Fraction | None:
    return None if first is None or second is None else first - second


def _in_fluxes(form: _Form, reverse_of: Mapping[str, str]) -> _Form:
    """The same function, with each forward variable's name standing for the net flux."""
    terms = dict(form[0])
    for name, a in form[0].items():
        if name in reverse_of:
            b = terms.get(reverse_of[name], 0)
            terms[reverse_of[name]] = (
                0 if b == -a else exact(a, quoted(name)) + exact(b, quoted(name))
            )
    return {name: a for name, a in terms.items() if a}, form[1]


def _objective_form(item: Any, model: Any) -> _Form:
    """An objective in any form that `model.objective` can be set to."""
    if isinstance(item, str | cobra.Reaction):
        return _weighed_fluxes([(item, 1)], model)
    if isinstance(item, Mapping):
        return _weighed_fluxes(item.items(), model)
    if isinstance(item, optlang.interface.Objective):
        return _form(item.expression, model)
    if not hasattr(item, "as_coefficients_dict"):
        raise refusals.not_an_expression("cobra", item)
    return _form(item, model)


def _weighed_fluxes(weights: Iterable[tuple[Any, Any]], model: Any) -> _Form:
    terms: dict[str, Fraction | float] = {}
    for reaction, weight in weights:
        if isinstance(reaction, str) and model.reactions.has_id(reaction):
            reaction = model.reactions.get_by_id(reaction)
        if not isinstance(reaction, cobra.Reaction) or reaction.model is not model:
            shown = quoted(getattr(reaction, "id", reaction))
            raise ModelError(f"{shown} is not a reaction of this model")
        terms[reaction.id] = terms.get(reaction.id, ZERO) + exact(weight, quoted(reaction.id))
        terms[reaction.reverse_id] = -terms[reaction.id]
    return terms, ZERO


def _row_reader(model: Any) -> Callable[[Any], _Form]:
    """What gives a constraint's form. GLPK, cobra's default, is far faster asked directly."""
    if not model.solver.interface.__name__.startswith("optlang.glpk"):
        return lambda row: _form(row.expression, model)
    import swiglpk as glpk

    model.solver.update()
    program = model.solver.problem
    height, width = glpk.glp_get_num_rows(program), glpk.glp_get_num_cols(program)
    # GLPK counts from 1.
    position = {glpk.glp_get_row_name(program, i): i for i in range(1, height + 1)}
    names = ["", *(glpk.glp_get_col_name(program, j) for j in range(1, width + 1))]
    columns, values = glpk.intArray(width + 1), glpk.doubleArray(width + 1)

    def form_of(row: Any) -> _Form:
        tick()
        count = glpk.glp_get_mat_row(program, position[row.name], columns, values)
        return {names[columns[k]]: values[k] for k in range(1, count + 1)}, ZERO

    return form_of


def _form(expression: Any, model: Any) -> _Form:
    """A symbolic expression of the solver's variables."""
    tick()
    parts = optlang.symbolics.sympify(expression).as_coefficients_dict()
    if not all(part.is_Atom for part in map(optlang.symbolics.sympify, parts)):
        parts = expression.expand().as_coefficients_dict()
    terms: dict[str, Fraction | float] = {}
    constant = ZERO
    for part, number in parts.items():
        if isinstance(part, optlang.interface.Variable):
            if part.problem is not model.solver:
                raise ModelError(refusals.FOREIGN)
            terms[part.name] = _number(number)
        elif part == 1 or part.is_number:
            constant += _number(part * number)
        else:
            raise ModelError(refusals.FOREIGN if part.is_Symbol else refusals.NONLINEAR)
    return terms, constant


def _number(number: Any) -> Fraction:
    if getattr(number, "is_Rational", False):
        return Fraction(int(number.p), int(number.q))
    return exact(float(number), "a coefficient")


def _name_for(terms: Mapping[str, Fraction | float]) -> str | None:
    """An objective that is one flux is named for its reaction."""
    return next(iter(terms)) if list(terms.values()) == [1] else None


def _sense(item: Any, model: Any) -> Sense:
    own = item if isinstance(item, optlang.interface.Objective) else model.objective
    return "max" if own.direction == "max" else "min"

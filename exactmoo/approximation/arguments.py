"""Tolerances, gaps and units as callers give them."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from exactmoo.errors import ModelError
from exactmoo.model.numbers import exact, quoted
from exactmoo.model.problem import Problem, objective_indices


def share(value: Any, place: str) -> Fraction:
    """A tolerance or gap: a number in any accepted form, or a percentage such as "5%"."""
    percent = isinstance(value, str) and value.rstrip().endswith("%")
    if isinstance(value, bool) or (percent and not value.strip(" %")):
        raise ModelError(f"{place}: expected a number or a percentage, not {quoted(value)}")
    number = exact(value.rstrip()[:-1], place) / 100 if percent else exact(value, place)
    if number < 0:
        raise ModelError(f"{place}: expected zero or more, not the negative {quoted(value)}")
    return number


def given_units(problem: Problem, units: Any) -> dict[int, Fraction]:
    """The units that the caller sets, by position: one number for all, or some by name."""
    if units is None:
        return {}
    if not isinstance(units, Mapping):
        return dict.fromkeys(range(len(problem.objectives)), _unit(units, "units"))
    return {
        objective_indices(problem, [name])[0]: _unit(value, f"the unit of {quoted(name)}")
        for name, value in units.items()
    }


def _unit(value: Any, place: str) -> Fraction:
    unit = exact(value, place)
    if unit <= 0:
        raise ModelError(f"{place}: expected a positive number, not {quoted(value)}")
    return unit

"""The paper's Maple commands, on strings or sympy expressions.

Objectives are a list, all maximised, and the last is the one in question. Constraints are a list
or a set, and every variable is nonnegative. The paper passes the number of variables to some
commands; here that `count` is optional, and only checked.
"""

from numbers import Integral
from typing import Any

from exactmoo.errors import ModelError
from exactmoo.model.numbers import quoted
from exactmoo.model.problem import Problem
from exactmoo.paper.directions import combination_step, direction_step
from exactmoo.paper.method import replay, roles
from exactmoo.paper.records import Points, Replay
from exactmoo.paper.shape import interior_step
from exactmoo.paper.vertices import (
    all_efficient_step,
    efficient_optimum_step,
    one_to_one_step,
    optimal_vertices_step,
)
from exactmoo.pareto.oracle import Oracle


def _model(objectives: Any, constraints: Any, count: Any) -> Problem:
    problem = Problem.from_expressions(objectives, constraints)
    used = len(problem.variables)
    # A variable that occurs nowhere changes no efficient set, and Example 4.6 counts one.
    if count is not None and not (isinstance(count, Integral) and int(count) >= used):
        raise ModelError(
            f"count: expected the number of variables, at least {used}, not {quoted(count)}"
        )
    return problem


def _count_last(first: Any, second: Any) -> tuple[Any, Any]:
    return (second, first) if isinstance(first, Integral) else (first, second)


def glm(objectives: Any, count: int | None = None) -> bool:
    """Step 0: is the last objective a nonnegative combination of the others?"""
    problem = _model(objectives, (), count)
    return bool(combination_step(problem, *roles(problem)).answer)


def step1(first: Any, second: Any = None, /) -> bool:
    """`step1([count,] objectives)`: does some direction improve an objective and worsen none?"""
    objectives, count = _count_last(first, second)
    problem = _model(objectives, (), count)
    return bool(direction_step(1, problem, tuple(range(len(problem.objectives)))).answer)


def step2(first: Any, second: Any = None, /) -> bool:
    """`step2([count,] objectives)`: Step 1 without the last objective."""
    objectives, count = _count_last(first, second)
    problem = _model(objectives, (), count)
    return bool(direction_step(2, problem, roles(problem)[1]).answer)


def step3(first: Any, second: Any = None, /, *, epsilons: bool = False) -> bool:
    """`step3([count,] constraints)`: does the feasible set have an interior point?

    With `epsilons`, only a point with every variable at 0.001 or more counts.
    """
    constraints, count = _count_last(first, second)
    # A model needs an objective, and a variable even when there is no constraint.
    unconstrained = (
        isinstance(constraints, list | tuple | set | frozenset | dict) and not constraints
    )
    oracle = Oracle(_model(["x1" if unconstrained else "0"], constraints, count))
    return bool(interior_step(oracle.problem, epsilons).answer)


def step4(
    objectives: Any, constraints: Any, count: int | None = None, *, epsilons: bool = False
) -> bool:
    """Is every feasible point efficient without the last objective?

    With `epsilons`, the weights that show it must each be 0.00001 or more of their sum.
    """
    problem = _model(objectives, constraints, count)
    return bool(all_efficient_step(Oracle(problem), roles(problem)[1], epsilons).answer)


def step5(objectives: Any, constraints: Any, count: int | None = None) -> Points:
    """The vertices that maximise the last objective, ascending; none if it has no maximum.

    Each lists the variables that occur, in natural order: x1, x2, ..., x10.
    """
    oracle = Oracle(_model(objectives, constraints, count))
    vertices = optimal_vertices_step(oracle, oracle.count - 1).answer
    assert isinstance(vertices, tuple)
    return vertices


def step6(objectives: Any, constraints: Any, count: int | None = None) -> bool:
    """Is some vertex that maximises the last objective efficient without it?"""
    problem = _model(objectives, constraints, count)
    (target, others), oracle = roles(problem), Oracle(problem)
    optimal = optimal_vertices_step(oracle, target)
    return bool(efficient_optimum_step(oracle, optimal, others).answer)


def step7(objectives: Any, constraints: Any, count: int | None = None) -> bool:
    """Are the objectives but the last one-to-one on the span of their efficient vertices?

    False on an unbounded set. True does not prove that the last objective is nonessential.
    """
    problem = _model(objectives, constraints, count)
    return bool(one_to_one_step(Oracle(problem), roles(problem)[1]).answer)


def nonessential(
    objectives: Any, constraints: Any, count: int | None = None, *, epsilons: bool = False
) -> Replay:
    """Run all the steps on the last objective. The verdict may be wrong; see `audit`."""
    return replay(_model(objectives, constraints, count), epsilons=epsilons)

"""Proves what a proposed basis claims with a few exact linear solves, and no inverse.

This is how QSopt_ex uses floating point (Applegate, Cook, Dash and Espinoza 2007). Nothing
about a proposal is trusted: one that fails here goes to the simplex as a starting point.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from exactmoo.lp.basis import Basis
from exactmoo.lp.elimination import solve
from exactmoo.lp.matrix import Bounds, Matrix
from exactmoo.lp.simplex import Outcome
from exactmoo.lp.start import settle


@dataclass(frozen=True)
class Proposal:
    """A basis said to be optimal, or to be unbounded as the variable `entering` moves."""

    basis: Basis
    entering: int | None = None


def prove(
    matrix: Matrix, bounds: Bounds, weights: Mapping[int, int], proposal: Proposal
) -> Outcome | None:
    """The outcome at the proposed basis; None if it is singular, infeasible or not final."""
    proposed = proposal.basis
    columns, rows = sorted(set(proposed.columns) - {-1}), sorted(set(proposed.rows) - {-1})
    if len(columns) != len(rows):
        return None
    basis = Basis(columns, rows, set(proposed.raised), bounds=bounds, feasible=True)
    settle(matrix, bounds, basis)
    slots = {i: slot for slot, i in enumerate(rows)}
    down = [{slots[i]: a for i, a in matrix.columns[j].items() if i in slots} for j in columns]
    across: list[dict[int, int]] = [{} for _ in rows]
    for slot, column in enumerate(down):
        for i, a in column.items():
            across[i][slot] = a
    resting = basis.resting_columns(matrix, bounds)
    activity = matrix.by_column.combine(list(resting), list(resting.values()))
    costs = matrix.by_row.combine(list(weights), list(weights.values()))
    targets = [basis.resting(bounds, matrix.width + i) - activity[i] for i in rows]
    try:
        own, basis.det = solve(across, targets)
    except ZeroDivisionError:
        return None
    basis.locate(matrix, activity, own)
    if basis.violations(matrix, bounds):
        return None
    if proposal.entering is not None:
        return _unbounded(matrix, bounds, weights, basis, across, proposal.entering)
    duals, scale = solve(down, [costs[j] for j in columns])
    priced = matrix.by_row.combine(rows, duals)
    gains = {j: scale * c - y for j, (c, y) in enumerate(zip(costs, priced, strict=True))}
    gains.update((matrix.width + i, y) for i, y in zip(rows, duals, strict=True))
    movable = (v for v, gain in gains.items() if gain and v not in bounds.fixed)
    if any(v in bounds.free or (gains[v] > 0) != (v in basis.raised) for v in movable):
        return None
    by_row = {i: y for i, y in zip(rows, duals, strict=True) if y}
    return Outcome("optimal", basis, weights, by_row, scale)


def _unbounded(
    matrix: Matrix,
    bounds: Bounds,
    weights: Mapping[int, int],
    basis: Basis,
    kernel: list[dict[int, int]],
    entering: int,
) -> Outcome | None:
    """The ray along which `entering` moves, if it improves and meets no bound."""
    is_column = entering < matrix.width
    push = matrix.columns[entering] if is_column else {entering - matrix.width: -1}
    own, scale = solve(kernel, [-push.get(i, 0) for i in basis.rows])
    ray = dict(zip(basis.columns, own, strict=True)) | ({entering: scale} if is_column else {})
    activity = matrix.by_column.combine(list(ray), list(ray.values()))
    rise = sum(w * activity[i] for i, w in weights.items())
    if rise < 0:
        ray, activity = {j: -a for j, a in ray.items()}, [-a for a in activity]
    moves = [*ray.items(), *zip(matrix.activities, activity, strict=True)]
    if not rise or any(
        (bounds.upper if a > 0 else bounds.lower)[v] is not None for v, a in moves if a
    ):
        return None
    return Outcome(
        "unbounded", basis, weights, {}, 1, {j: a for j, a in ray.items() if a}, activity
    )

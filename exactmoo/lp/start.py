"""Turns a kept or proposed basis into one that the simplex can pivot on, under given bounds."""

from flint import fmpz_mat

from exactmoo.clock import tick
from exactmoo.lp.basis import Basis
from exactmoo.lp.matrix import Bounds, Matrix


def prepare(matrix: Matrix, bounds: Bounds, start: Basis | None) -> Basis:
    """A basis near `start`, with its inverse and its point. The point may be infeasible."""
    if start is None or start.adjugate is None:
        basis = _install(matrix, start or Basis())
    else:
        basis = start.copy()
    if basis.bounds is not bounds:
        _place(matrix, bounds, basis)
    return basis


def _install(matrix: Matrix, wishes: Basis) -> Basis:
    """Pivot the wished columns in against the wished rows, leaving out any that are dependent."""
    basis = Basis(raised=set(wishes.raised), adjugate=fmpz_mat(0, 0))
    rows = [i for i in dict.fromkeys(wishes.rows) if i >= 0]
    for j in dict.fromkeys(wishes.columns):
        tick()
        if j >= 0:
            basis.make_room(matrix)
            rates = basis.rates(matrix, j, 1)
            row = next((i for i in rows if rates[i]), None)
            if row is not None:
                rows.remove(row)
                basis.exchange(matrix, j, 1, rates, row)
    return basis


def settle(matrix: Matrix, bounds: Bounds, basis: Basis) -> None:
    """Let every nonbasic variable rest at a bound that it has."""
    basic = set(matrix.activities).difference(matrix.width + i for i in basis.rows)
    basis.raised = {
        v
        for v in bounds.capped.difference(bounds.fixed, basic, basis.columns)
        if v in basis.raised or bounds.lower[v] is None
    }


def _place(matrix: Matrix, bounds: Bounds, basis: Basis) -> None:
    settle(matrix, bounds, basis)
    resting = basis.resting_columns(matrix, bounds)
    activity = matrix.by_column.combine(list(resting), list(resting.values()))
    same_scale = basis.bounds is not None and basis.bounds.scale == bounds.scale

    def target(i: int) -> int:
        # A tight row that has lost its bounds stays where it was, so the point stays feasible.
        if same_scale and matrix.width + i in bounds.free:
            return basis.values[i] // basis.det
        return basis.resting(bounds, matrix.width + i)

    own = basis.times([target(i) - activity[i] if i >= 0 else 0 for i in basis.rows])
    basis.locate(matrix, activity, own)
    basis.bounds, basis.feasible = bounds, False

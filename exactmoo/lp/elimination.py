"""Solves a sparse square system exactly.

Gaussian elimination in integers with the pivot rule of Markowitz (1957), for as long as the
system stays sparse. What is left is small and dense, and goes to flint.
"""

import heapq
from collections.abc import Sequence
from math import gcd
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_mat

from exactmoo.clock import tick

# The key of an equation's right-hand side, beside the numbers of its unknowns.
_LEVEL = -1


def solve(equations: Sequence[dict[int, int]], levels: Sequence[int]) -> tuple[list[int], int]:
    """The solution's numerators and common denominator. Raises ZeroDivisionError if singular."""
    size = len(equations)
    rows = {i: {**row, _LEVEL: levels[i]} for i, row in enumerate(equations)}
    holders: dict[int, set[int]] = {j: set() for j in range(size)}
    for i, row in enumerate(equations):
        for j in row:
            holders[j].add(i)
    pivots = _eliminate(rows, holders)
    values: list[Any] = [fmpq(0)] * size
    if rows:
        core: Any = fmpz_mat([[row.get(j, 0) for j in holders] for row in rows.values()])
        found = core.solve(fmpz_mat([[row[_LEVEL]] for row in rows.values()]))
        for j, value in zip(holders, found.entries(), strict=True):
            values[j] = value
    for j, row in reversed(pivots):
        known = sum((values[k] * a for k, a in row.items() if k != _LEVEL), fmpq(0))
        values[j] = (row[_LEVEL] - known) / row[j]
    numerators, denominator = fmpq_mat(size, 1, values).numer_denom()
    return list(map(int, numerators.entries())), int(denominator)


def _eliminate(
    rows: dict[int, dict[int, int]], holders: dict[int, set[int]]
) -> list[tuple[int, dict[int, int]]]:
    """Take unknowns, each with an equation, out of `holders` and `rows`, rarest first."""
    pivots = []
    queue = sorted((len(own), j) for j, own in holders.items())
    while queue:
        count, j = heapq.heappop(queue)
        if j not in holders or len(holders[j]) != count:
            continue
        tick()
        if not count:
            raise ZeroDivisionError("singular system")
        i = min(holders[j], key=lambda i: (len(rows[i]), i))
        # Beyond this much work a pivot, flint's dense solver is the faster.
        if 64 * (count - 1) * len(rows[i]) > len(rows) ** 2:
            break
        pivot = rows.pop(i)
        pivots.append((j, pivot))
        others = [k for k in pivot if k not in (j, _LEVEL)]
        for target in holders.pop(j) - {i}:
            rows[target] = _cleared(rows[target], pivot, j)
            for k in others:
                (holders[k].add if k in rows[target] else holders[k].discard)(target)
        for k in others:
            holders[k].discard(i)
            heapq.heappush(queue, (len(holders[k]), k))
    return pivots


def _cleared(row: dict[int, int], pivot: dict[int, int], unknown: int) -> dict[int, int]:
    """The combination of two equations without `unknown`, in its shortest integers."""
    mixed = {k: a * pivot[unknown] for k, a in row.items()}
    for k, a in pivot.items():
        mixed[k] = mixed.get(k, 0) - a * row[unknown]
    divisor = gcd(*mixed.values()) or 1
    return {k: a // divisor for k, a in mixed.items() if a or k == _LEVEL}

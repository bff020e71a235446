"""The bounded-variable primal simplex method, in integers.

It accepts any bounds, equalities and dependent rows, and starts from any basis.

It cannot cycle. A step of positive length improves the objective. While steps have length zero,
ties are broken by a symbolic perturbation of the point (Wolfe 1963), whose objective improves
instead. Should that stall too, Bland's rule (1977) takes over until something moves. A fixed
variable that leaves the basis never returns, so its pivots are no part of any cycle.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain, repeat
from operator import mul
from typing import Literal

from exactmoo.clock import tick
from exactmoo.lp.basis import Basis
from exactmoo.lp.matrix import Bounds, Matrix
from exactmoo.lp.start import prepare

Status = Literal["optimal", "unbounded", "infeasible"]


@dataclass(slots=True, eq=False)
class Outcome:
    """An answer with its proof.

    Optimal: `scale` times the objective is the sum of `duals[i]` times row i and of reduced costs
    on columns, and each of these pushes its variable against the bound where it rests.
    Infeasible: the same holds for the zero objective, and the bounds add up to less than zero.
    Unbounded: `ray` is an improving direction by column, and `ray_activity` the same by row.
    """

    status: Status
    basis: Basis
    weights: Mapping[int, int]
    duals: dict[int, int]
    scale: int = 1
    ray: dict[int, int] | None = None
    ray_activity: list[int] | None = None


def maximize(
    matrix: Matrix, bounds: Bounds, weights: Mapping[int, int], start: Basis | None = None
) -> Outcome:
    """Maximise the sum of `weights[i]` times row i. No lower bound may exceed its upper bound."""
    run = _Run(matrix, bounds, prepare(matrix, bounds, start))
    return run.restore_feasibility() or run.optimize(weights)


def _perturbation(position: int) -> int:
    return 1024 + position * position * 40503 % 1021


class _Run:
    """The state of one solve."""

    def __init__(self, matrix: Matrix, bounds: Bounds, basis: Basis) -> None:
        self.matrix, self.bounds, self.basis = matrix, bounds, basis
        self.lower, self.upper = bounds.lower, bounds.upper
        self.shadow: list[int] | None = None
        self.bland = False
        # The free variables that gain by falling, and whether the last move made no pivot.
        self.sinking: set[int] = set()
        self.flipped = False

    def optimize(self, weights: Mapping[int, int]) -> Outcome:
        """Phase two, from a feasible basis."""
        basis, height = self.basis, self.matrix.height
        rows, factors = list(weights), list(weights.values())
        costs = self.costs(weights)
        duals = basis.duals(costs)
        gains = self.gains(rows, factors, duals)
        while choice := self.choose(gains):
            entering, sign = choice
            rates = self.move(entering, sign)
            if rates is not None:
                ray = {j: a for j, a in zip(basis.columns, rates[height:], strict=True) if a}
                if entering < self.matrix.width:
                    ray[entering] = sign * basis.det
                return Outcome("unbounded", basis, weights, {}, 1, ray, rates[:height])
            if self.flipped:
                # The basis is the same, and so is every reduced cost.
                gains[entering] = -gains[entering]
                continue
            # An unused slot's cost meets only zeros of the adjugate.
            costs += [0] * (len(basis.columns) - len(costs))
            if entering in basis.columns:
                column = self.matrix.columns[entering]
                cost = sum(w * column.get(i, 0) for i, w in weights.items())
                costs[basis.columns.index(entering)] = cost
            duals = basis.duals(costs)
            gains = self.gains(rows, factors, duals)
        return Outcome("optimal", basis, weights, self.by_row(duals), basis.det)

    def restore_feasibility(self) -> Outcome | None:
        """Phase one: lessen the total violation. Returns an outcome only if some must remain."""
        matrix, basis, bounds = self.matrix, self.basis, self.bounds
        if basis.feasible:
            return None
        violations: dict[int, int] = {}
        while current := basis.violations(matrix, bounds):
            if current != violations:
                # A satisfied bound is never violated again, so this happens finitely often.
                violations = current
                self.lower, self.upper = bounds.lower[:], bounds.upper[:]
                self.shadow, self.bland = None, False
                for v, sign in violations.items():
                    ends = (None, bounds.lower[v]) if sign > 0 else (bounds.upper[v], None)
                    self.lower[v], self.upper[v] = ends
            weights = {v - matrix.width: s for v, s in violations.items() if v >= matrix.width}
            rows, factors = list(weights), list(weights.values())
            costs = zip(self.costs(weights), basis.columns, strict=True)
            duals = basis.duals([cost + violations.get(j, 0) for cost, j in costs])
            gains = self.gains(rows, factors, duals)
            # The reduced costs above leave out those that this phase puts on basic columns.
            for j in violations:
                gains[j] = 0
            choice = self.choose(gains)
            if choice is None:
                farkas = self.by_row(duals) | {i: -s * basis.det for i, s in weights.items()}
                return Outcome("infeasible", basis, {}, farkas)
            self.move(*choice)
        self.lower, self.upper = bounds.lower, bounds.upper
        self.shadow, self.bland = None, False
        basis.feasible = True
        return None

    def costs(self, weights: Mapping[int, int]) -> list[int]:
        """The cost of each basic column."""
        columns, factors, zeros = self.matrix.columns, weights.values(), repeat(0)
        return [
            sum(map(mul, factors, map(columns[j].get, weights, zeros))) for j in self.basis.columns
        ]

    def by_row(self, duals: list[int]) -> dict[int, int]:
        return {i: y for i, y in zip(self.basis.rows, duals, strict=True) if y}

    def gains(self, rows: list[int], factors: list[int], duals: list[int]) -> list[int]:
        """A positive multiple of what each variable gains by leaving the bound where it rests."""
        matrix, basis, bounds = self.matrix, self.basis, self.bounds
        det, width = basis.det, matrix.width
        gains = matrix.pricing.combine(
            rows + basis.rows, [det * w for w in factors] + [-y for y in duals]
        )
        gains += matrix.zeros
        for i, y in zip(basis.rows, duals, strict=True):
            if y:
                gains[width + i] = y * matrix.unit
        for v in bounds.fixed:
            gains[v] = 0
        self.sinking = {v for v in bounds.free if gains[v] < 0}
        for v in chain(basis.raised, self.sinking):
            gains[v] = -gains[v]
        return gains

    def choose(self, gains: list[int]) -> tuple[int, int] | None:
        """A variable whose move improves the objective, with its direction."""
        tick()
        best = max(gains, default=0)
        if best <= 0:
            return None
        v = next(v for v, gain in enumerate(gains) if gain > 0) if self.bland else gains.index(best)
        return v, -1 if v in self.basis.raised or v in self.sinking else 1

    def move(self, entering: int, sign: int) -> list[int] | None:
        """Move `entering` until a bound stops it. If none does, return the rates of the ray."""
        matrix, basis = self.matrix, self.basis
        rates = basis.rates(matrix, entering, sign)
        det, variables = basis.det, matrix.activities + basis.columns
        gap, rate, ties = self.ratio_test(variables, rates)
        low, high = self.lower[entering], self.upper[entering]
        step = 0 if low is None or high is None else high - low
        self.flipped = step > 0 and (not ties or step * rate <= gap)
        if self.flipped:
            basis.values = [x + u * step for x, u in zip(basis.values, rates, strict=True)]
            basis.raised ^= {entering}
            self.shadow, self.bland = None, False
            return None
        if not ties:
            return rates
        if gap:
            position = ties[0]
            self.shadow, self.bland = None, False
        else:
            position, shadow_gap = self.break_tie(variables, rates, ties)
        gap, rate = gap * abs(rates[position]) // rate, abs(rates[position])
        leaving = variables[position]
        origin = basis.resting(self.bounds, entering)
        if entering < matrix.width:
            rates += [0] * basis.make_room(matrix)
        arrived = basis.exchange(matrix, entering, sign, rates, position)
        basis.values = _advance(basis.values, rates, gap, rate, det)
        floor = self.bounds.lower[leaving]
        if floor is None or basis.values[position] != floor * rate:
            basis.raised.add(leaving)
        if self.shadow is not None:
            self.shadow += [0] * (len(rates) - len(self.shadow))
            self.shadow = _advance(self.shadow, rates, shadow_gap, rate, det)
            self.shadow[arrived] = sign * shadow_gap
        if position >= matrix.height:
            basis.values[position] = 0
        if entering < matrix.width:
            basis.values[arrived] = origin * rate + sign * gap
        return None

    def ratio_test(self, variables: list[int], rates: list[int]) -> tuple[int, int, list[int]]:
        """The longest feasible step, as gap and rate, and the positions that limit it."""
        lower, upper, values, det = self.lower, self.upper, self.basis.values, self.basis.det
        best_gap, best_rate, ties = 1, 0, []
        for position, rate in enumerate(rates):
            if not rate:
                continue
            bound = (upper if rate > 0 else lower)[variables[position]]
            if bound is None:
                continue
            gap = bound * det - values[position]
            if rate < 0:
                gap, rate = -gap, -rate
            excess = gap * best_rate - best_gap * rate
            if excess < 0:
                best_gap, best_rate, ties = gap, rate, [position]
            elif not excess:
                ties.append(position)
        return best_gap, best_rate, ties

    def break_tie(self, variables: list[int], rates: list[int], ties: list[int]) -> tuple[int, int]:
        """The position that leaves in a step of length zero, and its perturbed gap."""
        if self.shadow is None:
            self.shadow = self.perturbed(variables)
        shadow = self.shadow
        best = ties[0]
        for position in ties[1:]:
            excess = abs(shadow[position] * rates[best]) - abs(shadow[best] * rates[position])
            if excess < 0 or (not excess and variables[position] < variables[best]):
                best = position
        if variables[best] not in self.bounds.fixed:
            self.bland = not shadow[best]
        return best, abs(shadow[best])

    def perturbed(self, variables: list[int]) -> list[int]:
        """An infinitesimal push, inwards, of each basic variable that lies on a bound."""
        basis, shadow = self.basis, [0] * len(variables)
        tight = set(basis.rows)
        for position, (v, value) in enumerate(zip(variables, basis.values, strict=True)):
            low, high = self.lower[v], self.upper[v]
            if v < 0 or low == high or position in tight:
                continue
            if low is not None and value == low * basis.det:
                shadow[position] = _perturbation(position)
            elif high is not None and value == high * basis.det:
                shadow[position] = -_perturbation(position)
        return shadow


def _advance(values: list[int], rates: list[int], gap: int, rate: int, det: int) -> list[int]:
    """The values after a step of `gap / rate`, over the new denominator `rate`."""
    return [(x * rate + u * gap) // det for x, u in zip(values, rates, strict=True)]

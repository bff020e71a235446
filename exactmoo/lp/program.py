"""A rational linear program: scaled to integers for the simplex, with answers scaled back.

Presolve turns a constraint on one variable into a bound and drops constraints without bounds.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from math import lcm

from exactmoo.clock import tick
from exactmoo.lp.basis import Basis
from exactmoo.lp.matrix import Bounds, Interval, Matrix
from exactmoo.lp.proposal import Proposal, prove
from exactmoo.lp.simplex import Outcome, maximize
from exactmoo.model.parts import ZERO, Constraint, Terms

Rational = Fraction | int
# A vector's nonzero entries, by index.
Sparse = dict[int, Rational]
# Suggests a starting basis, given the program, its bounds, the weights and the last basis.
Proposer = Callable[[Matrix, Bounds, Mapping[int, int], Basis | None], Proposal | None]


class Program:
    """Bounded variables, constraints, and `forms`: the linear forms that objectives weigh.

    Form k is row k of the matrix, multiplied by `scales[k]` to make it integral.
    """

    def __init__(
        self,
        variables: Sequence[Interval],
        constraints: Sequence[Constraint],
        forms: Sequence[Terms],
        proposer: Proposer | None = None,
    ) -> None:
        self.proposer = proposer
        self._intervals = list(variables)
        # (variable, True for its upper bound) -> the constraint it comes from, and its coefficient.
        self._sources: dict[tuple[int, bool], tuple[int, Fraction]] = {}
        self._constraint_of: dict[int, int] = {}
        self.scales: list[int] = []
        rows: list[dict[int, int]] = []

        def add_row(terms: Terms, *ends: Fraction | None) -> None:
            scale = lcm(*{a.denominator for _, a in terms})
            rows.append({j: a.numerator * (scale // a.denominator) for j, a in terms})
            low, high = (None if end is None else end * scale for end in ends)
            self._intervals.append((low, high))
            self.scales.append(scale)

        for form in forms:
            add_row(form, None, None)
        for index, constraint in enumerate(constraints):
            tick()
            if len(constraint.terms) == 1:
                self._tighten(index, constraint)
            elif constraint.lower is not None or constraint.upper is not None:
                self._constraint_of[len(rows)] = index
                add_row(constraint.terms, constraint.lower, constraint.upper)
        self.matrix = Matrix(rows, len(variables))
        self.bounds = Bounds.of(self._intervals)
        self._crossed = [
            v
            for v, (low, high) in enumerate(self._intervals)
            if low is not None and high is not None and low > high
        ]

    def _tighten(self, index: int, constraint: Constraint) -> None:
        ((j, a),) = constraint.terms
        for end, is_upper in ((constraint.lower, a < 0), (constraint.upper, a > 0)):
            if end is not None:
                bound, (low, high) = end / a, self._intervals[j]
                if (high is None or bound < high) if is_upper else (low is None or bound > low):
                    self._intervals[j] = (low, bound) if is_upper else (bound, high)
                    self._sources[j, is_upper] = index, a

    def maximize(
        self, weights: Sequence[int], start: Basis | None = None, bounds: Bounds | None = None
    ) -> Outcome:
        """Maximise a weighted sum of the scaled forms, from a kept basis if there is one."""
        by_row = {k: w for k, w in enumerate(weights) if w}
        if self._crossed:
            return Outcome("infeasible", Basis(), {}, {})
        bounds = bounds or self.bounds
        if self.proposer and (proposed := self.proposer(self.matrix, bounds, by_row, start)):
            proved = prove(self.matrix, bounds, by_row, proposed)
            return proved or maximize(self.matrix, bounds, by_row, proposed.basis)
        return maximize(self.matrix, bounds, by_row, start)

    def point(self, basis: Basis) -> Sparse:
        """The point of a basis that `maximize` returned."""
        assert basis.bounds is not None
        scale = basis.bounds.scale
        resting = basis.resting_columns(self.matrix, basis.bounds)
        point: Sparse = {j: ratio(x, scale) if scale > 1 else x for j, x in resting.items() if x}
        basic = zip(basis.columns, basis.values[self.matrix.height :], strict=True)
        point.update((j, ratio(x, scale * basis.det)) for j, x in basic if x)
        return dict(sorted(point.items()))

    def reduced(self, outcome: Outcome) -> list[int]:
        """The reduced cost of every column, for `outcome.scale` times the objective."""
        factors = [outcome.scale * w for w in outcome.weights.values()]
        factors += [-y for y in outcome.duals.values()]
        return self.matrix.by_row.combine([*outcome.weights, *outcome.duals], factors)

    def multipliers(self, outcome: Outcome) -> Sparse:
        """The duals by constraint, for `outcome.scale` times the objective."""
        found: Sparse = {
            self._constraint_of[i]: y * self.scales[i]
            for i, y in outcome.duals.items()
            if i in self._constraint_of
        }
        pushes: list[tuple[int, int]] = []
        if self._crossed:
            pushes = [(self._crossed[0], 1), (self._crossed[0], -1)]
        elif self._sources:
            reduced = self.reduced(outcome)
            pushes = [(j, r) for j, up in self._sources if (r := reduced[j]) and (r > 0) == up]
        for j, push in pushes:
            if source := self._sources.get((j, push > 0)):
                index, a = source
                found[index] = found.get(index, 0) + ratio(push * a.denominator, a.numerator)
        return dict(sorted(item for item in found.items() if item[1]))


def dense(vector: Sparse, length: int) -> tuple[Fraction, ...]:
    """Every entry of a sparse vector, as a Fraction."""
    entries = [ZERO] * length
    for j, x in vector.items():
        entries[j] = whole(x) if isinstance(x, int) else x
    return tuple(entries)


# Making a Fraction is slow, and the same small ones come up again and again.
whole: Callable[[int], Fraction] = lru_cache(maxsize=4096)(Fraction)


def ratio(top: int, bottom: int) -> Rational:
    """`top / bottom`, as an int where it is whole: ints are much the faster."""
    return Fraction(top, bottom) if top % bottom else top // bottom

"""The LPs of a multiobjective program: weighted sums, and improving on a given point.

Objective i is handled as its *gain*: its linear part, negated if it is minimised. The simplex
sees each gain times a positive integer that makes it integral, and weights and images in this
layer refer to those scaled gains. Proofs refer to the model's own.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from typing import Any

from exactmoo.certificates.envelope import Document, certificate, named
from exactmoo.errors import InfeasibleError, ModelError
from exactmoo.lp.basis import Basis
from exactmoo.lp.matrix import Bounds, Interval
from exactmoo.lp.program import Program, Proposer, Sparse, dense
from exactmoo.lp.simplex import Outcome
from exactmoo.model.numbers import quoted
from exactmoo.model.parts import ONE, ZERO, Constraint, Variable, gain_of
from exactmoo.model.problem import Problem
from exactmoo.polyhedra.hull import Vector, primitive

# Positions of objectives, ascending.
Subset = tuple[int, ...]


@dataclass(frozen=True)
class Bound:
    """Multipliers on the constraints that bound a weighted sum of the gains from above."""

    weights: Sparse
    multipliers: Sparse

    def document(self, problem: Problem) -> Document:
        """The bound as a certificate holds it."""
        return {
            "weights": named(self.weights, problem.objectives),
            "multipliers": named(self.multipliers, problem.constraints),
        }


def require_problem(problem: object) -> None:
    """Refuse anything but a `Problem`, such as the name of a file."""
    if not isinstance(problem, Problem):
        raise ModelError(f"expected a Problem, not {quoted(problem)}; exactmoo.read opens files")


def _proposer(warm_start: str | Proposer | None) -> Proposer | None:
    if warm_start == "highs":
        from exactmoo.lp.highs import HighsProposer

        return HighsProposer()
    if warm_start == "auto":
        return None
    if isinstance(warm_start, str):
        raise ModelError(f"warm_start: expected 'auto', 'highs' or None, not {quoted(warm_start)}")
    return warm_start


class Oracle:
    """Solves a feasible model's LPs. An answer depends on nothing but the call's arguments."""

    def __init__(self, problem: Problem, warm_start: str | Proposer | None = None) -> None:
        require_problem(problem)
        self.problem, self.warm_start = problem, warm_start
        self.count = len(problem.objectives)
        # One more variable, held at zero, is taken from every gain. Set free, it is the margin
        # by which all gains improve at once. The last form is its value.
        self.margin = margin = len(problem.variables)
        forms = [(*gain_of(f), (margin, -ONE)) for f in problem.objectives]
        variables = [*((v.lower, v.upper) for v in problem.variables), (ZERO, ZERO)]
        forms.append(((margin, ONE),))
        self.program = Program(variables, problem.constraints, forms, _proposer(warm_start))
        self.scales = self.program.scales[: self.count]
        first = self.program.maximize([])
        if first.status == "infeasible":
            raise self._infeasible(self.program.multipliers(first))
        self.home = first.basis

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuilt, (self.problem, self.warm_start)

    def _infeasible(self, farkas: Sparse) -> InfeasibleError:
        problem = self.problem
        parts: list[Variable | Constraint] = [*problem.variables, *problem.constraints]
        culprits = [problem.constraints[i].name for i in farkas] or [
            part.name
            for part in parts
            if part.lower is not None and part.upper is not None and part.lower > part.upper
        ]
        listed = ", ".join(map(quoted, culprits[:10])) + (", ..." if len(culprits) > 10 else "")
        what = f"{listed} and the variables' bounds" if farkas else f"the bounds of {listed}"
        claim = {"claim": "infeasible", "multipliers": named(farkas, problem.constraints)}
        message = f"the model is infeasible: no point meets {what}"
        return InfeasibleError(message, certificate(problem, [claim]))

    def maximize(self, weights: Sequence[int], start: Basis | None = None) -> Outcome:
        """Maximise a weighted sum of the scaled gains, with weights of any sign."""
        return self.program.maximize(weights, start or self.home)

    def names(self, subset: Subset) -> list[str]:
        """The names of some objectives."""
        return [self.problem.objectives[i].name for i in subset]

    def dense(self, vector: Sparse) -> tuple[Fraction, ...]:
        """A point or ray as users get it: a Fraction for each variable."""
        return dense(vector, self.margin)

    def spread(self, subset: Subset, weights: Iterable[int]) -> list[int]:
        """Weights on some objectives, as weights on all."""
        full = [0] * self.count
        for i, weight in zip(subset, weights, strict=False):
            full[i] = weight
        return full

    def image(self, outcome: Outcome, subset: Subset) -> Vector:
        """The scaled gains of the optimum and their denominator, or those of the ray and 0."""
        if outcome.ray_activity is not None:
            return primitive([*(outcome.ray_activity[i] for i in subset), 0])
        return self.image_at(outcome.basis, subset)

    def image_at(self, basis: Basis, subset: Subset) -> Vector:
        """The scaled gains of a basis's point, and their denominator."""
        values = basis.values
        return primitive([*(values[i] for i in subset), basis.det * self.program.bounds.scale])

    def point(self, basis: Basis) -> Sparse:
        """The point of a basis."""
        point = self.program.point(basis)
        point.pop(self.margin, None)
        return point

    def ray(self, outcome: Outcome) -> Sparse:
        """The improving ray of an unbounded outcome, in its shortest integers."""
        ray = sorted((outcome.ray or {}).items())
        divisor = gcd(*(a for j, a in ray if j != self.margin))
        return {j: a // divisor for j, a in ray if j != self.margin}

    def gains(self, point: Sparse) -> list[Fraction]:
        """The scaled gains at a point."""
        scale = lcm(*(x.denominator for x in point.values()))
        whole = [x.numerator * (scale // x.denominator) for x in point.values()]
        activity = self.program.matrix.by_column.combine(list(point), whole)
        return [Fraction(a, scale) for a in activity[: self.count]]

    def bound(self, outcome: Outcome) -> Bound:
        """The proof of an optimal outcome. A floor that binds adds to its objective's weight."""
        weights = {
            i: (outcome.scale * outcome.weights.get(i, 0) - outcome.duals.get(i, 0)) * scale
            for i, scale in enumerate(self.scales)
        }
        multipliers = self.program.multipliers(outcome)
        divisor = gcd(*weights.values(), *(y.numerator for y in multipliers.values())) or 1
        return Bound(
            {i: w // divisor for i, w in weights.items() if w},
            {
                i: y // divisor if isinstance(y, int) else y / divisor
                for i, y in multipliers.items()
            },
        )

    def floors(self, gains: Sequence[Fraction], subset: Subset, *, margin: bool = False) -> Bounds:
        """Bounds that keep the gains in `subset` at `gains` or above, by a free margin if asked."""
        intervals: dict[int, Interval] = {self.margin + 1 + i: (gains[i], None) for i in subset}
        if margin:
            intervals[self.margin] = (None, None)
        # One denominator for every subset lets a basis keep its point from test to test.
        return self.program.bounds.changed(intervals, lcm(*(gain.denominator for gain in gains)))


@lru_cache(maxsize=2)
def _rebuilt(problem: Problem, warm_start: str | Proposer | None) -> Oracle:
    """A worker builds each model's oracle once."""
    return Oracle(problem, warm_start)

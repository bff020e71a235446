"""The cone test of Gal and Leberling (1977), up to every equality that holds on the feasible set.

An objective that equals a nonnegative combination of others, plus a constant, changes no
dominance between feasible points.
"""

from fractions import Fraction
from functools import cached_property

from exactmoo.certificates.lemmas import Combination, Cone
from exactmoo.lp.program import Program, Sparse
from exactmoo.model.parts import NONNEGATIVE, ONE, ZERO, equation
from exactmoo.pareto.oracle import Oracle, Subset
from exactmoo.polyhedra.hull import Vector, dot, mix, primitive
from exactmoo.polyhedra.linalg import integral


class ConeTest:
    """Shares one affine hull between all tests on a model."""

    def __init__(self, oracle: Oracle, weak: bool) -> None:
        self.oracle, self.weak = oracle, weak

    def prove_equal(self, first: Subset, second: Subset) -> Cone | None:
        """A proof that the two sets have the same efficient set, if this test finds one."""
        weights = {}
        for own, other in ((first, second), (second, first)):
            for i in own:
                if i not in other:
                    found = self._weights(i, other)
                    if found is None:
                        return None
                    weights[i] = found
        return Cone(first, second, {i: self._proved(i, w) for i, w in weights.items()})

    @cached_property
    def _directions(self) -> list[Vector]:
        """A basis of the differences between images. Implicit equalities make it short."""
        oracle = self.oracle
        everything = tuple(range(oracle.count))
        *origin, scale = oracle.image_at(oracle.home, everything)
        directions: list[Vector] = []
        # Weighted sums that are level along every direction so far. Each is probed once: it is
        # either constant on the feasible set or finds a new direction.
        unexplored = [tuple(oracle.spread((i,), [1])) for i in reversed(everything)]
        while unexplored:
            probe = unexplored.pop()
            for sign in (1, -1):
                outcome = oracle.maximize([sign * a for a in probe])
                *gains, share = oracle.image(outcome, everything)
                step = primitive(
                    [g * scale - o * share for g, o in zip(gains, origin, strict=True)]
                )
                if rise := dot(probe, step):
                    directions.append(step)
                    unexplored = [mix(rise, u, -dot(u, step), probe) for u in unexplored]
                    break
        return directions

    def _weights(self, target: int, subset: Subset) -> Sparse | None:
        """Weights on scaled gains that change as the target's does along every direction."""
        if len(self._directions) == self.oracle.count:
            return None
        rows = [equation((d[i] for i in subset), d[target]) for d in self._directions]
        total = tuple((k, ONE) for k in range(len(subset)))
        program = Program([NONNEGATIVE] * len(subset), rows, [total])
        outcome = program.maximize([-1])
        if outcome.status == "infeasible":
            return None
        found = program.point(outcome.basis)
        if self.weak and not found:
            # A constant objective makes every point weakly efficient, so weights must not vanish.
            program = Program([(ZERO, ONE)] * len(subset), rows, [total])
            found = program.point(program.maximize([1]).basis)
            if not found:
                return None
        return {subset[k]: weight for k, weight in found.items()}

    def _proved(self, target: int, weights: Sparse) -> Combination:
        oracle, scales = self.oracle, self.oracle.scales
        residue = integral([1 if i == target else -weights.get(i, 0) for i in range(oracle.count)])
        sides: list[Sparse] = []
        for sign in (1, -1):
            bound = oracle.bound(oracle.maximize([sign * a for a in residue]))
            unit = Fraction(sign * bound.weights[target])
            sides.append({k: y / unit for k, y in bound.multipliers.items()})
        own = {i: Fraction(w * scales[i], scales[target]) for i, w in weights.items()}
        return Combination(own, *sides)

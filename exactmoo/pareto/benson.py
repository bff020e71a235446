"""Builds the upper image `P = gains(X) - R+` from inside: the dual variant of Benson's algorithm.

Ehrgott, Löhne and Shao (2012). It accepts any feasible model: in homogeneous coordinates, rays,
lines and fronts with no vertex are no special cases.
"""

from collections.abc import Iterator

from exactmoo.certificates.envelope import Subset
from exactmoo.clock import progress
from exactmoo.lp.simplex import Outcome
from exactmoo.pareto.image import Facet, Generator, UpperImage
from exactmoo.pareto.oracle import Oracle
from exactmoo.polyhedra.bits import bitset, members
from exactmoo.polyhedra.hull import Hull, dot


class Benson:
    """The hull so far. Its first generators are the downward directions, one an objective."""

    def __init__(self, oracle: Oracle, subset: Subset) -> None:
        self.oracle, self.subset = oracle, subset
        size = len(subset)
        start = oracle.maximize(oracle.spread(subset, [1] * size)).basis
        point = oracle.image_at(start, subset)
        self._hull = Hull.below(point)
        # The number of facets made so far: a measure of the work done.
        self.made = 0
        self._found = [Generator(point, start, None)]
        self._confirmed: dict[int, Outcome] = {}
        # Nothing can violate the last facet, which is at infinity.
        self._open = [(k, self._hull.normals[k], start) for k in range(size)]

    def steps(self) -> Iterator[int | None]:
        """Solve one LP a step, until the hull is `P`. Yields the facet it confirms, if any."""
        oracle, hull, subset = self.oracle, self._hull, self.subset
        while self._open:
            # Newest first, from the basis of the point that made the facet: that point lies on
            # the facet, so the LP usually ends within a pivot or two.
            facet, normal, start = self._open.pop()
            if hull.normals.get(facet) is not normal:
                continue
            outcome = oracle.maximize(oracle.spread(subset, normal), start)
            found = oracle.image(outcome, subset)
            if dot(normal, found) > 0:
                ray = None if found[-1] else oracle.ray(outcome)
                self._found.append(Generator(found, outcome.basis, ray))
                fresh = hull.add(found, facet)
                self._open += [(f, hull.normals[f], outcome.basis) for f in fresh]
                self.made += len(fresh)
                yield None
            else:
                self._confirmed[facet] = outcome
                yield facet
            progress(
                f"front: {len(self._found)} points, "
                f"{len(self._confirmed)} of {len(hull.normals) - 1} facets confirmed"
            )

    def generators_on(self, facet: int) -> list[Generator]:
        """The points and rays found so far that lie on a facet."""
        return [self._found[g] for g in members(self._hull.on[facet] >> len(self.subset))]

    def breadth(self, facet: int) -> int:
        """The number of objectives that a facet weighs."""
        return sum(map(bool, self._hull.normals[facet][:-1]))

    def finish(self) -> UpperImage:
        """Take the remaining steps."""
        for _ in self.steps():
            pass
        hull, size = self._hull, len(self.subset)
        facets = []
        for k, outcome in self._confirmed.items():
            normal = hull.normals[k]
            support = bitset(i for i, weight in zip(self.subset, normal, strict=False) if weight)
            facets.append(Facet(normal, support, hull.on[k] >> size, outcome))
        return UpperImage(self.oracle, self.subset, self._found, facets)

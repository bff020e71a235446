"""Upper bounds on regret: the hull of a few efficient solutions, and how far the model exceeds it.

A facet's *shortfall* is the most, in units, by which a feasible point passes it. The greatest
shortfall bounds the regret. A new facet is a positive combination of two old ones, so it inherits
a bound from them, and gets an LP of its own only once that bound is the greatest.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from typing import Any

from exactmoo.approximation.pool import Efficient, Pool
from exactmoo.approximation.rounding import Extended, descending
from exactmoo.approximation.space import Optimum
from exactmoo.certificates.envelope import Document
from exactmoo.certificates.regret import hull_proof
from exactmoo.clock import tick
from exactmoo.polyhedra.hull import Hull, Vector, dot, primitive

# Inherited shortfalls are whole multiples of 1 / _GRAINS, as the certificate's rule has it.
_GRAINS = 2**64


@dataclass(slots=True, eq=False)
class Facet:
    """A facet with its shortfall in `grains`, rounded up. `optimum` is its own once `solved`.

    Until then `optimum` is a relative's, to start from. `worth` is a multiple of `Units.worth`.
    """

    number: int
    normal: Vector
    worth: int
    optimum: Optimum
    grains: int | None = None
    solved: Extended = None
    is_solved: bool = False

    @property
    def shortfall(self) -> Extended:
        """The bound known: exact once solved."""
        if self.is_solved or self.grains is None:
            return self.solved
        return Fraction(self.grains, _GRAINS)


@dataclass(frozen=True, slots=True)
class Stage:
    """A bound, and how many members and LPs prove it. An interrupt leaves the last one whole."""

    upper: Extended
    members: int
    optima: int


class Cover:
    """The hull of `members`, each with its vector there, and the bound `stage` that it proves."""

    def __init__(self, pool: Pool, precision: Fraction) -> None:
        self.units, self.space = pool.units, pool.space
        first = pool.first
        vector = self.units.rounded(first.found.image, precision)
        self.members = [(first, vector)]
        self.stage = Stage(None, 1, 0)
        self._hull = Hull.below(vector)
        self._optima: list[Optimum] = []
        self._known = {found.weights: found for found in self.units.optima}
        self._facets: dict[int, Facet] = {}
        self._queue: list[tuple[Any, ...]] = []
        self._serial = count()
        for number in self._hull.normals:
            facet = self._facet(number, first.found)
            facet.grains = None if facet.worth else 0
            self._enter(facet)

    def __len__(self) -> int:
        return len(self._facets) - 1

    @property
    def worst(self) -> Facet | None:
        """The facet with the greatest bound. There is none if the hull is the whole space."""
        while self._queue:
            facet: Facet = self._queue[0][-1]
            if self._facets.get(facet.number) is facet:
                return facet
            heappop(self._queue)
        return None

    def solve(self, facet: Facet) -> None:
        """Replace a facet's inherited bound by its exact shortfall."""
        weights = primitive(facet.normal[:-1])
        found = self._known.get(weights) or self.space.solve(weights, facet.optimum)
        self._known[weights] = found
        solved = replace(facet, optimum=found, is_solved=True)
        if found.bounded:
            self._optima.append(found)
            excess = dot(facet.normal, found.image) * self.units.denominator
            solved.solved = shortfall = Fraction(excess, found.image[-1] * facet.worth)
            solved.grains = -(-shortfall.numerator * _GRAINS // shortfall.denominator)
        self._enter(solved)
        self._record()

    def add(self, member: Efficient, violated: Facet, precision: Fraction) -> None:
        """Add a point or ray that passes a facet. A point is rounded down, if it still does."""
        hull, image = self._hull, member.found.image
        vector = self.units.rounded(image, precision)
        if dot(violated.normal, vector) <= 0:
            vector = image
        fresh = hull.add(vector, violated.number)
        old = self._facets
        heights = {k: dot(old[k].normal, vector) for k in set().union(*hull.parents)}
        self._facets = {k: facet for k, facet in old.items() if k in hull.normals}
        for number, (dead, alive) in zip(fresh, hull.parents, strict=True):
            tick()
            first, second = old[dead], old[alive]
            a, b = -heights[alive] * first.worth, heights[dead] * second.worth
            facet = self._facet(number, (first if a > b else second).optimum)
            if first.grains is not None and second.grains is not None:
                facet.grains = -(-(a * first.grains + b * second.grains) // (a + b))
            self._enter(facet)
        self.members.append((member, vector))
        self._record()

    def _facet(self, number: int, start: Optimum) -> Facet:
        normal = self._hull.normals[number]
        return Facet(number, normal, dot(normal, self.units.numerators), start)

    def _enter(self, facet: Facet) -> None:
        self._facets[facet.number] = facet
        if facet.worth:
            # Whole grains compare quickly. Among equals an inherited bound is the greatest.
            rank = facet.grains is not None, -(facet.grains or 0), facet.is_solved
            heappush(self._queue, (*rank, descending(facet.solved), next(self._serial), facet))

    def _record(self) -> None:
        worst = self.worst
        upper = Fraction(0) if worst is None else worst.shortfall
        self.stage = Stage(upper, len(self.members), len(self._optima))

    def proof(self, stage: Stage) -> Document:
        """The proof of a stage's bound."""
        space = self.space
        generators = [
            replace(
                space.generator(member.found, vector, space.everything),
                efficiency=space.bound(member.proof),
            )
            for member, vector in self.members[: stage.members]
        ]
        optima = dict.fromkeys(self._optima[: stage.optima])
        return hull_proof(space.problem, generators, list(map(space.bound, optima)))

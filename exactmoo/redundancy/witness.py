"""The witness search: points that are efficient under one set and dominated under the other.

Samples only ever find witnesses, and each is proved by two LPs. The best ones lie inside large
faces, not at vertices, so averages of efficient points are pushed back to the front.
"""

import random
from dataclasses import dataclass

from exactmoo.certificates.lemmas import Emptiness, Separation
from exactmoo.lp.program import Sparse
from exactmoo.pareto.image import average
from exactmoo.pareto.improve import Improvement, improve, worsen
from exactmoo.pareto.oracle import Oracle, Subset


@dataclass(frozen=True)
class Trial:
    """A try at `E(first) ⊆ E(second)`, from a point pushed to the front of `first`."""

    first: Subset
    second: Subset
    weak: bool
    pushed: Improvement | None = None


def push(oracle: Oracle, job: tuple[Sparse, Subset, bool]) -> Improvement:
    """Push a point to the front of a subset."""
    return improve(oracle, *job)


def attempt(oracle: Oracle, trial: Trial) -> Separation | Emptiness | None:
    """Test the trial's point or, without one, the best point for what `second` leaves out."""
    first, second, weak, found = trial.first, trial.second, trial.weak, trial.pushed
    if found is None:
        favoured = tuple(i for i in first if i not in second) or first
        start = oracle.maximize(oracle.spread(favoured, [1] * len(favoured))).basis
        found = improve(oracle, oracle.point(start), first, weak, start)
    if found.bound is None:
        return Emptiness(first, second, found.ray or {})
    # Points that tie under `first` are all efficient under it. The worst is the likeliest witness.
    others = tuple(i for i in second if i not in first)
    point = worsen(oracle, found, first, others) if others else found.point
    rival = improve(oracle, point, second, weak, found.basis)
    if not rival.moved:
        return None
    return Separation(first, second, point, found.bound, rival.point, rival.bound)


def separation(
    oracle: Oracle, point: Sparse, first: Subset, second: Subset, weak: bool
) -> Separation:
    """The proof for a point that is known to be in `E(first)` and not in `E(second)`."""
    found = improve(oracle, point, first, weak)
    rival = improve(oracle, point, second, weak, found.basis)
    if found.moved or found.bound is None or not rival.moved:
        raise AssertionError("the front and the efficiency test disagree")
    return Separation(first, second, point, found.bound, rival.point, rival.bound)


class Sampler:
    """Averages of optimal points, from a seeded generator: the same on every run."""

    def __init__(self, oracle: Oracle) -> None:
        self.oracle = oracle
        self._random = random.Random(0)
        self._basis = oracle.home
        self._drawn = 0
        rows = oracle.program.matrix.rows[: oracle.count]
        sizes = [max(map(abs, row.values())) for row in rows]
        self._units = [max(sizes) // size for size in sizes]

    def _below(self, limit: int) -> int:
        # Unlike `randrange`, `getrandbits` gives the same numbers in every Python version.
        return self._random.getrandbits(32) % limit

    def sample(self, subset: Subset) -> Sparse:
        """The mean of two optimal points at first, for a short witness; later of many."""
        oracle, points = self.oracle, []
        for _ in range(len(subset) + self._drawn % 3 if self._drawn else 2):
            power = 3 if self._drawn % 2 else 6
            weights = [self._units[i] * (1 + self._below(8)) ** power for i in subset]
            self._basis = oracle.maximize(oracle.spread(subset, weights), self._basis).basis
            if (point := oracle.point(self._basis)) not in points:
                points.append(point)
        self._drawn += 1
        return average(points)

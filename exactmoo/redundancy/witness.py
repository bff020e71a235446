"""Trials for a witness: a point that is efficient under one set and dominated under the other.

Samples only ever suggest the point, and two LPs prove it.
"""

from dataclasses import dataclass, replace

from exactmoo.certificates.envelope import Subset
from exactmoo.certificates.lemmas import Emptiness, Separation
from exactmoo.lp.basis import Basis
from exactmoo.lp.numbers import Sparse
from exactmoo.pareto.image import average
from exactmoo.pareto.improve import Improvement, improve, worsen
from exactmoo.pareto.oracle import Oracle
from exactmoo.polyhedra.linalg import integral
from exactmoo.redundancy.sampling import Aim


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


def aimed(oracle: Oracle, job: tuple[Aim, Trial]) -> Separation | Emptiness | None:
    """Test a point of the facet that an aim finds."""
    aim, trial = job
    floors = oracle.floors(aim.floors, tuple(aim.floors))
    outcome = oracle.program.maximize(aim.weights, aim.start, floors)
    if outcome.status != "optimal":
        return None
    basis = outcome.basis
    if aim.turns:
        facet = oracle.maximize(integral(oracle.normal(outcome)), aim.start)
        face, basis, points = oracle.program.optimal_face(facet), facet.basis, []
        for weights in aim.turns:
            basis = oracle.program.maximize(weights, basis, face).basis
            points.append(oracle.point(basis))
        found = improve(oracle, average(points), trial.first, trial.weak, basis)
    else:
        # Floors that bind only add to the weights, which are positive.
        bound = oracle.bound(outcome)
        found = Improvement(oracle.point(basis), False, basis, bound)
        if _dominates(oracle, aim.start, basis, trial) and not oracle.is_small:
            rival = oracle.point(aim.start)
            return Separation(trial.first, trial.second, found.point, bound, rival, None)
    return attempt(oracle, replace(trial, pushed=found))


def _dominates(oracle: Oracle, rival: Basis, basis: Basis, trial: Trial) -> bool:
    *theirs, their_scale = oracle.image_at(rival, trial.second)
    *ours, our_scale = oracle.image_at(basis, trial.second)
    leads = [a * our_scale - b * their_scale for a, b in zip(theirs, ours, strict=True)]
    return min(leads) > 0 if trial.weak else min(leads) >= 0 and max(leads) > 0


def separation(
    oracle: Oracle, point: Sparse, first: Subset, second: Subset, weak: bool
) -> Separation:
    """The proof for a point that is known to be in `E(first)` and not in `E(second)`."""
    found = improve(oracle, point, first, weak)
    rival = improve(oracle, point, second, weak, found.basis)
    if found.moved or found.bound is None or not rival.moved:
        raise AssertionError("the front and the efficiency test disagree")
    return Separation(first, second, point, found.bound, rival.point, rival.bound)

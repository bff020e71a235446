"""The vertices, rays and lines of a polyhedron, by cdd's double description in exact mode."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from fractions import Fraction
from math import comb
from typing import TYPE_CHECKING

from exactmoo.clock import tick
from exactmoo.model.parts import ZERO, Constraint, Variable
from exactmoo.polyhedra.cdd_adapter import Found, Row, double_description
from exactmoo.polyhedra.linalg import integral, kernel

if TYPE_CHECKING:
    from concurrent.futures import Executor

Point = tuple[Fraction, ...]

# A job within all these limits ends in a moment, so it needs no process of its own.
_TINY_VERTICES = 600
_TINY_BITS = 256
_TINY_ROWS = 60


@dataclass(frozen=True)
class Generators:
    """The polyhedron is the hull of `points`, plus `rays`, plus `lines`; empty without points.

    Without lines, the points are the vertices. With lines, points and rays are orthogonal to
    them, so that faces of one polyhedron list the same ones. All are sorted.
    """

    points: tuple[Point, ...]
    rays: tuple[Point, ...]
    lines: tuple[Point, ...]


def generators_of(
    variables: Sequence[Variable],
    constraints: Sequence[Constraint],
    worker: "Executor | None" = None,
) -> Generators:
    """Enumerate the set that the bounds and constraints define. Many calls may share a `worker`."""
    fixed = {
        j: v.lower for j, v in enumerate(variables) if v.lower is not None and v.lower == v.upper
    }
    place = {j: k for k, j in enumerate((j for j in range(len(variables)) if j not in fixed), 1)}
    bounds = [
        Constraint("", ((j, Fraction(1)),), variables[j].lower, variables[j].upper) for j in place
    ]
    # The first row, 1 >= 0, makes cdd list a cone's apex, which it otherwise leaves out.
    inequalities: list[Row] = [(1, *[0] * len(place))]
    equalities: list[Row] = []
    for constraint in (*bounds, *constraints):
        tick()
        row = [ZERO] * (len(place) + 1)
        for j, a in constraint.terms:
            row[place.get(j, 0)] += a * fixed[j] if j in fixed else a
        low, high = constraint.lower, constraint.upper
        if low is not None:
            (equalities if low == high else inequalities).append(integral([row[0] - low, *row[1:]]))
        if high is not None and low != high:
            inequalities.append(integral([high - row[0], *(-a for a in row[1:])]))
    lines = kernel([row[1:] for row in (*inequalities, *equalities)], len(place))
    equalities += [(0, *line) for line in lines]

    def lifted(row: Sequence[Fraction | int]) -> Point:
        if row[0]:
            values = (fixed[j] if j in fixed else Fraction(row[place[j]], row[0]) for j in every)
            return tuple(values)
        shortest = integral(row)
        return tuple(Fraction(shortest[place[j]]) if j in place else ZERO for j in every)

    every = range(len(variables))
    if place:
        found = _run(inequalities, equalities, worker)
    else:
        holds = all(row[0] >= 0 for row in inequalities) and not any(row[0] for row in equalities)
        found = [(Fraction(1),)] if holds else []
    points = sorted(lifted(row) for row in found if row[0])
    if not points:
        return Generators((), (), ())
    rays = sorted(lifted(row) for row in found if not row[0])
    return Generators(tuple(points), tuple(rays), tuple(sorted(lifted((0, *v)) for v in lines)))


def _run(inequalities: list[Row], equalities: list[Row], worker: "Executor | None") -> Found:
    rows = [*inequalities, *equalities]
    if len(rows) <= _TINY_ROWS and all(a.bit_length() <= _TINY_BITS for row in rows for a in row):
        # By the upper bound theorem, no step of cdd's has over twice this many vertices.
        count, half = len(inequalities), len(rows[0]) // 2
        if all(comb(count - k, k) <= _TINY_VERTICES for k in range(min(half, count) + 1)):
            return double_description(inequalities, equalities)
    # cdd cannot be interrupted, but a process can.
    from exactmoo.workers import Workers, finished

    with nullcontext(worker) if worker else Workers(1) as executor:
        return finished(executor.submit(double_description, inequalities, equalities)).result()

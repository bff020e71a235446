"""`front`: the nondominated set of a model, in the model's own objective values."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial, reduce
from operator import mul, or_
from typing import Any

from exactmoo import clock
from exactmoo.certificates import claims
from exactmoo.certificates.envelope import Certified, Document, certificate
from exactmoo.certificates.fronts import front_document
from exactmoo.lp.numbers import whole
from exactmoo.model.problem import Problem
from exactmoo.pareto.benson import Benson
from exactmoo.pareto.image import Generator, UpperImage
from exactmoo.pareto.oracle import Oracle
from exactmoo.pareto.solutions import EfficientSet, efficient_set
from exactmoo.polyhedra.bits import bitset, maximal, members
from exactmoo.polyhedra.hull import Vector, primitive
from exactmoo.polyhedra.linalg import integral, kernel
from exactmoo.polyhedra.polyhedron import Point, rounded


@dataclass(frozen=True)
class Facet:
    """`normal . values <= offset` holds for every feasible point's objective values.

    `normal` is `weights`, negated for each objective that is minimised.
    """

    weights: Point
    normal: Point
    offset: Fraction


@dataclass(frozen=True)
class Face:
    """A maximal efficient face: positions in the front's `points` and `rays`, plus all `lines`.

    It is the optimum of the weighted sum with the positive `weights`.
    """

    points: tuple[int, ...]
    rays: tuple[int, ...]
    weights: Point


@dataclass(frozen=True, repr=False)
class Front(Certified):
    """The nondominated set. Without `faces` there is none, and no points, rays or lines either.

    `points` holds one point of each minimal face, and `solutions` a feasible point for each.
    `ideal` is each objective's best feasible value and `nadir` its worst nondominated one, None
    where unbounded or undefined. `efficient_set` is there on request.
    """

    problem: Problem
    points: tuple[Point, ...]
    solutions: tuple[Point, ...]
    rays: tuple[Point, ...]
    lines: tuple[Point, ...]
    facets: tuple[Facet, ...]
    faces: tuple[Face, ...]
    ideal: tuple[Fraction | None, ...]
    nadir: tuple[Fraction | None, ...]
    efficient_set: EfficientSet | None

    @property
    def vertices(self) -> tuple[Point, ...]:
        """The nondominated vertices, ascending. A front that holds a line has none."""
        return () if self.lines else self.points

    def __repr__(self) -> str:
        return f"<Front: {len(self.vertices)} vertices, {len(self.facets)} facets>"


def front(
    problem: Problem,
    *,
    solutions: bool = False,
    time_limit: float | None = None,
    warm_start: str | None = "auto",
) -> Front:
    """Compute the nondominated set; with `solutions`, the efficient set in decision space too.

    Raises `TimeLimitError` after `time_limit` seconds, as part of a front proves nothing.
    """
    with clock.limit(time_limit):
        oracle = Oracle(problem, warm_start)
        return _describe(Benson(oracle, tuple(range(oracle.count))).finish(), solutions)


def _describe(image: UpperImage, with_solutions: bool) -> Front:
    oracle, generators = image.oracle, image.generators
    units = _Units(oracle)
    efficient = image.efficient_faces(image.subset)
    values = {g: units.values(generators[g].image) for g in _extreme(image)} if efficient else {}
    corners = sorted(values, key=lambda g: [part for x in values[g] for part in (rounded(x), x)])
    points = [g for g in corners if generators[g].ray is None]
    rays = [g for g in corners if generators[g].ray is not None]
    weights = [units.weights(facet.normal) for facet in image.facets]
    facets = [units.facet(own, f.normal) for own, f in zip(weights, image.facets, strict=True)]
    faces = _faces(image, points, rays, units, facets)
    everything = (1 << len(facets)) - 1
    has_lines = bool(faces) and everything in (
        through for g, through in zip(generators, image.through, strict=True) if g.ray is not None
    )
    lines = kernel([facet.normal for facet in facets], oracle.count) if has_lines else []
    on_faces = [generators[g].image for g in members(reduce(or_, efficient, 0))]
    parts: dict[str, Any] = {
        "points": tuple(values[g] for g in points),
        "rays": tuple(values[g] for g in rays),
        "lines": tuple(tuple(map(Fraction, line)) for line in lines),
        "faces": tuple(face for face, _ in faces),
        "ideal": units.extremes([g.image for g in generators], 1),
        "nadir": units.extremes(on_faces, -1),
    }
    return Front(
        partial(_certificate, image, parts),
        oracle.problem,
        solutions=tuple(_solutions(oracle, [generators[g] for g in points])),
        facets=tuple(facets[k] for k in sorted(range(len(facets)), key=weights.__getitem__)),
        efficient_set=efficient_set(oracle, [w for _, w in faces]) if with_solutions else None,
        **parts,
    )


def _solutions(oracle: Oracle, points: list[Generator]) -> Iterator[Point]:
    for point in points:
        clock.tick()
        yield oracle.dense(oracle.point(point.basis))


def _faces(
    image: UpperImage, points: list[int], rays: list[int], units: "_Units", facets: list[Facet]
) -> list[tuple[Face, Vector]]:
    """The maximal efficient faces in order, each with its weights on the scaled gains."""
    point_at, ray_at = ({g: k for k, g in enumerate(listed)} for listed in (points, rays))
    whole_support = bitset(image.subset)
    alone = {f.on: k for k, f in enumerate(image.facets) if f.support == whole_support}
    everything = (1 << len(facets)) - 1
    described = []
    for face in image.efficient_faces(image.subset):
        clock.tick()
        if (k := alone.get(face)) is not None:
            normal, weights = image.facets[k].normal, facets[k].weights
        else:
            normals = [image.facets[k].normal for k in members(image.holding(face, everything))]
            normal = tuple(map(sum, zip(*normals, strict=True)))
            weights = tuple(map(whole, units.weights(normal)))
        own = members(face)
        own_points = tuple(sorted([point_at[g] for g in own if g in point_at]))
        own_rays = tuple(sorted([ray_at[g] for g in own if g in ray_at])) if rays else ()
        described.append((Face(own_points, own_rays, weights), normal[:-1]))
    return sorted(described, key=lambda pair: (pair[0].points, pair[0].rays))


def _extreme(image: UpperImage) -> list[int]:
    """One generator of each minimal face and extreme ray, other than the downward directions.

    A generator is extreme when no other lies on more facets, those that lie on all (lines) apart.
    """
    infinity = 1 << len(image.facets)
    everything = 2 * infinity - 1
    first_with: dict[int, int] = {}
    for g, through in enumerate(image.through):
        first_with.setdefault(through if image.points >> g & 1 else through | infinity, g)
    downward = {everything ^ weighing for weighing in image.weighing.values()}
    keys = maximal({*first_with, *downward} - {everything})
    return [first_with[key] for key in keys if key not in downward]


class _Units:
    """Converts scaled gains to the model's own objective values."""

    def __init__(self, oracle: Oracle) -> None:
        self.objectives, self.scales = oracle.problem.objectives, oracle.scales
        self.signs = [f.sign for f in self.objectives]
        self.constants = {i: f.constant for i, f in enumerate(self.objectives) if f.constant}
        # A scaled gain over this is the linear part of its objective.
        self.divisors = list(map(mul, self.signs, self.scales))

    def value(self, i: int, gain: Fraction) -> Fraction:
        objective = self.objectives[i]
        return objective.sign * gain / self.scales[i] + objective.constant

    def values(self, image: Vector) -> Point:
        """A point's values, or a ray's shortest integer direction."""
        clock.tick()
        denominator = image[-1]
        if not denominator:
            return tuple(map(Fraction, integral(list(map(Fraction, image, self.divisors)))))
        values = [Fraction(g, d * denominator) for g, d in zip(image, self.divisors, strict=False)]
        for i, constant in self.constants.items():
            values[i] += constant
        return tuple(values)

    def weights(self, normal: Vector) -> Vector:
        """A normal's weights on the model's own gains, in their shortest integers."""
        return primitive(list(map(mul, normal, self.scales)))

    def facet(self, weights: Vector, normal: Vector) -> Facet:
        clock.tick()
        positive = tuple(map(whole, weights))
        signed = tuple(map(whole, map(mul, self.signs, weights))) if -1 in self.signs else positive
        i = weights.index(max(weights))
        offset = Fraction(-normal[-1] * weights[i], normal[i] * self.scales[i])
        for i, constant in self.constants.items():
            offset += signed[i] * constant
        return Facet(positive, signed, offset)

    def extremes(self, images: Sequence[Vector], side: int) -> tuple[Fraction | None, ...]:
        """Each objective's best (`side` 1) or worst (-1) value on the hull of `images`."""
        found: list[Fraction | None] = []
        for i in range(len(self.objectives)):
            top, bottom = -1, 0
            for image in images:
                gain, denominator = side * image[i], image[-1]
                if gain > 0 and not denominator:
                    bottom = 0
                    break
                if denominator and gain * bottom > top * denominator:
                    top, bottom = gain, denominator
            found.append(self.value(i, Fraction(side * top, bottom)) if bottom else None)
        return tuple(found)


def _certificate(image: UpperImage, parts: dict[str, Any]) -> Document:
    faces = [(face.points, face.rays) for face in parts["faces"]]
    claim = claims.front(**{**parts, "faces": faces})
    oracle, problem = image.oracle, image.oracle.problem
    return certificate(
        problem, [claim], oracle.point(oracle.home), [front_document(problem, image)]
    )

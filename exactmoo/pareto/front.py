"""`front`: the nondominated set of a model, in the model's own objective values."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial, reduce
from operator import or_
from typing import Any

from exactmoo import clock
from exactmoo.certificates import claims
from exactmoo.certificates.envelope import Certified, Document, certificate
from exactmoo.certificates.fronts import front_document
from exactmoo.lp.numbers import whole
from exactmoo.model.problem import Problem
from exactmoo.pareto.benson import Benson
from exactmoo.pareto.image import UpperImage
from exactmoo.pareto.oracle import Oracle
from exactmoo.pareto.solutions import EfficientSet, efficient_set
from exactmoo.polyhedra.bits import maximal, members
from exactmoo.polyhedra.hull import Vector, primitive
from exactmoo.polyhedra.linalg import integral, kernel
from exactmoo.polyhedra.polyhedron import Point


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
    faces = image.efficient_faces(image.subset)
    values = [units.values(g.image) for g in generators]
    corners = sorted(_extreme(image), key=values.__getitem__) if faces else []
    points = [g for g in corners if generators[g].ray is None]
    rays = [g for g in corners if generators[g].ray is not None]
    facets = [units.facet(facet.normal) for facet in image.facets]
    everything = (1 << len(facets)) - 1
    has_lines = bool(faces) and everything in (
        through for g, through in zip(generators, image.through, strict=True) if g.ray is not None
    )
    lines = kernel([facet.normal for facet in facets], oracle.count) if has_lines else []
    point_at, ray_at = ({g: k for k, g in enumerate(listed)} for listed in (points, rays))
    described = []
    for face in faces:
        clock.tick()
        own = members(face)
        normals = [image.facets[k].normal for k in members(image.holding(face, everything))]
        weights = tuple(map(sum, zip(*normals, strict=True)))[:-1]
        where = (tuple(sorted(at[g] for g in own if g in at)) for at in (point_at, ray_at))
        described.append((Face(next(where), next(where), units.weights(weights)), weights))
    described.sort(key=lambda pair: (pair[0].points, pair[0].rays))
    efficient = [generators[g].image for g in members(reduce(or_, faces, 0))]
    parts: dict[str, Any] = {
        "points": tuple(values[g] for g in points),
        "rays": tuple(values[g] for g in rays),
        "lines": tuple(tuple(map(Fraction, line)) for line in lines),
        "faces": tuple(face for face, _ in described),
        "ideal": units.extremes([g.image for g in generators], 1),
        "nadir": units.extremes(efficient, -1),
    }
    return Front(
        partial(_certificate, image, parts),
        oracle.problem,
        solutions=tuple(oracle.dense(oracle.point(generators[g].basis)) for g in points),
        facets=tuple(sorted(facets, key=lambda facet: [w.numerator for w in facet.weights])),
        efficient_set=efficient_set(oracle, [w for _, w in described]) if with_solutions else None,
        **parts,
    )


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

    def value(self, i: int, gain: Fraction) -> Fraction:
        objective = self.objectives[i]
        return objective.sign * gain / self.scales[i] + objective.constant

    def values(self, image: Vector) -> Point:
        """A point's values, or a ray's shortest integer direction."""
        *gains, denominator = image
        triples = zip(self.objectives, self.scales, gains, strict=True)
        if not denominator:
            return tuple(map(Fraction, integral([Fraction(f.sign * g, s) for f, s, g in triples])))
        plain = [(Fraction(f.sign * g, s * denominator), f.constant) for f, s, g in triples]
        return tuple(value + constant if constant else value for value, constant in plain)

    def weights(self, scaled: Sequence[int]) -> Point:
        own = [w * scale for w, scale in zip(scaled, self.scales, strict=True)]
        return tuple(map(whole, primitive(own)))

    def facet(self, normal: Vector) -> Facet:
        clock.tick()
        weights = self.weights(normal[:-1])
        own = tuple(
            whole(f.sign * w.numerator) for f, w in zip(self.objectives, weights, strict=True)
        )
        i = next(i for i, w in enumerate(normal) if w)
        offset = Fraction(-normal[-1] * weights[i].numerator, normal[i] * self.scales[i])
        shift = [a * f.constant for f, a in zip(self.objectives, own, strict=True) if f.constant]
        return Facet(weights, own, sum(shift, offset))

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

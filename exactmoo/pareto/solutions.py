"""The efficient set in decision space: each maximal face, enumerated by cdd."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exactmoo.clock import progress
from exactmoo.model.parts import Constraint, Variable
from exactmoo.pareto.oracle import Oracle
from exactmoo.polyhedra.polyhedron import Point, generators_of


@dataclass(frozen=True)
class SolutionFace:
    """A maximal efficient face: positions in the set's `points` and `rays`, plus all `lines`."""

    points: tuple[int, ...]
    rays: tuple[int, ...]


@dataclass(frozen=True)
class EfficientSet:
    """The efficient solutions. `faces[k]` holds those that reach face k of the front."""

    points: tuple[Point, ...]
    rays: tuple[Point, ...]
    lines: tuple[Point, ...]
    faces: tuple[SolutionFace, ...]

    @property
    def vertices(self) -> tuple[Point, ...]:
        """The efficient vertices, ascending. A feasible set that holds a line has none."""
        return () if self.lines else self.points


def efficient_set(oracle: Oracle, face_weights: Sequence[Sequence[int]]) -> EfficientSet:
    """The union of the optimal faces of the weighted sums."""
    from exactmoo.workers import Workers

    faces = []
    with Workers(1) as worker:
        for done, weights in enumerate(face_weights):
            progress(f"solutions: {done} of {len(face_weights)} faces")
            faces.append(generators_of(*_optimal_face(oracle, weights), worker))
    points = sorted({point for face in faces for point in face.points})
    rays = sorted({ray for face in faces for ray in face.rays})
    point_at, ray_at = ({v: k for k, v in enumerate(listed)} for listed in (points, rays))
    listed = [
        SolutionFace(tuple(point_at[v] for v in f.points), tuple(ray_at[v] for v in f.rays))
        for f in faces
    ]
    return EfficientSet(tuple(points), tuple(rays), faces[0].lines if faces else (), tuple(listed))


def _optimal_face(
    oracle: Oracle, weights: Sequence[int]
) -> tuple[list[Variable], list[Constraint]]:
    """By complementary slackness, the optimum is where every bound with a multiplier is tight."""
    problem, program = oracle.problem, oracle.program
    outcome = oracle.maximize(weights)
    here = oracle.point(outcome.basis)
    priced = program.reduced(outcome)
    variables = [
        Variable(v.name, *[Fraction(here.get(j, 0))] * 2) if j in priced else v
        for j, v in enumerate(problem.variables)
    ]
    constraints = list(problem.constraints)
    for i, multiplier in program.multipliers(outcome).items():
        row = constraints[i]
        level = row.upper if multiplier > 0 else row.lower
        constraints[i] = Constraint(row.name, row.terms, level, level)
    return variables, constraints

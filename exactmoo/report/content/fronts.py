"""What there is to say about a front."""

from collections.abc import Sequence
from fractions import Fraction

from exactmoo.pareto.front import Face, Front
from exactmoo.pareto.solutions import EfficientSet, SolutionFace
from exactmoo.polyhedra.polyhedron import Point
from exactmoo.report.content.blocks import Block, Detail, Line, Name, Table, cells, left_out, say
from exactmoo.report.content.solutions import goal, more
from exactmoo.report.content.words import counted

NO_FRONT = "No solution is efficient: each can be improved forever, so the front is empty."


def generators(shape: Front | EfficientSet) -> list[tuple[str, int, Point]]:
    """The points, rays and lines, each with its kind and its number within that kind."""
    kinds = {"point" if shape.lines else "vertex": shape.points}
    kinds |= {"ray": shape.rays, "line": shape.lines}
    return [(kind, k, v) for kind, vectors in kinds.items() for k, v in enumerate(vectors, 1)]


def front_blocks(front: Front, detail: Detail) -> list[Block]:
    """The front in words, then its vertices with their solutions, and its faces."""
    if not front.faces:
        return [say(NO_FRONT)]
    problem = front.problem
    header = [goal(objective) for objective in problem.objectives]
    names = cells(*map(Name, problem.variable_names))
    rows = _rows(front)
    extremes = [("ideal", front.ideal), ("nadir", front.nadir)]
    # A solution is of use only whole, so it is left out where its variables do not all fit.
    with_solutions = len(header) + len(names) <= detail.columns
    if with_solutions:
        for k, solution in enumerate(front.solutions):
            rows[k] = (rows[k][0], (*rows[k][1], *solution))
    facets = f" The upper image has {counted(len(front.facets), 'facet')}."
    blocks: list[Block] = [
        say(summary("The front", front), facets),
        _table(header[: detail.columns] + names * with_solutions, rows[: detail.rows] + extremes),
        *left_out(
            more(len(rows), detail.rows, "row"),
            more(len(header), detail.columns, "objective"),
            "" if with_solutions else "a solution for each point",
        ),
        *_faces(front, front.faces, detail),
    ]
    if found := front.efficient_set:
        rows = _rows(found)
        blocks += [
            say(summary("In decision space, the efficient set", found)),
            _table(names[: detail.columns], rows[: detail.rows]),
            *left_out(
                more(len(rows), detail.rows, "row"), more(len(names), detail.columns, "variable")
            ),
            *_faces(found, found.faces, detail),
        ]
    return blocks


def summary(subject: str, shape: Front | EfficientSet) -> str:
    """How many vertices, faces, rays and lines there are, in a sentence or two."""
    faces = counted(len(shape.faces), "maximal efficient face")
    if shape.lines:
        return (
            f"{subject} has {faces} and no vertex: it runs on forever both ways along "
            f"{counted(len(shape.lines), 'line')}. One point of each minimal face is listed."
        )
    text = f"{subject} has {counted(len(shape.points), 'vertex', 'vertices')} and {faces}."
    if shape.rays:
        text += f" It runs on forever along {counted(len(shape.rays), 'ray')}."
    return text


_Row = tuple[str, Sequence[Fraction | None]]


def _rows(shape: Front | EfficientSet) -> list[_Row]:
    return [(f"{kind} {k}", vector) for kind, k, vector in generators(shape)]


def _table(header: list[Line], rows: Sequence[_Row]) -> Table:
    width = len(header)
    padded = [
        (label, *("unbounded" if value is None else value for value in vector), *[""] * width)
        for label, vector in rows
    ]
    return Table("l" + "r" * width, [("",), *header], [cells(*row[: width + 1]) for row in padded])


def _faces(
    shape: Front | EfficientSet, faces: Sequence[Face | SolutionFace], detail: Detail
) -> list[Block]:
    def spanned(face: Face | SolutionFace) -> str:
        kinds = {"points" if shape.lines else "vertices": face.points, "rays": face.rays}
        parts = [f"{kind} {_positions(at, detail.rows)}" for kind, at in kinds.items() if at]
        return "; ".join(parts + ["every line"] * bool(shape.lines))

    most = detail.rows // 2
    rows = [cells(f"face {k}", spanned(face)) for k, face in enumerate(faces[:most], 1)]
    return [Table("lp", cells("", "spanned by"), rows), *left_out(more(len(faces), most, "face"))]


def _positions(positions: Sequence[int], most: int) -> str:
    shown = ", ".join(str(k + 1) for k in positions[:most])
    return shown if len(positions) <= most else f"{shown}, ... ({len(positions):,} in all)"

"""Tables of solutions, with their objective values."""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction

from exactmoo.model.parts import Objective
from exactmoo.model.problem import Problem
from exactmoo.polyhedra.polyhedron import Point
from exactmoo.report.content.blocks import (
    Block,
    Detail,
    Label,
    Line,
    Name,
    Table,
    cells,
    formula,
    left_out,
)
from exactmoo.report.content.figures import Figure, compared, rounded, small_integers
from exactmoo.report.content.words import counted

# The rank of a row that a few words can stand for.
_DULL = 2


def goal(objective: Objective) -> Line:
    """`max profit`."""
    return (f"{objective.sense} ", Name(objective.name))


def efficient(weak: bool) -> str:
    """The word for the solutions that a question is about."""
    return "weakly efficient" if weak else "efficient"


def more(total: int, shown: int, noun: str, plural: str = "") -> str:
    """`2 more rays`, or nothing when all are shown."""
    if total <= shown:
        return ""
    return counted(total - shown, f"more {noun}", plural and f"more {plural}")


def solution_table(
    problem: Problem, points: Mapping[str, Point], detail: Detail, first: Collection[str] = ()
) -> list[Block]:
    """One solution, or two side by side with how the second fares in each objective.

    Where not all rows fit, objectives that tie and variables that are zero give way, and the
    objectives `first` and the variables that differ take precedence.
    """
    objectives, variables = problem.objectives, problem.variables
    values = [[f.value(point) for point in points.values()] for f in objectives]
    levels = list(zip(*points.values(), strict=True))
    pair = len(points) == 2
    shown_objectives, only_ties = _chosen(
        [
            0 if f.name in first else _DULL if pair and v[0] == v[1] else 1
            for f, v in zip(objectives, values, strict=True)
        ],
        detail.objectives,
    )
    shown_variables, only_zeros = _chosen(
        [_DULL if not any(v) else 0 if v[0] != v[-1] else 1 for v in levels],
        min(detail.variables, max(detail.columns, sum(map(any, levels)))),
    )
    rows = []
    for i in shown_objectives:
        figures = compared(values[i])
        rows.append([goal(objectives[i]), *cells(*figures), change(objectives[i], figures)])
    for j in shown_variables:
        figures = compared(levels[j])
        by = _unseen(figures)
        moved = ("higher" if levels[j][-1] > levels[j][0] else "lower", *by) if by else ()
        rows.append([*cells(Name(variables[j].name), *figures), moved])
    header = cells("", *points, f"{list(points)[-1]} is")
    align = "lrrl" if pair else "lr"
    hidden_objectives = more(len(objectives), len(shown_objectives), "objective")
    hidden_variables = more(len(variables), len(shown_variables), "variable")
    return [
        Table(
            align,
            header[: len(align)],
            [row[: len(align)] for row in rows],
            range(1, len(points) + 1),
        ),
        *left_out(
            hidden_objectives and hidden_objectives + " (no change)" * only_ties,
            hidden_variables and hidden_variables + " (at 0)" * only_zeros,
            where="" if only_ties and only_zeros else detail.rest,
        ),
    ]


def change(objective: Objective, figures: Sequence[Figure]) -> Line:
    """How the last of an objective's values compares with the first."""
    gain = objective.sign * (figures[-1].value - figures[0].value)
    return (Label("better" if gain > 0 else "worse" if gain else "same"), *_unseen(figures))


def _unseen(figures: Sequence[Figure]) -> Line:
    """` by 1e-20`, where two figures differ too little for their digits to show it."""
    a, b = figures[0], figures[-1]
    if a.value == b.value or rounded(a.value, a.digits)[0] != rounded(b.value, b.digits)[0]:
        return ()
    return (" by ", Figure(abs(a.value - b.value), 2))


def optimises(problem: Problem, weights: Mapping[str, Fraction], detail: Detail) -> Line:
    """`maximises 2 profit - waste`: the weighted sum, scaled to read as simply as it can."""
    weighed = [f for f in problem.objectives if weights.get(f.name)]
    direction = -1 if all(f.sign < 0 for f in weighed) else 1
    factors = [direction * f.sign * weights[f.name] for f in weighed]
    least = min(map(abs, factors), default=1)
    factors = small_integers(factors) or [factor / least for factor in factors]
    terms = zip((f.name for f in weighed), factors, strict=True)
    spans = (Figure(s) if isinstance(s, Fraction) else s for s in formula(terms, detail.terms))
    return ("maximises " if direction > 0 else "minimises ", *spans)


def _chosen(ranks: Sequence[int], most: int) -> tuple[list[int], bool]:
    """The positions of the rows to show, lowest rank first served, and whether the rest is dull."""
    if len(ranks) <= most:
        return list(range(len(ranks))), True
    telling = sorted((i for i, rank in enumerate(ranks) if rank < _DULL), key=ranks.__getitem__)
    return sorted(telling[:most]), len(telling) <= most

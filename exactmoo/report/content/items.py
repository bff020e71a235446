"""What there is to say about a model or a result. Text, HTML and LaTeX all show this."""

from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from exactmoo.model.parts import NONNEGATIVE, Constraint, Terms, Variable
from exactmoo.model.problem import Problem
from exactmoo.pareto.efficiency import Efficiency
from exactmoo.pareto.front import Front
from exactmoo.pareto.solve import Solution
from exactmoo.redundancy.findings import Comparison, Reduction, Report
from exactmoo.report.content.blocks import (
    Block,
    Detail,
    Line,
    Name,
    Paragraph,
    Table,
    cells,
    formula,
    left_out,
    say,
)
from exactmoo.report.content.figures import Figure
from exactmoo.report.content.fronts import front_blocks
from exactmoo.report.content.noise import noise_blocks
from exactmoo.report.content.solutions import efficient, goal, more, optimises, solution_table
from exactmoo.report.content.verdicts import comparison_blocks, reduction_blocks, report_blocks
from exactmoo.report.content.words import counted

if TYPE_CHECKING:
    from exactmoo.approximation.results import Measured, Noise

Item: TypeAlias = (
    "Problem | Report | Comparison | Reduction | Front | Efficiency | Solution | Measured | Noise"
)


def blocks_of(item: Item, detail: Detail, relation: bool = False) -> list[Block]:
    """All that a view shows of an item."""
    match item:
        case Problem():
            return [size_of(item), *model_blocks(item, detail)]
        case Report():
            return report_blocks(item, detail, relation)
        case Comparison():
            return comparison_blocks(item, detail)
        case Reduction():
            return reduction_blocks(item)
        case Front():
            return front_blocks(item, detail)
        case Efficiency():
            return _efficiency_blocks(item, detail)
        case Solution():
            return _solution_blocks(item, detail)
    return _bounds_blocks(item, detail)


def _bounds_blocks(item: Item, detail: Detail) -> list[Block]:
    """These load apart, so that printing a verdict does not wait for them."""
    from exactmoo.approximation.results import ApproximateFront, Noise, Ranking, Regret, Selection
    from exactmoo.report.content import regrets

    match item:
        case Regret():
            return regrets.regret_blocks(item)
        case Ranking():
            return regrets.ranking_blocks(item, detail)
        case Selection():
            return regrets.selection_blocks(item)
        case ApproximateFront():
            return regrets.approximate_front_blocks(item, detail)
        case Noise():
            return noise_blocks([item], detail)
    raise unknown(item)


def unknown(item: object) -> TypeError:
    """The error for something that has no view."""
    return TypeError(f"expected a Problem or a result of exactmoo, not {type(item).__name__}")


def size_of(problem: Problem) -> Paragraph:
    """The model's name and size."""
    sizes = (
        counted(len(problem.objectives), "objective"),
        counted(len(problem.constraints), "constraint"),
        counted(len(problem.variables), "variable"),
    )
    return say(*((Name(problem.name), ": ") if problem.name else ()), ", ".join(sizes))


def model_blocks(problem: Problem, detail: Detail) -> list[Block]:
    """The objectives, the constraints and the bounds other than `>= 0`."""
    names, most = problem.variable_names, detail.rows

    def named(terms: Terms) -> list[tuple[str, Fraction]]:
        return [(names[j], a) for j, a in terms]

    bounded = [v for v in problem.variables if (v.lower, v.upper) != NONNEGATIVE]
    rows = [
        [goal(f), formula(named(f.terms), detail.terms, f.constant)]
        for f in problem.objectives[:most]
    ]
    rows += [
        [(Name(c.name),), _between(c, formula(named(c.terms), detail.terms))]
        for c in problem.constraints[:most]
    ]
    rows += [[("bound",), _between(v, (Name(v.name),))] for v in bounded[:most]]
    if len(bounded) < len(names):
        rows.append(cells("bound", f"every {'other ' * bool(bounded)}variable >= 0"))
    return [
        Table("lp", (), rows),
        *left_out(
            more(len(problem.objectives), most, "objective"),
            more(len(problem.constraints), most, "constraint"),
            more(len(bounded), most, "bound"),
            where="exactmoo convert",
        ),
    ]


def _between(part: Variable | Constraint, body: Line) -> Line:
    if part.upper is None:
        return (*body, " is free") if part.lower is None else (*body, " >= ", part.lower)
    if part.lower == part.upper:
        return (*body, " = ", part.upper)
    return (*(() if part.lower is None else (part.lower, " <= ")), *body, " <= ", part.upper)


def _efficiency_blocks(item: Efficiency, detail: Detail) -> list[Block]:
    word, points = efficient(item.weak), {"A": item.point}
    if item.dominated_by is None:
        total = optimises(item.problem, item.weights or {}, detail)
        verdict = say(f"Solution A is {word}: it ", *total, ".")
    else:
        verdict = say(f"Solution A is not {word}: B dominates it.")
        points["B"] = item.dominated_by
    return [verdict, *solution_table(item.problem, points, detail)]


def _solution_blocks(item: Solution, detail: Detail) -> list[Block]:
    problem, name = item.problem, Name(item.objective)
    table = solution_table(problem, {"value": item.point}, detail, [name])
    if item.value is None:
        ray = [(v, a) for v, a in zip(problem.variable_names, item.ray or (), strict=True) if a]
        text = " is unbounded: from this solution it improves forever along the ray."
        return [say(name, text), *table, *_nonzero("variable", "ray", ray, detail)]
    duals = [(c.name, y) for c, y in zip(problem.constraints, item.duals or (), strict=True) if y]
    verdict = say("The optimal value of ", name, " is ", item.value, ".")
    return [verdict, *table, *_nonzero("constraint", "dual value", duals, detail)]


def _nonzero(
    kind: str, title: str, pairs: list[tuple[str, Fraction]], detail: Detail
) -> list[Block]:
    if not pairs:
        return []
    rows = [cells(Name(name), Figure(value)) for name, value in pairs[: detail.rows]]
    return [
        Table("lr", cells(kind, title), rows, spelled=[1]),
        *left_out(more(len(pairs), detail.rows, kind), where=detail.rest),
    ]

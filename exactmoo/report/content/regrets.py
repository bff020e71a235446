"""What there is to say about proved bounds: `regret`, and `reduce` and `front` within one."""

from fractions import Fraction

from exactmoo.approximation.results import (
    ApproximateFront,
    Measured,
    Ranking,
    Regret,
    Selection,
    WorstCase,
)
from exactmoo.report.content.blocks import (
    Block,
    Code,
    Detail,
    Line,
    Paragraph,
    Span,
    Table,
    cells,
    command,
    listed,
    say,
)
from exactmoo.report.content.figures import Figure, compared, small_integers
from exactmoo.report.content.fronts import Row, points_table
from exactmoo.report.content.solutions import change, goal
from exactmoo.report.content.units import (
    asked,
    measure,
    of_what,
    share,
    unit_cell,
    unit_title,
    units_blocks,
    units_notes,
)
from exactmoo.report.content.verdicts import kept_table
from exactmoo.report.content.words import counted

_MOST_NAMED = 6
_ENDINGS = {
    "exact": "exact",
    "gap": "within the gap",
    "tolerance": "enough for the tolerance",
    "stalled": "no better solution found",
    "effort": "not refined further",
    "stopped": "stopped",
}
_REASONS = {
    "gap": "The work ended as the two bounds are within the gap asked for",
    "tolerance": "The work ended as the two bounds settle the tolerance",
    "stalled": "The work ended as it found no better solution, nor a proof that there is none",
    "effort": "The work ended as this set had had its share of it",
}


def regret_blocks(found: Regret, _: Detail) -> list[Block]:
    """What is lost at most and at least, and where the loss is greatest."""
    blocks: list[Block] = [headline(found)]
    if found.dropped and found.upper is not None:
        blocks.append(meaning(found))
    if found.lower and found.lower == found.upper:
        blocks.append(say("The bound is reached: the regret is exactly ", found.lower, "."))
    elif found.lower is not None and found.status in _REASONS:
        least = ("For some weights you lose at least ", share(found, found.lower, -1), ". ")
        advice = (f"{_REASONS[found.status]}; ", Code("--gap 0"), " finds the exact value.")
        blocks.append(say(*least * bool(found.lower), *advice))
    elif found.lower:
        blocks.append(
            say("For some weights you lose at least ", share(found, found.lower, -1), ".")
        )
    blocks += _worst_blocks(found, found.worst) if found.worst else units_blocks(found)
    return [*blocks, *_zero(found), *_stopped(found.complete)]


def headline(found: Regret, limit: Fraction | None = None) -> Paragraph:
    """What a set loses at most, in a sentence; `limit` is a tolerance that it is read against."""
    if not found.dropped:
        return say("With all the objectives you lose nothing.")
    which: Line = ("With ", *listed(found.kept), " alone")
    if len(found.kept) > _MOST_NAMED:
        few = len(found.dropped) <= _MOST_NAMED
        which = (
            ("Without ", *listed(found.dropped))
            if few
            else (f"With these {len(found.kept)} objectives alone",)
        )
    if found.empty:
        return say(*which, " no solution is efficient, so the loss is infinite.")
    if found.infinite:
        why = "for some weights the score grows forever, but not among their efficient solutions."
        return say(*which, f" the loss is infinite: {why}")
    if found.upper is None:
        return say(*which, ", no limit to the loss is proved yet.")
    if not found.upper:
        return say(*which, " you lose nothing, whatever the weights.")
    most = share(found, found.upper, 1, limit)
    return say(*which, " you lose at most ", most, of_what(found), ".")


def meaning(result: Measured) -> Paragraph:
    """What a loss is."""
    return say(
        "What the loss, or regret, means: weigh all the objectives as you like, each as a share of "
        f"its {measure(result)}. Whatever the weights, some solution that is efficient under the "
        "objectives kept scores within the loss of the best."
    )


def _worst_blocks(found: Regret, worst: WorstCase) -> list[Block]:
    problem = found.problem
    shares = [worst.weights.get(name, 0) * found.units[name] for name in problem.objective_names]
    whole = small_integers(shares)
    weights = [Figure(w) for w in whole] if whole else [Figure(w, 3, percent=True) for w in shares]
    rows = []
    for f, weight in zip(problem.objectives, weights, strict=True):
        row = [goal(f), *cells(unit_cell(found, f.name), weight)]
        if worst.ray is None:
            pair = compared([f.value(worst.solution), f.value(worst.alternative)])
            row += [*cells(*pair), change(f, pair)]
        else:
            row.append((Figure(f.value(worst.ray) - f.constant),))
        rows.append(row)
    header = cells("", unit_title(found), "weight")
    if worst.ray is None:
        text = (
            "The greatest loss found is at these weights. A is the best solution for them, and B "
            "the best found that is efficient under the objectives kept."
        )
        table = Table("lrrrrl", [*header, *cells("A", "B", "B is")], rows)
    else:
        text = "At these weights the score grows forever along a ray."
        table = Table("lrrr", [*header, ("along the ray",)], rows)
    return [say(text), table, *units_notes(found)]


def _zero(found: Regret) -> list[Block]:
    if found.upper != 0 or not found.dropped:
        return []
    text = "A loss of 0 does not mean that the efficient set is the same; "
    return [say(text, Code("exactmoo compare"), " decides that.")]


def _stopped(complete: bool, rest: str = "closer ones may exist") -> list[Block]:
    text = f"Incomplete: the work was stopped. These bounds are proved, but {rest}."
    return [] if complete else [say(text, kind="warning")]


def _interval(found: Regret, limit: Fraction | None = None) -> list[Line]:
    lower: Span = "infinite" if found.lower is None else share(found, found.lower, -1, limit)
    upper: Span = "infinite" if found.infinite else "unknown"
    return cells(lower, upper if found.upper is None else share(found, found.upper, 1, limit))


def ranking_table(ranking: Ranking) -> Table:
    """The loss from dropping each objective alone, greatest first."""
    goals = {f.name: goal(f) for f in ranking.problem.objectives}
    header = cells("without", "at least", "at most", "bounds", unit_title(ranking))
    rows = [
        [goals[name], *_interval(found), *cells(_ENDINGS[found.status], unit_cell(ranking, name))]
        for name, found in zip(ranking.order, ranking, strict=True)
    ]
    return Table("lrrlr", header, rows)


def ranking_blocks(ranking: Ranking, detail: Detail) -> list[Block]:
    """The ranking, and how to read it."""
    text = "Objectives that stand in for each other can each go, but not together; "
    advice: Line = (text, command("reduce", detail, "--tolerance 5%"), " finds a set that can.")
    if any(found.upper == 0 for found in ranking):
        advice += (" A loss of 0 does not mean nonessential; ", Code("exactmoo check"))
        advice += (" decides that.",)
    return [
        say("What you lose by dropping one objective and keeping the rest:"),
        ranking_table(ranking),
        *units_notes(ranking),
        meaning(ranking),
        say(*advice),
        *_stopped(ranking.complete, "the order may change"),
    ]


def selection_blocks(selection: Selection, _: Detail) -> list[Block]:
    """The objectives kept, what is proved of them, and how the bound falls on the way there."""
    found = selection.regret
    path: list[Block] = [say("The loss as objectives are added:"), path_table(selection)]
    return [
        kept_table(selection),
        conclusion(selection),
        *([meaning(selection)] if selection.dropped and found.upper is not None else []),
        *(path if selection.units else []),
        *units_blocks(selection),
        *_zero(found),
        *_stopped(selection.complete, "a better set may exist"),
    ]


def conclusion(selection: Selection) -> Paragraph:
    """What the objectives kept lose at most, and whether another set could do better."""
    return say(*headline(selection.regret, selection.tolerance).line, *_claim(selection))


def _claim(selection: Selection) -> Line:
    holding = " that holds the protected objectives" if selection.protected else ""
    count = len(selection.kept)
    if selection.tolerance is None:
        if count != selection.size and not selection.complete:
            return (f" No set of {selection.size} was reached.",)
        if not selection.dropped:
            return ()
        if selection.best:
            return (f" No other set of {count}{holding} loses less.",)
        return (f" Another set of {count} may lose less.",)
    if count == max(1, len(selection.protected)):
        return ()
    tolerance = asked(selection, selection.tolerance)
    if selection.smallest:
        return (f" No smaller set{holding} is within ", tolerance, ".")
    return (" A smaller set within ", tolerance, " is not ruled out.")


def path_table(selection: Selection) -> Table:
    """The best set found of each size, with its bounds."""
    rows = []
    before: tuple[str, ...] = ()
    for found in selection.path:
        added = [name for name in found.kept if name not in before]
        grown = bool(before) and len(before) + len(added) == len(found.kept)
        names = ("+ ", *listed(added)) if grown else listed(found.kept)
        if not found.dropped and len(added) > _MOST_NAMED:
            names = ("all",)
        rows.append([(str(len(found.kept)),), *_interval(found, selection.tolerance), names])
        before = found.kept
    header = cells("objectives", "at least", "at most", "best set found")
    return Table("rrrp", header, rows)


def approximate_front_blocks(front: ApproximateFront, detail: Detail) -> list[Block]:
    """The gap that is proved, and the solutions."""
    found = counted(len(front.points), "efficient solution")
    if front.rays:
        found += f" and {counted(len(front.rays), 'ray')}"
    if front.gap is None:
        blocks: list[Block] = [say(f"Found so far: {found}. No gap is proved yet.")]
    elif not front.gap:
        blocks = [say(f"Mixtures of {found} cover the whole front, with no gap.")]
    else:
        gap = share(front, front.gap, 1, front.requested)
        blocks = [
            say(
                *(f"Mixtures of {found} come within ", gap, " of the whole front: for every "),
                *("solution, some mixture is worse by at most ", gap, of_what(front), "."),
            )
        ]
    if front.points:
        rows: list[Row] = [(f"point {k}", point) for k, point in enumerate(front.points, 1)]
        rows += [(f"ray {k}", ray) for k, ray in enumerate(front.rays, 1)]
        units = [(unit_title(front), [front.units[name] for name in front.problem.objective_names])]
        # Every unit is shown, however many objectives there are.
        detail = detail._replace(objectives=len(front.units))
        blocks += points_table(front.problem, rows, front.solutions, detail, units)
        blocks += units_notes(front)
    if not front.complete:
        text = "Incomplete: the work was stopped short of the gap of "
        blocks.append(say(text, asked(front, front.requested), ".", kind="warning"))
    return blocks

"""`write_report`: the result of `check` as a page to read or a text to cite."""

import os
from dataclasses import dataclass, field

from exactmoo import clock
from exactmoo.api import reduce
from exactmoo.approximation.regret import ranking
from exactmoo.approximation.results import Ranking, Selection
from exactmoo.errors import InfeasibleError, Interrupted, ModelError
from exactmoo.formats.common.files import write_atomic
from exactmoo.redundancy.findings import Report
from exactmoo.report.content.blocks import (
    FULL,
    Block,
    Code,
    Heading,
    Label,
    Paragraph,
    Picture,
    command,
    say,
)
from exactmoo.report.content.items import model_blocks, size_of
from exactmoo.report.content.proofs import proof_blocks
from exactmoo.report.content.regrets import meaning, path_table, ranking_table
from exactmoo.report.content.solutions import efficient
from exactmoo.report.content.units import units_blocks, units_notes
from exactmoo.report.content.verdicts import cautions, reduction_blocks, verdict_table
from exactmoo.report.pictures.captions import chart_of, pictures_of
from exactmoo.report.pictures.plot import extension_of
from exactmoo.report.render import html, latex

# The share of the time then left that goes to the reduction, the curve and the ranking in turn.
# A page keeps the rest for its pictures.
_SHARES = {"html": (0.2, 0.4, 0.45), "tex": (0.3, 0.5, 1.0)}
# Where the curve ends.
_TOLERANCE = "1%"
_NO_TIME = "did not fit in the time allowed for the report"


def write_report(
    report: Report,
    path: str | os.PathLike[str],
    *,
    verified: bool | None = None,
    seconds: float | None = 10,
    warm_start: str | None = "auto",
) -> None:
    """Write the result of `check` as one self-contained `.html` page or as a `.tex` document.

    `verified` tells whether `verify` accepted the certificate; None, that it was not run.
    The reduced set, the bounds on regret and the pictures get `seconds` in all, or with None any
    time. What does not fit is left out, with a line that says so. `warm_start` is as in `check`.
    """
    format = check_report_path(path)
    if not isinstance(report, Report):
        raise ModelError(f"expected the Report of check, not {type(report).__name__}")
    try:
        with clock.limit(seconds):
            extras = _extras(report, format, warm_start)
    except InfeasibleError:
        # A check that was stopped early may not have got as far as finding this out.
        extras = _Extras(
            [say("There is none: the model has no feasible solution.", kind="warning")]
        )
    except Interrupted:
        # It carries a partial result of ours, which callers would take for their own.
        raise KeyboardInterrupt from None
    relation = bool(report.essential) and all(f.relation != "undecided" for f in report)
    blocks = [
        size_of(report.problem),
        _terms(report.weak),
        verdict_table(report, FULL, relation),
        *cautions(report, FULL),
        _verification(verified),
        *_section("A reduced set of objectives", extras.reduced),
        *_section("How much each objective matters", extras.regrets),
        *_section("The front", extras.front),
        Heading(("Why",)),
    ]
    for finding in report:
        blocks += proof_blocks(report, finding)
        blocks += [extras.pictures[finding.name]] if finding.name in extras.pictures else []
    blocks += _section("The model", model_blocks(report.problem, FULL))
    page = html.page if format == "html" else latex.page
    write_atomic(path, page(("Which objectives matter?",), blocks))


def check_report_path(path: str | os.PathLike[str]) -> str:
    """The format that a path names. Raises `ModelError` if `write_report` has no such format."""
    return extension_of(path, ("html", "tex"), "a report")


@dataclass
class _Extras:
    """The parts of a report that take further solving."""

    reduced: list[Block]
    regrets: list[Block] = field(default_factory=list)
    front: list[Block] = field(default_factory=list)
    pictures: dict[str, Picture] = field(default_factory=dict)


def _extras(report: Report, format: str, warm_start: str | None) -> _Extras:
    problem, shares, drawn = report.problem, iter(_SHARES[format]), format == "html"

    def allowed() -> float | None:
        left = clock.remaining()
        return None if left is None else left * next(shares)

    extras = _Extras(_reduction(report, allowed(), warm_start))
    try:
        path = reduce(problem, tolerance=_TOLERANCE, time_limit=allowed(), warm_start=warm_start)
        ranked = ranking(problem, time_limit=allowed(), warm_start=warm_start)
    except ModelError as error:
        extras.regrets = [say(f"This is not measured: {error}.", kind="note")]
    else:
        extras.regrets = _regrets(report, path, ranked, drawn)
    if drawn:
        extras.front, extras.pictures = pictures_of(report, warm_start)
    return extras


def _section(title: str, blocks: list[Block]) -> list[Block]:
    return [Heading((title,)), *blocks] if blocks else []


def _terms(weak: bool) -> Paragraph:
    better = "better in every objective" if weak else "no worse in any objective and better in one"
    return say(
        f"A solution is {efficient(weak)} when no feasible solution dominates it, that is, "
        f"is {better}. An objective is essential when dropping it changes which solutions are "
        f"{efficient(weak)}."
    )


def _verification(verified: bool | None) -> Paragraph:
    if verified is None:
        advice = (Code("exactmoo verify"), " checks one.")
        return say("The certificate of these verdicts was ", Label("not verified"), "; ", *advice)
    if verified:
        how = " in exact arithmetic, by a checker that shares no code with the solver."
        return say("The certificate of these verdicts was ", Label("verified"), how)
    warning = " by the checker. Do not rely on them."
    return say("The certificate of these verdicts was ", Label("rejected"), warning, kind="warning")


def _reduction(report: Report, seconds: float | None, warm_start: str | None) -> list[Block]:
    if seconds != 0:
        found = reduce(report.problem, time_limit=seconds, warm_start=warm_start)
        if found.complete or found.dropped:
            source = f" finds this set, with its own certificate.{_not_weak(report)}"
            return [*reduction_blocks(found), say(command("reduce", FULL), source, kind="note")]
    text = f"The reduced set is left out: it {_NO_TIME}. "
    return [say(text, command("reduce", FULL), " finds it.", kind="note")]


def _not_weak(report: Report) -> str:
    return " It is about efficient solutions, not weakly efficient ones." * report.weak


def _regrets(report: Report, path: Selection, ranked: Ranking, drawn: bool) -> list[Block]:
    """The ranking and the curve, each with whatever was proved in time."""
    has_ranking = any(found.lower != 0 or found.upper is not None for found in ranked)
    has_path = path.complete or any(f.dropped and f.upper is not None for f in path.path)
    blocks: list[Block] = [meaning(ranked)] if has_ranking or has_path else []
    if has_ranking:
        blocks += [Heading(("The loss without one objective",), 2), ranking_table(ranked)]
        blocks += [*units_notes(ranked), *(chart_of(ranked) if drawn else ())]
    how = command("regret", FULL)
    blocks.append(_source("ranking", how, has_ranking, ranked.complete, report))
    if has_path:
        blocks += [Heading(("The loss with only a few",), 2), path_table(path)]
        blocks += [] if has_ranking else units_blocks(path)
        blocks += chart_of(path) if drawn else []
    how = command("reduce", FULL, f"--tolerance {_TOLERANCE}")
    return [*blocks, _source("choice of a few objectives", how, has_path, path.complete, report)]


def _source(what: str, how: Code, shown: bool, complete: bool, report: Report) -> Paragraph:
    if not shown:
        return say(f"The {what} is left out: it {_NO_TIME}. ", how, " finds it.", kind="note")
    stopped = f"These bounds are proved; closer ones {_NO_TIME}. " * (not complete)
    source = f" finds the {what}, with its own certificate.{_not_weak(report)}"
    return say(stopped, how, source, kind="note")

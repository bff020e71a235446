"""`write_report`: the result of `check` as a page to read or a text to cite."""

import os

from exactmoo import clock
from exactmoo.errors import InfeasibleError, Interrupted, ModelError
from exactmoo.formats.common.files import write_atomic
from exactmoo.redundancy.findings import Report
from exactmoo.redundancy.reduce import reduce
from exactmoo.report.content.blocks import (
    FULL,
    Block,
    Code,
    Heading,
    Label,
    Paragraph,
    Picture,
    say,
)
from exactmoo.report.content.items import model_blocks, size_of
from exactmoo.report.content.proofs import proof_blocks
from exactmoo.report.content.solutions import efficient
from exactmoo.report.content.verdicts import cautions, reduction_blocks, verdict_table
from exactmoo.report.pictures.captions import pictures_of
from exactmoo.report.pictures.plot import extension_of
from exactmoo.report.render import html, latex

# The rest of the time is kept for the pictures.
_REDUCTION_SHARE = 0.4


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
    The reduced set of objectives and the pictures get `seconds` in all, or with None any time.
    What does not fit is left out, with a line that says so. `warm_start` is as in `check`.
    """
    is_html = check_report_path(path) == "html"
    if not isinstance(report, Report):
        raise ModelError(f"expected the Report of check, not {type(report).__name__}")
    front: list[Block] = []
    pictures: dict[str, Picture] = {}
    try:
        with clock.limit(seconds):
            reduced = _reduction(report, _REDUCTION_SHARE if is_html else 1, warm_start)
            if is_html:
                front, pictures = pictures_of(report, warm_start)
    except InfeasibleError:
        # A check that was stopped early may not have got as far as finding this out.
        reduced = [say("There is none: the model has no feasible solution.", kind="warning")]
    except Interrupted:
        # It carries a partial reduction, which callers would take for their own result.
        raise KeyboardInterrupt from None
    relation = bool(report.essential) and all(f.relation != "undecided" for f in report)
    blocks = [
        size_of(report.problem),
        _terms(report.weak),
        verdict_table(report, FULL, relation),
        *cautions(report),
        _verification(verified),
        Heading(("A reduced set of objectives",)),
        *reduced,
        *([Heading(("The front",)), *front] if front else []),
        Heading(("Why",)),
    ]
    for finding in report:
        blocks += proof_blocks(report, finding)
        blocks += [pictures[finding.name]] if finding.name in pictures else []
    blocks += [Heading(("The model",)), *model_blocks(report.problem, FULL)]
    page = html.page if is_html else latex.page
    write_atomic(path, page(("Which objectives matter?",), blocks))


def check_report_path(path: str | os.PathLike[str]) -> str:
    """The format that a path names. Raises `ModelError` if `write_report` has no such format."""
    return extension_of(path, ("html", "tex"), "a report")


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


def _reduction(report: Report, share: float, warm_start: str | None) -> list[Block]:
    left = clock.remaining()
    if left != 0:
        found = reduce(
            report.problem, time_limit=None if left is None else left * share, warm_start=warm_start
        )
        if found.complete or found.dropped:
            about = " It is about efficient solutions, not weakly efficient ones." * report.weak
            source = (Code("exactmoo reduce"), f" finds this set, with its own certificate.{about}")
            return [*reduction_blocks(found), say(*source, kind="note")]
    text = "The reduced set is left out: it did not fit in the time allowed for the report. "
    return [say(text, Code("exactmoo reduce"), " finds it.", kind="note")]

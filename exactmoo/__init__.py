"""Which objectives of a multiobjective linear program matter? Exact answers, with proofs."""

from importlib import import_module
from types import ModuleType
from typing import Any

from exactmoo import display, examples
from exactmoo.batch import Checked, check_many
from exactmoo.checker import CertificateError
from exactmoo.errors import InfeasibleError, Interrupted, ModelError, ModelWarning, TimeLimitError
from exactmoo.formats import read, write
from exactmoo.model.parts import Constraint, Objective, Variable
from exactmoo.model.problem import Problem
from exactmoo.pareto.efficiency import Efficiency, efficiency
from exactmoo.pareto.front import Face, Facet, Front, front
from exactmoo.pareto.solutions import EfficientSet, SolutionFace
from exactmoo.pareto.solve import Solution, solve
from exactmoo.redundancy.check import check
from exactmoo.redundancy.compare import compare
from exactmoo.redundancy.findings import Comparison, Finding, Reduction, Report, Witness
from exactmoo.redundancy.reduce import reduce
from exactmoo.verification import verify

__version__ = "0.1.0"

__all__ = [
    "CertificateError",
    "Checked",
    "Comparison",
    "Constraint",
    "Efficiency",
    "EfficientSet",
    "Face",
    "Facet",
    "Finding",
    "Front",
    "InfeasibleError",
    "Interrupted",
    "ModelError",
    "ModelWarning",
    "Objective",
    "Problem",
    "Reduction",
    "Report",
    "Solution",
    "SolutionFace",
    "TimeLimitError",
    "Variable",
    "Witness",
    "check",
    "check_many",
    "compare",
    "efficiency",
    "examples",
    "front",
    "read",
    "reduce",
    "solve",
    "verify",
    "write",
]


def __getattr__(name: str) -> ModuleType:
    """Load the public modules that `check` does not need when they are first used."""
    if name in ("families", "paper", "report"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def _text(item: Any) -> str:
    from exactmoo.report.render.text import text_of

    return text_of(item)


def _html(item: Any) -> str:
    from exactmoo.report.render.notebook import html_of

    return html_of(item)


display.VIEWS.update(text=_text, html=_html)

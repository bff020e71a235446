"""What a replay returns, and the lines that the paper prints."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from exactmoo.model.numbers import text
from exactmoo.model.problem import Problem, objective_indices
from exactmoo.polyhedra.polyhedron import Point

Verdict = Literal["essential", "nonessential", "inconclusive"]
Points = tuple[Point, ...]
Evidence = Fraction | Point | Points | dict[str, Fraction]

_QUESTIONS = (
    "Is the objective a nonnegative combination of the others?",
    "Does some direction improve an objective and worsen none?",
    "Is there such a direction for the other objectives alone?",
    "Does the feasible set have an interior point?",
    "Is every feasible point efficient without the objective?",
    "Which vertices optimise the objective?",
    "Is one of these vertices efficient without the objective?",
    "Are the other objectives one-to-one on the span of their efficient vertices?",
)
# The paper's transcript has the capital in "Step 3"; its appendix does not.
_SOURCES = {0: "GL method", 3: "Step 3"}


@dataclass(frozen=True)
class Step:
    """One step's `answer`, with the `reason` in words and the exact `evidence` by name.

    The answer of Step 5 is its vertices. Points and directions list the variables in the model's
    order. Weights apply to the objectives, each negated if it is minimised.
    """

    number: int
    answer: bool | Points
    reason: str
    evidence: dict[str, Evidence] = field(default_factory=dict)

    @property
    def question(self) -> str:
        """What the step asks."""
        return _QUESTIONS[self.number]


@dataclass(frozen=True, repr=False)
class Replay:
    """What the paper's steps say of one `objective`, right or wrong. Prints as the paper's line."""

    problem: Problem
    objective: str
    epsilons: bool
    verdict: Verdict
    trace: tuple[Step, ...]

    @property
    def step(self) -> int:
        """The number of the step that ended the method."""
        return self.trace[-1].number

    @property
    def message(self) -> str:
        """The line that the paper's program prints."""
        count = len(self.problem.objectives)
        source = _SOURCES.get(self.step, f"step {self.step}")
        if self.verdict == "inconclusive":
            return f"X_E^{count} C X_E^{count - 1} from {source}"
        if (self.verdict, self.step) == ("essential", 4):
            source += f" and X_E^{count - 1} C X_E^{count}"
        formula = _formula(self.problem, self.objective)
        return f"Objective function {formula} is {self.verdict} from {source}"

    def __str__(self) -> str:
        return self.message

    def __repr__(self) -> str:
        return f"<Replay: {self.objective} {self.verdict} at step {self.step}>"


def _formula(problem: Problem, name: str) -> str:
    """An objective as Maple writes it."""
    (index,) = objective_indices(problem, [name])
    objective, names = problem.objectives[index], problem.variable_names
    parts = [
        (a, names[j] if abs(a) == 1 else f"{text(abs(a))}*{names[j]}") for j, a in objective.terms
    ]
    if objective.constant or not parts:
        parts.append((objective.constant, text(abs(objective.constant))))
    return "".join(("-" if a < 0 else "+") + part for a, part in parts).removeprefix("+")

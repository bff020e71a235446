"""The parts that every certificate shares. `docs/certificates.md` specifies the format."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from exactmoo.display import Displayed
from exactmoo.model.json_form import model_document
from exactmoo.model.numbers import text
from exactmoo.model.parts import Constraint, Objective, Variable
from exactmoo.model.problem import Problem

FORMAT = "exactmoo-certificate"
VERSION = 1

Document = dict[str, Any]


@dataclass(frozen=True)
class Certified(Displayed):
    """A result that writes its certificate when first asked for it."""

    _write: Callable[[], Document] = field(repr=False, compare=False)

    @cached_property
    def certificate(self) -> Document:
        """Plain JSON data that holds the model, the claims and their proofs; see `verify`."""
        return self._write()

    def __getstate__(self) -> dict[str, Any]:
        # The certificate travels between processes far more cheaply than the solver's state.
        return {**vars(self), "certificate": self.certificate, "_write": None}


def named(
    vector: Mapping[int, Fraction | int], parts: Sequence[Variable | Constraint | Objective]
) -> dict[str, str]:
    """A sparse vector by name, with its numbers as strings."""
    return {parts[k].name: text(value) for k, value in vector.items()}


def certificate(
    problem: Problem,
    claims: Sequence[Document],
    feasible: Mapping[int, Fraction | int] | None = None,
    fronts: Sequence[Document] = (),
    lemmas: Sequence[Document] = (),
) -> Document:
    """A whole certificate. `feasible` is a feasible point, where there is one."""
    return {
        "format": FORMAT,
        "version": VERSION,
        "model": model_document(problem),
        "feasible": None if feasible is None else named(feasible, problem.variables),
        "fronts": list(fronts),
        "lemmas": list(lemmas),
        "claims": list(claims),
    }

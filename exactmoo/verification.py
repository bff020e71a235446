"""`verify`: the library's door to the checker, which can also match a certificate to a model."""

import os
from typing import Any

from exactmoo import checker, clock
from exactmoo.checker import CertificateError
from exactmoo.errors import ModelError
from exactmoo.model.json_form import model_document
from exactmoo.model.numbers import quoted
from exactmoo.model.problem import Problem
from exactmoo.pareto.oracle import require_problem


def verify(
    certificate: dict[str, Any] | str | os.PathLike[str], model: Problem | None = None
) -> tuple[str, ...]:
    """Check a certificate, given as JSON data or a file, and return what it proves in sentences.

    With `model`, the certificate must also be about that model, in any order of its parts.
    Raises `CertificateError`, which names the first step that fails.
    """
    data: Any = certificate
    if isinstance(certificate, str | os.PathLike):
        try:
            data = checker.load(os.fspath(certificate))
        except OSError as error:
            raise ModelError(f"{os.fspath(certificate)}: {error.strerror}") from None
    statements = checker.verify(data, clock.tick)
    if model is not None:
        require_problem(model)
        _match(data["model"], model_document(model))
    return tuple(statements)


def _match(held: dict[str, Any], wanted: dict[str, Any]) -> None:
    for kind in ("variables", "constraints", "objectives"):
        ours, theirs = ({part["name"]: _meaning(part) for part in m[kind]} for m in (held, wanted))
        for name in {**ours, **theirs}:
            if ours.get(name) != theirs.get(name):
                how = "differs" if name in ours and name in theirs else "is in only one of them"
                raise CertificateError(
                    f"the certificate is about another model: {kind[:-1]} {quoted(name)} {how}"
                )


def _meaning(part: dict[str, Any]) -> tuple[Any, ...]:
    terms = {name: checker.number(a) for name, a in part.get("terms", {}).items()}
    numbers = [checker.optional(part.get(key)) for key in ("lower", "upper", "constant")]
    return {name: a for name, a in terms.items() if a}, numbers, part.get("sense")

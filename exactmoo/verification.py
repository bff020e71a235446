"""`verify`: the library's door to the checker, which can also match a certificate to a model."""

import io
import os
import re
import select
from typing import Any

from exactmoo import checker, clock
from exactmoo.checker import Accepted, CertificateError
from exactmoo.errors import ModelError, TimeLimitError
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
    return examine(certificate, model).statements


def examine(
    certificate: dict[str, Any] | str | os.PathLike[str], model: Problem | None = None
) -> Accepted:
    """As `verify`, with the names of the rules that the certificate used beside the sentences."""
    if model is not None:
        require_problem(model)
    data: Any = certificate
    with checker.stoppable(clock.tick):
        if isinstance(certificate, str | os.PathLike):
            data = _load(os.fspath(certificate))
        accepted = checker.examine(data)
    if model is not None:
        _match(data["model"], model_document(model))
    return accepted


def exceeded_limit(text: str) -> str | None:
    """A warning if the checker will refuse to read this certificate, given as JSON text."""
    try:
        for _ in checker.within_limits(checker.decoded(io.BytesIO(text.encode()))):
            pass
        if overlong := re.search(f'"([-/0-9]{{{checker.MAX_DIGITS + 1}}})', text):
            checker.number(overlong[1])
    except CertificateError as error:
        return f"the checker will refuse this certificate, which is beyond its limits: {error}"
    return None


class _PolledInput(io.RawIOBase):
    """Standard input, waited for only until the time limit."""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not select.select([0], [], [], clock.POLL_SECONDS)[0]:
            clock.tick()
        return os.readv(0, [buffer])


def _load(path: str) -> Any:
    if not path or "\0" in path:
        raise ModelError(f"{quoted(path)} is not the name of a file")
    try:
        if path == "-" and os.name == "posix":
            return checker.read(io.BufferedReader(_PolledInput()))
        return checker.load(path)
    except TimeLimitError:
        # It is an OSError too.
        raise
    except OSError as error:
        raise ModelError(f"{path}: {error.strerror}") from None


def _match(held: dict[str, Any], wanted: dict[str, Any]) -> None:
    for kind in ("variables", "constraints", "objectives"):
        if held[kind] == wanted[kind]:
            continue
        ours, theirs = ({part["name"]: _meaning(part) for part in m[kind]} for m in (held, wanted))
        for name in {**ours, **theirs}:
            if ours.get(name) != theirs.get(name):
                how = "differs" if name in ours and name in theirs else "is in only one of them"
                raise CertificateError(
                    f"the certificate is about another model: {kind[:-1]} {quoted(name)} {how}"
                )


def _meaning(part: dict[str, Any]) -> tuple[Any, ...]:
    clock.tick()
    terms = {name: checker.number(a) for name, a in part.get("terms", {}).items()}
    numbers = [checker.optional(part.get(key)) for key in ("lower", "upper", "constant")]
    return {name: a for name, a in terms.items() if a}, numbers, part.get("sense")

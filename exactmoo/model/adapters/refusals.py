"""The words in which every adapter refuses a component."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from exactmoo.errors import ModelError
from exactmoo.model.numbers import quoted

NONLINEAR = "it is not linear, and only linear models are decided"
FOREIGN = "it holds a variable that is not in this model"


def place_of(kind: str, name: str | None) -> str:
    """How a message names a component."""
    return f"{kind} {quoted(name)}" if name else f"an unnamed {kind}"


@contextmanager
def located(kind: str, name: str | None) -> Iterator[None]:
    """Put a component's name before the message of any `ModelError` in the block."""
    try:
        yield
    except ModelError as error:
        raise ModelError(f"{place_of(kind, name)}: {error}") from None


def unsupported(kind: str, name: str | None) -> ModelError:
    """The error for a component of a kind that no linear program has."""
    return ModelError(
        f"{place_of(kind, name)} has no place in a linear program; remove or reformulate it"
    )


def not_an_expression(library: str, found: Any) -> ModelError:
    """The error for an objective that is none of the library's expressions."""
    remedy = "; Problem.optimizing takes text" if isinstance(found, str) else ""
    return ModelError(
        f"expected a linear expression of {library}, "
        f"not an object of type {type(found).__name__}{remedy}"
    )

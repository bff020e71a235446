"""Reading and writing model files. A format's module is imported when it is first needed."""

import gc
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import IO, Any

from exactmoo import clock
from exactmoo.errors import ModelError, ModelWarning
from exactmoo.formats.common.decoding import decode
from exactmoo.formats.common.detection import format_of_content, format_of_name
from exactmoo.formats.common.files import name_of, read_data, write_atomic
from exactmoo.formats.common.source import Source
from exactmoo.model.numbers import quoted
from exactmoo.model.problem import Problem

__all__ = ["READABLE", "WRITABLE", "dumps", "read", "write"]

_READERS = {
    "lp": "lp.reader",
    "mps": "mps.reader",
    "vlp": "vlp.reader",
    "json": "json_model",
    "maple": "maple",
}
_WRITERS = {"lp": "lp.writer", "mps": "mps.writer", "vlp": "vlp.writer", "json": "json_model"}

READABLE = tuple(_READERS)
WRITABLE = tuple(_WRITERS)


def read(
    source: str | os.PathLike[str] | IO[Any], format: str | None = None, relax: bool = False
) -> Problem:
    """Read a model from a path, an open file, or standard input ("-"), gzipped or not.

    `format` is one of `READABLE`; without it the content and the extension decide.
    With `relax`, integer and binary variables are read as continuous instead of refused.
    """
    if format is not None:
        format = _known(format, READABLE)
    file = Source(name_of(source), relax)
    with file.locating(), _collector_paused():
        file.text = decode(read_data(source), file)
        problem = _parse(file, format or format_of_content(file))
    for notice in file.notices.values():
        warnings.warn(notice, ModelWarning, stacklevel=2)
    return problem


def write(problem: Problem, target: str | os.PathLike[str], format: str | None = None) -> None:
    """Write a model to a path, whole or not at all, so that `read` gives an equal model.

    `format` is one of `WRITABLE`; without it the extension decides. A final `.gz` compresses.
    """
    write_atomic(target, dumps(problem, format or written_format(target)))


def written_format(target: str | os.PathLike[str]) -> str:
    """The format that `write` takes from a path's extension. Raises `ModelError` without one."""
    name = os.fsdecode(target)
    format = format_of_name(name)
    if format is None:
        endings = ", ".join(f".{known}" for known in WRITABLE)
        raise ModelError(f"{name}: the name tells no format; end it in one of {endings}")
    return _known(format, WRITABLE)


def dumps(problem: Problem, format: str) -> str:
    """The text of a model in one of the `WRITABLE` formats; it reads back as an equal model."""
    format = _known(format, WRITABLE)
    try:
        with clock.unlimited():
            text, notices = _render(problem, format)
    except ModelError as error:
        remedy = "" if format == "json" else "; write JSON instead"
        raise ModelError(f"cannot write the model as {format.upper()}: {error}{remedy}") from None
    for notice in notices:
        warnings.warn(notice, ModelWarning, stacklevel=2)
    return text


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A model has no cycles, and searching its many tuples for some slows large files most."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


def _known(format: str, choices: tuple[str, ...]) -> str:
    name = str(format).lower()
    if name not in choices:
        raise ModelError(f"format: expected one of {', '.join(choices)}, not {quoted(format)}")
    return name


def _parse(file: Source, format: str) -> Problem:
    problem: Problem = import_module(f"{__name__}.{_READERS[format]}").parse_model(file)
    if not file.notes:
        return problem
    from exactmoo.formats.common.stand_in_notes import restore

    return restore(problem, file)


def _render(problem: Problem, format: str) -> tuple[str, list[str]]:
    text, notices = import_module(f"{__name__}.{_WRITERS[format]}").render(problem)
    # Reading the text back holds it to every limit on input, and proves that nothing is lost.
    if _parse(Source("", text=text), format) != problem:
        raise ModelError("it would not read back the same")
    return text, notices

"""The layout of an MPS file: sections, and the fields of a line in free or fixed format."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from exactmoo.errors import ModelError
from exactmoo.formats.common.solver_conventions import unsupported
from exactmoo.formats.common.source import Source
from exactmoo.model.numbers import parse, quoted

_PREAMBLE = ("NAME", "OBJSENSE", "OBJSENS", "OBJSEN", "OBJNAME")
_SECTIONS = (*_PREAMBLE, "ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_UNSUPPORTED = (
    *("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS"),
    *("GENCONS", "PWLOBJ", "USERCUTS", "SCENARIOS"),
)
_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_GAPS = (0, 3, 12, 13, 22, 23, 36, 37, 38, 47, 48)
_FORTRAN = re.compile(r"[-+]?[0-9.]++[dD][-+]?[0-9]++")

# Gives the fields of a line in a section.
Layout = Callable[[str, str], list[str]]


@dataclass(slots=True)
class Row:
    """An entry of ROWS, with what the later sections say of it."""

    kind: str
    line: int
    attributes: dict[str, Fraction]
    terms: dict[int, Fraction] = field(default_factory=dict)
    # What the RHS and RANGES sections give; None is an infinity on the open side.
    given: dict[str, Fraction | None] = field(default_factory=dict)


def plain_exponent(word: str) -> str:
    """A number with Fortran's `2.5D1` turned into `2.5e1`."""
    return word.lower().replace("d", "e") if _FORTRAN.fullmatch(word) else word


@lru_cache(maxsize=4096)
def number(word: str) -> Fraction:
    """The value of a field."""
    return parse(plain_exponent(word))


def records(source: Source, layout: Layout | None) -> Iterator[tuple[str, list[str]]]:
    """Each line of data, as its section and its fields that are not empty.

    Without a `layout` the fields are the line's words, as in free format.
    """
    section = ""
    for line in source.lines():
        words = line.split()
        if line[0] == "*" or not words[0].strip("*"):
            source.comment(line.lstrip("* \t"))
        elif section == "ENDATA":
            source.notice("end", "the text after ENDATA is ignored")
        elif _is_heading(line, words, section):
            section = words[0].upper()
            if len(words) > 1 and section in _PREAMBLE:
                yield section, words[1:]
        elif section in _UNSUPPORTED:
            raise unsupported(f"the entries under {section}")
        elif section in ("", "NAME") or (len(words) == 1 and section not in _PREAMBLE):
            raise ModelError(
                f"expected a section such as ROWS, or a whole entry, not {quoted(line.strip())}; "
                "begin a title or comment with '*'"
            )
        else:
            fields = layout(line, section) if layout and section not in _PREAMBLE else words
            # No entry has fewer than two fields, so such a line is not in this layout.
            yield section, fields if len(fields) > 1 else words
    if section != "ENDATA":
        raise ModelError("no ENDATA line, so the file may be cut short; if it is whole, add one")


def _is_heading(line: str, words: list[str], section: str) -> bool:
    # Indentation is not trusted: free format needs none, and pasting adds some.
    word = words[0].upper()
    if len(words) == 1:
        return word in _SECTIONS or word in _UNSUPPORTED
    if word in _PREAMBLE:
        return section in ("", *_PREAMBLE)
    return word in ("QSECTION", "QCMATRIX", "CSECTION") and not line[0].isspace()


def _fixed_fields(line: str, section: str) -> list[str]:
    """The fields by their columns, so that names may hold spaces."""
    if any(line[gap : gap + 1].strip() for gap in _GAPS) or line[61:72].strip():
        return line.split()
    return [text for start, end in _FIELDS if (text := line[start:end].strip())]


def _padded_fields(line: str, section: str) -> list[str]:
    """The fields between runs of spaces: CPLEX and SCIP widen their columns for long names."""
    typed = section in ("ROWS", "LAZYCONS", "BOUNDS")
    *kind, rest = line.split(maxsplit=1) if typed else [line]
    return [*kind, *re.split(r"\s{2,}+", rest.strip())]


def layouts(origin: str | None) -> list[Layout | None]:
    """The layouts that a file may have, the likeliest first."""
    padded = [_padded_fields] if origin in ("CPLEX", "SCIP") else []
    return [None, *padded, _fixed_fields]

"""The layout of an MPS file: sections, and the fields of a line in free or fixed format."""

from collections.abc import Iterator

from exactmoo.errors import ModelError
from exactmoo.formats.common.solver_conventions import unsupported
from exactmoo.formats.common.source import Source
from exactmoo.model.numbers import quoted

_PREAMBLE = ("NAME", "OBJSENSE", "OBJSENS", "OBJSEN", "OBJNAME")
_SECTIONS = (*_PREAMBLE, "ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_UNSUPPORTED = (
    *("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS"),
    *("GENCONS", "PWLOBJ", "USERCUTS", "SCENARIOS"),
)
_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_GAPS = (0, 3, 12, 13, 22, 23, 36, 37, 38, 47, 48)


def records(source: Source, fixed: bool) -> Iterator[tuple[str, list[str]]]:
    """Each line of data, as its section and its fields that are not empty."""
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
            yield section, _fixed_fields(line) if fixed and section not in _PREAMBLE else words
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


def _fixed_fields(line: str) -> list[str]:
    """The fields by their columns, so that names may hold spaces."""
    if any(line[gap : gap + 1].strip() for gap in _GAPS) or line[61:72].strip():
        return line.split()
    return [field for start, end in _FIELDS if (field := line[start:end].strip())]

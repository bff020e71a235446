"""One pass over an LP file, which records where its unusual words stand."""

import re
from dataclasses import dataclass
from functools import lru_cache

from exactmoo.formats.common.source import Source
from exactmoo.formats.lp.syntax import KEYWORD
from exactmoo.formats.lp.whole_names.words import (
    NUMERAL,
    OBJECTIVES,
    RELATIONS,
    SIGNS,
    Line,
    is_regular,
    is_signed,
    lines_of,
)
from exactmoo.model.tokens import NUMBER

NUMBER_LIKE = re.compile(rf"{NUMBER}|inf|infinity|nan", re.IGNORECASE)


@dataclass(slots=True)
class Use:
    """Where a word has stood in a variable's place."""

    line: int
    count: int = 0
    in_sum: bool = False
    """In an objective, or beside a sign or a number with spaces between."""
    beside_sign: bool = False
    after_number: bool = False
    in_row: bool = False
    continued: bool = False
    """With more of its row after it, if only on the next line."""
    labelled: bool = False
    unused: bool = False
    """With the coefficient 0, which is how programs mention a variable that has no other place."""
    regular: bool = False
    """In a line that a program may have written."""
    declared: bool = False
    """Under Bounds or in a list of integers, where arithmetic has no meaning."""


@lru_cache(maxsize=4096)
def is_reserved(word: str) -> bool:
    """Whether a word is a number or a keyword in some places, even if it names a variable."""
    return bool(NUMBER_LIKE.fullmatch(word) or KEYWORD.fullmatch(word))


class Survey:
    """A file's `labels` and other `words`, and the `uses` of words that are no identifiers.

    If the file was `written` by a program, `edited` says whether a line shows a person's hand.
    """

    def __init__(self, source: Source, written: bool) -> None:
        self.words: set[str] = set()
        self.uses: dict[str, Use] = {}
        self.labels: set[str] = set()
        self.edited = False
        self._written = written
        last = ""
        for line in lines_of(source):
            if not line.words:
                continue
            first = line.words[0]
            if last in self.uses and (first in SIGNS or first in RELATIONS or is_signed(first)):
                self.uses[last].continued = True
            self._record(line, source.line)
            last = line.words[-1]

    def _record(self, line: Line, number: int) -> None:
        self.words.update(line.words if line.label is None else line.words[1:])
        if line.label is not None:
            self.labels.add(line.words[0][:-1])
        listing = line.section not in (*OBJECTIVES, "constraints")
        regular = self._written and is_regular(line)
        self.edited |= self._written and not regular
        for i in line.terms:
            word, before, after = line.words[i], line.before(i), line.after(i)
            if word.isascii() and word.isidentifier() and not (self._written and is_reserved(word)):
                continue
            if NUMERAL.fullmatch(word) and (listing or not regular or len(line.words) == 1):
                continue
            use = self.uses.setdefault(word, Use(number))
            use.count += 1
            use.declared |= listing
            use.continued |= bool(after)
            use.labelled |= line.label is not None
            use.unused |= before == "0"
            # People list variables under Bounds as `x,y free`.
            use.regular |= regular and not (listing and "," in word)
            use.in_row |= line.section == "constraints" and len(line.words) > 1
            use.after_number |= not listing and bool(NUMERAL.fullmatch(before))
            use.beside_sign |= before in SIGNS or after in SIGNS
            use.in_sum |= use.beside_sign or use.after_number or line.section in OBJECTIVES

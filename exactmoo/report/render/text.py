"""Models and results as text for a terminal."""

from fractions import Fraction

from exactmoo.report.content.blocks import BRIEF, Code, Line, Paragraph, Table
from exactmoo.report.content.items import Item, blocks_of
from exactmoo.report.content.words import number, printable, width

_WIDTH = 88
# One very long name must not push every other row out of sight.
_WIDEST_COLUMN = 40
_APPROXIMATE = "~ marks a rounded number; --json and the certificate hold the exact values."


def text_of(item: Item, relation: bool = False) -> str:
    """What `str` gives for a model or a result; `relation` adds that column to a `Report`."""
    writer = _Writer()
    lines: list[str] = []
    previous = None
    for block in blocks_of(item, BRIEF, relation):
        if isinstance(block, Table):
            # A table belongs to the sentence before it, and a note to the table before it.
            introduced = isinstance(previous, Paragraph) and previous.kind == "plain"
            lines += [""] * (not introduced) + writer.table(block, "  " * introduced)
        elif isinstance(block, Paragraph):
            attached = block.kind == "note" and isinstance(previous, Table)
            lines += [""] * (not attached) + _wrapped(writer.line(block.line), "  " * attached)
        previous = block
    if writer.rounded:
        lines += ["", _APPROXIMATE]
    return "\n".join(lines[1:])


class _Writer:
    """Remembers whether it has rounded a number."""

    def __init__(self) -> None:
        self.rounded = False

    def line(self, line: Line) -> str:
        pieces = []
        for span in line:
            if isinstance(span, Fraction):
                pieces.append(number(span))
                self.rounded |= pieces[-1][0] == "~"
            else:
                pieces.append(f"`{span}`" if isinstance(span, Code) else printable(span))
        return "".join(pieces)

    def table(self, table: Table, indent: str) -> list[str]:
        rows = [list(map(self.line, row)) for row in (table.header, *table.rows) if row]
        widths = [min(max(map(width, cells)), _WIDEST_COLUMN) for cells in zip(*rows, strict=True)]
        lines = []
        for row in rows:
            padded = []
            for cell, room, side in zip(row, widths, table.align, strict=True):
                gap = " " * (room - width(cell))
                padded.append(gap + cell if side == "r" else cell + gap)
            lines.append((indent + "  ".join(padded)).rstrip())
        return lines


def _wrapped(text: str, indent: str) -> list[str]:
    first, *words = text.split(" ")
    lines = [indent + first]
    for word in words:
        # A command stays on one line, so that it can be copied.
        if width(lines[-1]) + width(word) < _WIDTH or lines[-1].count("`") % 2:
            lines[-1] += f" {word}"
        else:
            lines.append(indent + word)
    return lines

"""Blocks as HTML, for a page of its own or a notebook. It holds no script and loads nothing."""

from base64 import b64encode
from collections.abc import Sequence
from fractions import Fraction
from html import escape
from importlib.resources import files

from exactmoo.model.numbers import text
from exactmoo.report.content.blocks import (
    Block,
    Code,
    Heading,
    Label,
    Line,
    Name,
    Paragraph,
    Picture,
    Span,
    Table,
)
from exactmoo.report.content.words import printable, reading

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_APPROXIMATE = Paragraph(("≈ marks a rounded number; click it for the exact value.",), "note")


def page(title: Line, blocks: Sequence[Block]) -> str:
    """A whole HTML document."""
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{_plain(title)}</title>\n{_style()}\n</head>\n"
        f'<body class="exactmoo">\n<h1>{_line(title)}</h1>\n{_body(blocks)}\n</body>\n</html>\n'
    )


def fragment(blocks: Sequence[Block]) -> str:
    """HTML for a notebook, with the classes that keep MathJax from typesetting a name."""
    classes = "exactmoo tex2jax_ignore mathjax_ignore"
    return f'<div class="{classes}">\n{_style()}\n{_body(blocks)}\n</div>'


def _style() -> str:
    sheet = files("exactmoo.report.render").joinpath("report.css")
    return f"<style>\n{sheet.read_text('utf-8')}</style>"


def _body(blocks: Sequence[Block]) -> str:
    body = "\n".join(map(_block, blocks))
    return f"{body}\n{_block(_APPROXIMATE)}" if "<details>" in body else body


def _block(block: Block) -> str:
    match block:
        case Heading(line, level):
            return f"<h{level + 1}>{_line(line)}</h{level + 1}>"
        case Paragraph(line, kind):
            # Not a <p>, which cannot hold the <details> of a rounded number.
            return f'<div class="text {kind}">{_line(line)}</div>'
        case Table(align, header, rows):
            head = f"<thead>{_row('th', align, header)}</thead>" if header else ""
            body = "\n".join(_row("td", align, row) for row in rows)
            return f'<div class="table"><table>{head}<tbody>\n{body}\n</tbody></table></div>'
        case Picture(svg, title, caption):
            source = f"data:image/svg+xml;base64,{b64encode(svg).decode()}"
            image = f'<img alt="{_plain((title,))}" src="{source}">'
            return f"<figure>{image}<figcaption>{_line(caption)}</figcaption></figure>"


def _row(tag: str, align: str, row: Sequence[Line]) -> str:
    cells = (f'<{tag} class="{a}">{_line(c)}</{tag}>' for a, c in zip(align, row, strict=True))
    return f"<tr>{''.join(cells)}</tr>"


def _plain(line: Line) -> str:
    return escape(printable("".join(map(str, line))))


def _line(line: Line) -> str:
    return "".join(map(_span, line))


def _span(span: Span) -> str:
    if isinstance(span, Fraction):
        shown, exact = reading(span)
        shown = shown.replace("-", "−")
        return shown if exact else f"<details><summary>≈{shown}</summary>{text(span)}</details>"
    shown = escape(printable(span))
    if isinstance(span, Name):
        # Some notebooks ignore MathJax's classes, but none finds a formula across elements.
        shown = shown.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
        return f"<bdi>{shown}</bdi>"
    if isinstance(span, Code):
        return f"<code>{shown}</code>"
    if isinstance(span, Label):
        return f'<span class="label {shown}">{shown}</span>'
    if span == "-":
        return "−"
    return shown.replace(" &lt;= ", " ≤ ").replace(" &gt;= ", " ≥ ").replace(" - ", " − ")

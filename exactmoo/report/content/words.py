"""How names read."""

import re
import unicodedata

# Controls, line and paragraph separators, surrogates, and all that reorders or hides text.
_UNSAFE = (
    "[\x00-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u206f"
    "\ud800-\udfff\ufeff\ufff9-\ufffb\ufffe\uffff]"
)


def printable(name: str) -> str:
    """A name that is only text on a terminal: control and bidi characters become escapes."""
    if name.isprintable():
        return name
    return re.sub(_UNSAFE, lambda match: ascii(match[0])[1:-1], name)


def width(text: str) -> int:
    """The columns that text takes on a terminal."""
    if text.isascii():
        return len(text)
    spacing = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in spacing)


def fitted(text: str, columns: int) -> str:
    """As much of the text as fits in so many columns of a terminal."""
    if width(text) <= columns:
        return text
    text = text[: max(columns, 0)]
    while text and width(text) + 3 > columns:
        text = text[:-1]
    return text and f"{text}..."


def counted(count: int, noun: str, plural: str = "") -> str:
    """`1 ray` or `2 rays`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def shortened(name: str, most: int) -> str:
    """A printable name without its middle, if it is too long for a picture or a printed page."""
    shown = printable(name)
    return shown if len(shown) <= most else f"{shown[: most - 13]}...{shown[-10:]}"

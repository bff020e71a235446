"""How names and numbers read."""

import re
import unicodedata
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal, Inexact
from fractions import Fraction

from exactmoo.model.numbers import text

# Controls, line and paragraph separators, surrogates, and all that reorders or hides text.
_UNSAFE = (
    "[\x00-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u206f"
    "\ud800-\udfff\ufeff\ufff9-\ufffb\ufffe\uffff]"
)
_LONGEST = 11
_DIGITS = 6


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
    text = text[: max(columns, 0)]
    while text and width(text) > columns:
        text = text[:-1]
    return text


def decimal(value: Fraction, digits: int) -> tuple[str, bool]:
    """A number of any size rounded to `digits` significant digits, and whether that is exact."""
    context = Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, flags=[], traps=[])
    rounded = context.divide(Decimal(value.numerator), Decimal(value.denominator))
    exact = not context.flags[Inexact]
    if exact:
        rounded = context.normalize(rounded)
    return format(rounded, "f" if -6 <= rounded.adjusted() < digits else "e"), exact


def reading(value: Fraction) -> tuple[str, bool]:
    """A number in a few characters, and whether they give it exactly.

    A short decimal or fraction stays as it is; any other number is rounded.
    """
    short, exact = decimal(value, _LONGEST)
    if exact:
        return short, True
    if max(abs(value.numerator), value.denominator) < 10**_LONGEST:
        fraction = text(value)
        if len(fraction.lstrip("-")) <= _LONGEST:
            return fraction, True
    return decimal(value, _DIGITS)


def number(value: Fraction) -> str:
    """A number as plain text, where `~` marks an approximation."""
    shown, exact = reading(value)
    return shown if exact else f"~{shown}"


def counted(count: int, noun: str, plural: str = "") -> str:
    """`1 ray` or `2 rays`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def shortened(name: str, most: int) -> str:
    """A printable name without its middle, if it is too long for a picture or a printed page."""
    shown = printable(name)
    return shown if len(shown) <= most else f"{shown[: most - 13]}...{shown[-10:]}"

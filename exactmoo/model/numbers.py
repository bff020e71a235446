"""Numbers made exact, and written back without loss."""

import numbers
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import isfinite
from typing import Any

from exactmoo.errors import ModelError
from exactmoo.model.limits import MAX_DIGITS, MAX_EXPONENT

_DECIMAL = re.compile(
    r"[+-]?(?P<digits>[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?(?P<power>[0-9]++))?"
)
_INFINITY = re.compile(r"([+-]?)(?:inf|infinity|oo)", re.IGNORECASE)


def quoted(value: object) -> str:
    """A value as an error message shows it: escaped, and cut short when long."""
    try:
        shown = repr(value)
    except ValueError:  # It holds an integer that Python refuses to print.
        shown = f"a {type(value).__name__}"
    return shown if len(shown) <= 60 else f"{shown[:40]}...{shown[-10:]}"


@lru_cache(maxsize=4096)
def parse(text: str) -> Fraction:
    """Read `3`, `-0.25`, `1e-6` or `1/3` exactly. The caller adds the place to any error."""
    top, slash, bottom = _plain_minus(text).partition("/")
    value = _parse_decimal(top.strip(), text)
    if not slash:
        return value
    divisor = _parse_decimal(bottom.strip(), text)
    if not divisor:
        raise ModelError(f"division by zero in {quoted(text)}")
    return value / divisor


def _plain_minus(text: str) -> str:
    return text.replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")


def _parse_decimal(part: str, whole: str) -> Fraction:
    match = _DECIMAL.fullmatch(part)
    if match is None:
        if part.lower().lstrip("+-") == "nan":
            raise ModelError("NaN is not a number; give the value")
        if _INFINITY.fullmatch(part):
            raise ModelError(f"expected a finite number, not {quoted(whole)}")
        if "," in part and _DECIMAL.fullmatch(part.replace(",", "")):
            raise ModelError(f"{quoted(whole)} has a comma; use a decimal point and no separators")
        raise ModelError(f"expected a number, not {quoted(whole)}")
    if len(match["digits"]) > MAX_DIGITS:
        raise ModelError(f"a number has more than {MAX_DIGITS:,} digits")
    power = (match["power"] or "").lstrip("0")
    if len(power) > 9 or int(power or 0) > MAX_EXPONENT:
        raise ModelError(f"the exponent of {quoted(whole)} is beyond ±{MAX_EXPONENT}")
    # Decimal, unlike int, converts text of any length.
    return Fraction(Decimal(part))


def exact(value: Any, place: str) -> Fraction:
    """Make a user's number exact. A float means the shortest decimal that prints it."""
    if type(value) is Fraction:
        return value
    if type(value) is int:
        return Fraction(value)
    if type(value) is float and isfinite(value):
        return Fraction(*Decimal(repr(value)).as_integer_ratio())
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    try:
        if isinstance(value, str | Decimal | numbers.Real):
            return parse(_printed(value))
        if getattr(value, "dtype", None) == "bool" and value.shape == ():
            return Fraction(int(value))
        raise ModelError(f"expected a rational number, not {quoted(value)}")
    except ModelError as error:
        raise ModelError(f"{place}: {error}") from None


def _printed(value: Any) -> str:
    # A sympy Float prints 15 digits, which do not always identify the float it was made from.
    if getattr(value, "is_Float", False) and value == float(value):
        return repr(float(value))
    return str(value)


def exact_bound(value: Any, side: int, place: str) -> Fraction | None:
    """Make a lower (`side` -1) or upper (+1) bound exact. None or an infinity means no bound."""
    if value is None:
        return None
    if not isinstance(value, numbers.Rational):
        match = _INFINITY.fullmatch(_plain_minus(str(value).strip()))
        if match:
            if (match[1] == "-") != (side < 0):
                kind = "a lower" if side < 0 else "an upper"
                raise ModelError(f"{place}: {kind} bound cannot be {value}")
            return None
    return exact(value, place)


def text(value: Fraction | int) -> str:
    """`3` or `-1/3`, at any length: `str` refuses integers of over 4,300 digits."""
    try:
        return str(value)
    except ValueError:
        top = str(Decimal(value.numerator))
        return top if value.denominator == 1 else f"{top}/{Decimal(value.denominator)}"

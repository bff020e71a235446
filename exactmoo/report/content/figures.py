"""How numbers read. Rounding is done in exact arithmetic, and is for display only."""

from collections.abc import Collection, Sequence
from decimal import (
    MAX_EMAX,
    MIN_EMIN,
    ROUND_CEILING,
    ROUND_FLOOR,
    ROUND_HALF_EVEN,
    Context,
    Decimal,
    Inexact,
)
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from exactmoo.model.numbers import text

DIGITS = 6
GROUPED_FROM = 4
# A decimal of so many significant digits, or a fraction of so many characters, is read at a glance.
_SHORT = 11
_MOST_DIGITS = 12
_BOUND_DIGITS = 3
# Numbers from 10**-6 up to 10**15 are written without an exponent.
_PLAIN = range(-6, 15)
_LARGEST_WEIGHT = 100_000
_ROUNDINGS = {1: ROUND_CEILING, 0: ROUND_HALF_EVEN, -1: ROUND_FLOOR}


class Figure(NamedTuple):
    """A number to be compared with others, and so shown as a decimal of about `digits` digits.

    An upper bound (`side` 1) is rounded up and a lower one (-1) down, so each stays true.
    Commas part the thousands from `10**grouped_from` on.
    """

    value: Fraction
    digits: int = DIGITS
    side: int = 0
    percent: bool = False
    grouped_from: int = GROUPED_FROM


class Reading(NamedTuple):
    """A number in a few characters, and whether they give it exactly."""

    shown: str
    exact: bool


def rounded(value: Fraction, digits: int, side: int = 0) -> tuple[Decimal, bool]:
    """A number rounded to `digits` significant digits, and whether that is exact.

    Only the leading digits are computed: converting long integers whole takes quadratic time.
    """
    top, bottom = abs(value.numerator), value.denominator
    # 30103/100000 is log10(2) closely enough to leave a digit to spare.
    shift = digits + 2 - (top.bit_length() - bottom.bit_length()) * 30103 // 100_000
    leading, rest = divmod(top * 10 ** max(shift, 0), bottom * 10 ** max(-shift, 0))
    # A last digit of 1 stands for any remainder, and rounds as the remainder would.
    near = Decimal(f"{'-' * (value < 0)}{leading}{int(rest > 0)}e{-shift - 1}")
    context = Context(digits, _ROUNDINGS[side], MIN_EMIN, MAX_EMAX, flags=[], traps=[])
    result = context.plus(near)
    exact = not context.flags[Inexact]
    return context.normalize(result) if exact or side else result, exact


def written(number: Decimal, grouped_from: int) -> str:
    """A decimal with commas between thousands from `10**grouped_from`, and seldom an exponent."""
    if number.adjusted() not in _PLAIN:
        return format(number, "e")
    return format(number, ",f" if number.adjusted() >= grouped_from else "f")


def reading(number: Figure | Fraction) -> Reading:
    """A figure as a decimal. A bare number, as in a formula, stays a fraction if that is short."""
    if isinstance(number, Figure):
        value = number.value * 100 if number.percent else number.value
        decimal, exact = _decimal(value, number.digits, number.side)
        return Reading(written(decimal, number.grouped_from) + "%" * number.percent, exact)
    decimal, exact = _decimal(number, DIGITS, 0)
    if not exact and (fraction := in_full(number, _SHORT)):
        return Reading(fraction, True)
    return Reading(written(decimal, _PLAIN.stop), exact)


def _decimal(value: Fraction, digits: int, side: int) -> tuple[Decimal, bool]:
    number, exact = rounded(value, digits if side else max(digits, _SHORT), side)
    if not (exact or side):
        # Digits before the point take their room anyway, so they may as well be the true ones.
        whole = number.adjusted() + 1 if number.adjusted() in _PLAIN else 0
        number, exact = rounded(value, max(digits, whole))
    return number, exact


def value_of(number: Figure | Fraction) -> Fraction:
    """The exact value."""
    return number.value if isinstance(number, Figure) else number


def is_bound(number: Figure | Fraction) -> bool:
    """Whether rounding leaves what is said of the number true, so that it needs no mark."""
    return isinstance(number, Figure) and number.side != 0


def marked(number: Figure | Fraction) -> str:
    """A number as plain text, where `~` marks an approximation."""
    shown, exact = reading(number)
    return shown if exact or is_bound(number) else f"~{shown}"


def in_full(value: Fraction, most: int) -> str:
    """The exact fraction, or nothing if it has more than `most` characters beside its sign."""
    # A digit holds less than four bits, so this rules out long numbers without converting them.
    if value.numerator.bit_length() + value.denominator.bit_length() > 4 * most:
        return ""
    fraction = text(value)
    return fraction if len(fraction.lstrip("-")) <= most else ""


def telling_digits(values: Collection[Fraction], least: int = DIGITS) -> int:
    """The fewest digits that show unequal values as unequal, or `least` if too many are needed."""
    distinct = set(values)
    for digits in range(least, _MOST_DIGITS + 1):
        if len({rounded(value, digits)[0] for value in distinct}) == len(distinct):
            return digits
    return least


def compared(values: Sequence[Fraction]) -> list[Figure]:
    """Figures of the values, with the digits that it takes to tell them apart."""
    digits = telling_digits(values)
    return [Figure(value, digits) for value in values]


def bound(value: Fraction, side: int, percent: bool, limit: Fraction | None = None) -> Figure:
    """An upper (1) or lower (-1) bound, with the digits that keep it on its side of `limit`."""
    digits = _BOUND_DIGITS
    if limit is not None:
        while digits < _MOST_DIGITS and (
            (Fraction(rounded(value, digits, side)[0]) > limit) != (value > limit)
        ):
            digits += 1
    return Figure(value, digits, side, percent)


def small_integers(weights: Sequence[Fraction]) -> list[Fraction] | None:
    """The smallest integers in the same proportion, if they are small."""
    largest = max(map(abs, weights), default=0)
    if not largest:
        return None
    ratios = [weight / largest for weight in weights]
    if any(ratio.denominator > _LARGEST_WEIGHT for ratio in ratios):
        return None
    # The largest ratio is 1, so the integers have no common factor and none exceeds the scale.
    scale = lcm(*(ratio.denominator for ratio in ratios))
    return [ratio * scale for ratio in ratios] if scale <= _LARGEST_WEIGHT else None

"""Rational numbers between Python, which the rest of the package uses, and flint."""

import numbers
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from exactmoo.model.parts import ZERO

Rational = Fraction | int
# A vector's nonzero entries, by index.
Sparse = dict[int, Rational]
# An int, or one of flint's integers or rationals.
Number = Any

# Making a Fraction is slow, and the same small ones come up again and again.
whole: Callable[[int], Fraction] = lru_cache(maxsize=4096)(Fraction)


def dense(vector: Sparse, length: int) -> tuple[Fraction, ...]:
    """Every entry of a sparse vector, as a Fraction."""
    entries = [ZERO] * length
    for j, x in vector.items():
        entries[j] = whole(x) if isinstance(x, int) else x
    return tuple(entries)


def total(vectors: Iterable[Sparse]) -> Sparse:
    """The sum of sparse vectors, by ascending index."""
    found: Sparse = {}
    for vector in vectors:
        for j, x in vector.items():
            found[j] = found.get(j, 0) + x
    return dict(sorted(item for item in found.items() if item[1]))


def ratio(top: int, bottom: int) -> Rational:
    """`top / bottom`, as an int where it is whole: ints are much the faster."""
    return Fraction(top, bottom) if top % bottom else top // bottom


def to_flint(number: Rational) -> Number:
    """The same number as flint's rational."""
    return fmpq(number.numerator, number.denominator)


class _Lowest(NamedTuple):
    """A fraction in lowest terms, which `Fraction` takes over without its slow gcd."""

    numerator: int
    denominator: int


numbers.Rational.register(_Lowest)


def from_flint(number: Number) -> Rational:
    """The same number as an int or a Fraction."""
    top, bottom = int(number.numerator), int(number.denominator)
    lowest: Any = _Lowest(top, bottom)
    return top if bottom == 1 else Fraction(lowest)


def exponent(number: Number) -> int:
    """The binary logarithm of a nonzero number's size, to within one."""
    found: int = number.numerator.bit_length() - number.denominator.bit_length()
    return found


def numerators(vector: Mapping[int, Number]) -> tuple[dict[int, Number], Number] | None:
    """Flint rationals over their common denominator; None if that is much longer than their own.

    Sums of such integers need no gcd. Independent parts of a model have unrelated denominators,
    though, and then a common one would grow with the model.
    """
    common = fmpz(1)
    denominators = [x.q for x in vector.values()]
    longest = 4 * max(map(fmpz.bit_length, denominators), default=0) + 512
    for own in denominators:
        if common % own:
            common = common.lcm(own)
            if common.bit_length() > longest:
                return None
    pairs = zip(vector.items(), denominators, strict=True)
    return {k: x.p * (common // own) for (k, x), own in pairs}, common

"""Rank and kernel of rational matrices."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from flint import fmpz_mat

from exactmoo.polyhedra.hull import Vector, primitive


def integral(vector: Sequence[Fraction | int]) -> Vector:
    """The shortest integer vector in the direction of a rational one."""
    scale = lcm(*(a.denominator for a in vector))
    return primitive([a.numerator * (scale // a.denominator) for a in vector])


def _matrix(rows: Sequence[Sequence[Fraction | int]], width: int) -> fmpz_mat:
    return fmpz_mat(len(rows), width, [a for row in rows for a in integral(row)])


def rank(rows: Sequence[Sequence[Fraction | int]]) -> int:
    """The dimension of the rows' span."""
    return int(_matrix(rows, len(rows[0])).rank()) if rows else 0


def kernel(rows: Sequence[Sequence[Fraction | int]], width: int) -> list[Vector]:
    """A basis of the vectors of length `width` that are orthogonal to every row."""
    basis, nullity = _matrix([*rows, [0] * width], width).nullspace()
    vectors = [primitive([int(basis[i, k]) for i in range(width)]) for k in range(nullity)]
    return [v if next(filter(None, v)) > 0 else tuple(-a for a in v) for v in vectors]

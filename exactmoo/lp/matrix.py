"""A linear program in integers, as the simplex sees it.

With n columns, variable j < n is the column's own and variable n + i is the activity of row i.
Every variable has bounds. An objective is a weighted sum of rows, usually of unbounded ones.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import isqrt, lcm

from exactmoo.lp.combiner import Combiner
from exactmoo.model import parts

# One variable's bounds; `Bounds` here holds those of all.
Interval = parts.Bounds


class Matrix:
    """Sparse integer rows, with fast combinations of rows and of columns."""

    def __init__(self, rows: Sequence[dict[int, int]], width: int) -> None:
        self.rows = rows
        self.height = len(rows)
        self.width = width
        self.activities = list(range(width, width + self.height))
        self.zeros = [0] * self.height
        # The extra, empty column answers for index -1, which marks an unused slot of a basis.
        self.columns: list[dict[int, int]] = [{} for _ in range(width + 1)]
        for i, row in enumerate(rows):
            for j, a in row.items():
                self.columns[j][i] = a
        self.by_row = Combiner(rows, width)
        self.by_column = Combiner(self.columns[:-1], self.height)
        # Pricing prefers the gain per unit of column length. Positive factors change no sign.
        lengths = [isqrt(1 + sum(a * a for a in column.values())) for column in self.columns]
        self.unit = 4 * min(max(lengths), 64 * min(lengths[:-1], default=1))
        factors = [max(1, self.unit // length) for length in lengths]
        self.pricing = Combiner([{j: a * factors[j] for j, a in r.items()} for r in rows], width)


@dataclass(frozen=True, eq=False)
class Bounds:
    """Every variable's bounds, times the common denominator `scale`.

    The sets name the variables whose bounds are equal, absent, finite above, and nonzero below.
    """

    lower: list[int | None]
    upper: list[int | None]
    scale: int = 1
    fixed: frozenset[int] = frozenset()
    free: frozenset[int] = frozenset()
    capped: frozenset[int] = frozenset()
    shifted: frozenset[int] = frozenset()

    @classmethod
    def of(cls, intervals: Sequence[Interval]) -> "Bounds":
        """Scale rational bounds to integers."""
        return cls([0] * len(intervals), [None] * len(intervals)).changed(
            dict(enumerate(intervals))
        )

    def changed(self, intervals: Mapping[int, Interval], multiple: int = 1) -> "Bounds":
        """Other bounds for some variables, at a scale that is a multiple of `multiple`."""
        ends = {end.denominator for pair in intervals.values() for end in pair if end is not None}
        scale = lcm(self.scale, multiple, *ends)
        lower, upper = self.lower[:], self.upper[:]
        for side, nonzero in ((lower, self.shifted), (upper, self.capped)):
            for v in nonzero:
                side[v] = (side[v] or 0) * (scale // self.scale)
        for v, pair in intervals.items():
            lower[v], upper[v] = (
                None if end is None else end.numerator * (scale // end.denominator) for end in pair
            )

        def updated(old: frozenset[int], test: Callable[[int], object]) -> frozenset[int]:
            return old.difference(intervals).union(filter(test, intervals))

        return Bounds(
            lower,
            upper,
            scale,
            updated(self.fixed, lambda v: lower[v] is not None and lower[v] == upper[v]),
            updated(self.free, lambda v: lower[v] is None and upper[v] is None),
            updated(self.capped, lambda v: upper[v] is not None),
            updated(self.shifted, lower.__getitem__),
        )

"""A simplex basis with fraction-free pivots (Edmonds 1967, Bareiss 1968).

Only the kernel is inverted: the tight rows against the basic columns. So a pivot costs little
on tall and on wide programs alike. The inverse is kept as `adjugate / det`, in integers, and
every division is exact. Slots that are not in use hold -1, and zeros in the adjugate.
"""

from dataclasses import dataclass, field
from typing import Any

from flint import fmpz_mat

from exactmoo.lp.matrix import Bounds, Matrix

_SPARE_SLOTS = 2


@dataclass(slots=True, eq=False)
class Basis:
    """Basic columns and tight rows by slot, and the point that they define under `bounds`.

    `values` holds the rows' activities and then the basic columns' values, each times
    `det * bounds.scale`. A nonbasic variable rests at its upper bound if it is in `raised`,
    otherwise at its lower bound, or at zero without one. Without an `adjugate`, the basis is
    only a list of wishes, and `det` is any common denominator.
    """

    columns: list[int] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    raised: set[int] = field(default_factory=set)
    adjugate: Any = None
    det: int = 1
    values: list[int] = field(default_factory=list)
    bounds: Bounds | None = None
    feasible: bool = False

    def __reduce__(self) -> tuple[Any, ...]:
        entries = None if self.adjugate is None else list(map(int, self.adjugate.entries()))
        point = self.det, self.values, self.bounds, self.feasible
        return _unpickle, (self.columns, self.rows, self.raised, entries, *point)

    def copy(self) -> "Basis":
        """A basis to pivot on. `adjugate` and `values` are replaced, never changed in place."""
        lists = self.columns[:], self.rows[:], set(self.raised)
        return Basis(*lists, self.adjugate, self.det, self.values, self.bounds, self.feasible)

    def times(self, vector: list[int]) -> list[int]:
        """The adjugate times a vector over the tight rows."""
        return list(map(int, (self.adjugate * fmpz_mat(len(vector), 1, vector)).entries()))

    def duals(self, costs: list[int]) -> list[int]:
        """A vector over the basic columns times the adjugate."""
        return list(map(int, (fmpz_mat(1, len(costs), costs) * self.adjugate).entries()))

    def resting(self, bounds: Bounds, variable: int) -> int:
        """The value of a nonbasic variable, times `bounds.scale`."""
        return (bounds.upper if variable in self.raised else bounds.lower)[variable] or 0

    def resting_columns(self, matrix: Matrix, bounds: Bounds) -> dict[int, int]:
        """The nonbasic columns that are not zero, with their values times `bounds.scale`."""
        values = {j: bounds.lower[j] or 0 for j in bounds.shifted if j < matrix.width}
        values |= {j: bounds.upper[j] or 0 for j in self.raised if j < matrix.width}
        for j in self.columns:
            values.pop(j, None)
        return values

    def locate(self, matrix: Matrix, activity: list[int], own: list[int]) -> None:
        """Set `values` from the resting columns' activity and the basic columns' own values."""
        moved = matrix.by_column.combine(self.columns, own)
        self.values = [a * self.det + b for a, b in zip(activity, moved, strict=True)] + own

    def violations(self, matrix: Matrix, bounds: Bounds) -> dict[int, int]:
        """The variables outside their bounds, each with the direction that leads back."""
        found = {}
        for v, value in zip(matrix.activities + self.columns, self.values, strict=True):
            if v >= 0:
                low, high = bounds.lower[v], bounds.upper[v]
                if low is not None and value < low * self.det:
                    found[v] = 1
                elif high is not None and value > high * self.det:
                    found[v] = -1
        return found

    def make_room(self, matrix: Matrix) -> int:
        """Have a slot free for a column, if the kernel can grow. Returns how many were added."""
        size = len(self.columns)
        if -1 in self.columns or size > min(matrix.height, matrix.width):
            return 0
        extra = _SPARE_SLOTS + size // 8
        entries, padded = self.adjugate.entries(), []
        for r in range(size):
            padded += entries[r * size : (r + 1) * size] + [0] * extra
        self.adjugate = fmpz_mat(size + extra, size + extra, padded + [0] * extra * (size + extra))
        self.columns += [-1] * extra
        self.rows += [-1] * extra
        self.values = self.values + [0] * extra
        return extra

    def rates(self, matrix: Matrix, entering: int, sign: int) -> list[int]:
        """How `values` change, times `det`, as a nonbasic variable moves one unit by `sign`."""
        if entering < matrix.width:
            column = matrix.columns[entering]
            own = self.times([-sign * column.get(i, 0) for i in self.rows])
            moved = matrix.by_column.combine([*self.columns, entering], [*own, sign * self.det])
            return moved + own
        own = self.times([sign * (i == entering - matrix.width) for i in self.rows])
        return matrix.by_column.combine(self.columns, own) + own

    def exchange(
        self, matrix: Matrix, entering: int, sign: int, rates: list[int], position: int
    ) -> int:
        """Pivot: `entering` becomes basic, and the variable at `position` nonbasic.

        Returns the position of `entering`. The caller brings `values` up to date.
        """
        height, det, size = matrix.height, self.det, len(self.columns)
        if position < height:
            row = matrix.rows[position]
            across = self.duals([row.get(j, 0) for j in self.columns])
        else:
            across = self.duals([int(r == position - height) for r in range(size)])
            self.columns[position - height] = -1
        down = rates[height:]
        # The two corrections by `det` make the one rank-one update also write the row of an
        # entering column and the column of a newly tight row, into slots that hold zeros.
        if entering < matrix.width:
            slot = position - height if position >= height else self.columns.index(-1)
            self.columns[slot] = entering
            down[slot] += sign * det
            arrived = height + slot
        else:
            arrived = entering - matrix.width
            self.rows[self.rows.index(arrived)] = -1
        if position < height:
            slot = self.rows.index(-1)
            self.rows[slot] = position
            across[slot] -= det
        pivot = rates[position]
        update = fmpz_mat(size, 1, down) * fmpz_mat(1, size, across)
        scaled = self.adjugate * abs(pivot)
        self.adjugate = (scaled - update if pivot > 0 else scaled + update) / det
        self.det = abs(pivot)
        self.raised.discard(entering)
        return arrived


def _unpickle(columns: list[int], rows: list[int], raised: set[int], *rest: Any) -> Basis:
    entries, *point = rest
    adjugate = None if entries is None else fmpz_mat(len(rows), len(rows), entries)
    return Basis(columns, rows, raised, adjugate, *point)

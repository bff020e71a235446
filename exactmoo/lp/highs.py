"""Lets HiGHS propose a starting basis. Floating point ends here: only the basis leaves."""

import threading
from collections.abc import Mapping
from itertools import accumulate
from typing import Any

from exactmoo.clock import POLL_SECONDS, remaining, tick
from exactmoo.errors import ModelError
from exactmoo.lp.basis import Basis
from exactmoo.lp.matrix import Bounds, Matrix
from exactmoo.lp.proposal import Proposal

_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "solver": "simplex",
    "presolve": "off",
    # The primal simplex: a kept basis stays feasible, and an unbounded LP ends at its ray.
    "simplex_strategy": 4,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}


class HighsProposer:
    """Proposes bases for one program. Each call has a solver of its own, and so no history."""

    def __init__(self) -> None:
        try:
            import highspy
        except ImportError:
            raise ModelError(
                "the warm start needs highspy; install exactmoo with its extra 'highs'"
            ) from None
        self._highspy: Any = highspy
        self._rows: tuple[list[int], Any, Any, Any] | None = None

    def __call__(
        self, matrix: Matrix, bounds: Bounds, weights: Mapping[int, int], start: Basis | None
    ) -> Proposal | None:
        """The basis at which HiGHS stops, whatever it makes of it."""
        highs = self._highspy.Highs()
        for option, value in _OPTIONS.items():
            highs.setOptionValue(option, value)
        try:
            sizes = self._load(highs, matrix, bounds, weights)
        except OverflowError:
            return None
        if start is not None:
            highs.setBasis(self._statuses(matrix, bounds, start))
        _run(highs)
        found, kinds = highs.getBasis(), self._highspy.HighsBasisStatus
        if not found.valid:
            return None
        basic, upper = int(kinds.kBasic), int(kinds.kUpper)
        statuses = list(map(int, [*found.col_status, *found.row_status]))
        basis = Basis(
            [j for j in range(matrix.width) if statuses[j] == basic],
            [i for i in range(matrix.height) if statuses[matrix.width + i] != basic],
            {v for v, status in enumerate(statuses) if status == upper},
        )
        if highs.getModelStatus() != self._highspy.HighsModelStatus.kUnbounded:
            return Proposal(basis)
        ray = highs.getPrimalRay()[-1].tolist()
        for row, size in zip(matrix.rows, sizes, strict=True):
            ray.append(sum(a / size * ray[j] for j, a in row.items()))
        moving = (v for v, status in enumerate(statuses) if status != basic)
        return Proposal(basis, max(moving, key=lambda v: abs(ray[v])))

    def _load(
        self, highs: Any, matrix: Matrix, bounds: Bounds, weights: Mapping[int, int]
    ) -> list[int]:
        """Pass the program on, each row divided by its size. Returns the sizes."""
        import numpy

        if self._rows is None:
            sizes = [max(map(abs, row.values()), default=1) for row in matrix.rows]
            pairs = zip(matrix.rows, sizes, strict=True)
            self._rows = (
                sizes,
                numpy.array([0, *accumulate(map(len, matrix.rows))], dtype=numpy.int32),
                numpy.array([j for row in matrix.rows for j in row], dtype=numpy.int32),
                numpy.array([a / size for row, size in pairs for a in row.values()]),
            )
        sizes, starts, indices, values = self._rows
        units = [bounds.scale] * matrix.width + [bounds.scale * size for size in sizes]
        lower, upper = (
            numpy.array([none if b is None else b / u for b, u in zip(ends, units, strict=True)])
            for ends, none in ((bounds.lower, -numpy.inf), (bounds.upper, numpy.inf))
        )
        costs = matrix.by_row.combine(list(weights), list(weights.values()))
        largest, width = max(map(abs, costs)) or 1, matrix.width
        # Costs well above the solver's tolerance leave fewer near-ties for the simplex to repair.
        highs.addVars(width, lower[:width], upper[:width])
        scaled = numpy.array([-1024 * cost / largest for cost in costs])
        highs.changeColsCost(width, numpy.arange(width, dtype=numpy.int32), scaled)
        highs.addRows(
            matrix.height, lower[width:], upper[width:], len(values), starts[:-1], indices, values
        )
        return sizes

    def _statuses(self, matrix: Matrix, bounds: Bounds, start: Basis) -> Any:
        kinds = self._highspy.HighsBasisStatus
        statuses = [kinds.kLower] * (matrix.width + matrix.height)
        for v in start.raised:
            statuses[v] = kinds.kUpper
        for v in bounds.free:
            statuses[v] = kinds.kZero
        slack = set(matrix.activities).difference(matrix.width + i for i in start.rows)
        for v in slack.union(start.columns) - {-1}:
            statuses[v] = kinds.kBasic
        basis = self._highspy.HighsBasis()
        basis.col_status, basis.row_status = statuses[: matrix.width], statuses[matrix.width :]
        basis.valid = True
        return basis


def _run(highs: Any) -> None:
    """Solve, while the time limit and Ctrl-C stay in force.

    HiGHS's primal simplex heeds no callback, so it runs in a thread that can be left behind.
    """
    if (seconds := remaining()) is not None:
        highs.setOptionValue("time_limit", seconds)
    solver = threading.Thread(target=highs.run, daemon=True)
    solver.start()
    while solver.is_alive():
        solver.join(POLL_SECONDS)
        tick()

"""Lets HiGHS guess a basis. Floating point ends here: only the basis leaves.

Exact arithmetic then proves or repairs the guess, as in QSopt_ex (Applegate, Cook, Dash and
Espinoza 2007). Each call has a solver of its own, and so no history.
"""

import threading
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from itertools import accumulate, chain
from typing import Any
from weakref import WeakKeyDictionary

import numpy

from exactmoo.clock import POLL_SECONDS, tick
from exactmoo.lp.basis import Basis, Guess
from exactmoo.lp.matrix import Bounds, Matrix

# HiGHS has type hints only in part.
highspy: Any = import_module("highspy")
Array = Any

_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "threads": 1,
    "small_matrix_value": 1e-12,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}
_DUAL, _PRIMAL = 1, 4
_DEVEX = 1
# Costs well above the solver's tolerance leave fewer near-ties for the exact simplex to repair.
_LARGEST_COST = 1024
# HiGHS cannot be stopped while it factorises. With more rows than this, that can take seconds.
_ROWS_IN_THREAD = 2500
# The simplex method may stall. It gets this many iterations and some for each row, more from
# cold. Then the interior-point method takes over, which degeneracy does not trouble.
_ITERATIONS = 500
_ITERATIONS_A_ROW = {"warm": 1, "cold": 3}
_LAST_ITERATIONS_A_VARIABLE = 20
_LOWER, _BASIC, _UPPER = 0, 1, 2


@dataclass(frozen=True)
class _Rows:
    """A matrix in compressed rows, each divided by its largest entry, its `size`."""

    sizes: list[int]
    starts: Array
    indices: Array
    values: Array


@dataclass(frozen=True)
class _Job:
    """Minimise `costs`. Bounds and `statuses` list the columns and then the rows."""

    costs: Array
    lower: Array
    upper: Array
    starts: Array
    indices: Array
    values: Array
    statuses: Array | None
    strategy: int


_converted: "WeakKeyDictionary[Matrix, _Rows]" = WeakKeyDictionary()


def guess(
    matrix: Matrix, bounds: Bounds, weights: Mapping[int, int], start: Basis | None
) -> Guess | None:
    """The basis at which HiGHS stops, whatever it makes of it; None if it has none."""
    width = matrix.width
    # A row without bounds only slows HiGHS down, unless the start needs it.
    used = numpy.ones(width + matrix.height, dtype=bool)
    used[[v for v in bounds.free if v >= width]] = False
    used[[width + i for i in start.rows if i >= 0] if start else []] = True
    try:
        job = _job(matrix, bounds, weights, start, used)
    except OverflowError:
        return None
    if used[width:].sum() > _ROWS_IN_THREAD:
        from exactmoo.workers import aside

        found = aside(_solve, job)
    else:
        found = _in_thread(job)
    if found is None:
        return None
    statuses, culprit = found
    variables = numpy.flatnonzero(used)
    return Guess(
        numpy.flatnonzero(statuses[:width] == _BASIC).tolist(),
        (variables[width:][statuses[width:] != _BASIC] - width).tolist(),
        set(variables[statuses == _UPPER].tolist()),
        None if culprit is None else int(variables[culprit]),
    )


def _rows(matrix: Matrix) -> _Rows:
    if matrix not in _converted:
        sizes = [max(map(abs, row.values()), default=1) for row in matrix.rows]
        pairs = zip(matrix.rows, sizes, strict=True)
        _converted[matrix] = _Rows(
            sizes,
            numpy.array([0, *accumulate(map(len, matrix.rows))], dtype=numpy.int32),
            numpy.fromiter(chain.from_iterable(matrix.rows), dtype=numpy.int32),
            numpy.array([a / size for row, size in pairs for a in row.values()], dtype=float),
        )
    return _converted[matrix]


def _job(
    matrix: Matrix, bounds: Bounds, weights: Mapping[int, int], start: Basis | None, used: Array
) -> _Job:
    rows, width = _rows(matrix), matrix.width
    ends = []
    for side, own, none in (
        (bounds.lower, bounds.shifted, -numpy.inf),
        (bounds.upper, bounds.capped, numpy.inf),
    ):
        floats = numpy.array([none if end is None else 0.0 for end in side])
        for v in own:
            if end := side[v]:
                size = 1 if v < width else rows.sizes[v - width]
                floats[v] = end.numerator / (end.denominator * size)
        ends.append(floats[used])
    exact = matrix.by_row.nonzeros(weights)
    largest = max(map(abs, exact.values()), default=0) or 1
    costs = numpy.zeros(width)
    costs[list(exact)] = [-_LARGEST_COST * cost / largest for cost in exact.values()]
    lengths = numpy.diff(rows.starts)
    entries = numpy.repeat(used[width:], lengths)
    starts = numpy.concatenate(([0], numpy.cumsum(lengths[used[width:]]))).astype(numpy.int32)
    statuses, strategy = None, _DUAL
    if start is not None:
        statuses = numpy.full(len(used), _LOWER, dtype=numpy.int8)
        statuses[width:] = _BASIC
        statuses[[width + i for i in start.rows if i >= 0]] = _LOWER
        statuses[list(start.raised)] = _UPPER
        statuses[[j for j in start.columns if j >= 0]] = _BASIC
        statuses = statuses[used]
        # A start is feasible or nearly so, and the primal method keeps it so.
        strategy = _PRIMAL
    lower, upper = ends
    indices, values = rows.indices[entries], rows.values[entries]
    return _Job(costs, lower, upper, starts, indices, values, statuses, strategy)


def _in_thread(job: _Job) -> tuple[Array, int | None] | None:
    """Solve, while the time limit and Ctrl-C stay in force. HiGHS has stopped when this ends."""
    highs, found = highspy.Highs(), []
    done, stopped = threading.Event(), threading.Event()

    # The simplex method reads its time limit at each step; the interior-point method asks.
    highs.cbIpmInterrupt.subscribe(lambda event: stopped.is_set() and event.interrupt())

    def work() -> None:
        try:
            found.append(_solve(job, highs))
        finally:
            done.set()

    threading.Thread(target=work).start()
    try:
        while not done.wait(POLL_SECONDS):
            tick()
    finally:
        if not done.is_set():
            stopped.set()
            highs.setOptionValue("time_limit", 0.0)
            done.wait()
    return found[0] if found else None


def _solve(job: _Job, highs: Any = None) -> tuple[Array, int | None] | None:
    """Each variable's status at the end, and the culprit of a ray."""
    highs = highs or highspy.Highs()
    width, height = len(job.costs), len(job.starts) - 1

    def run(**options: Any) -> Any:
        for option, value in options.items():
            highs.setOptionValue(option, value)
        highs.run()
        return highs.getModelStatus()

    for option, value in _OPTIONS.items():
        highs.setOptionValue(option, value)
    shape = width, height, len(job.values), int(highspy.MatrixFormat.kRowwise)
    bounds = job.lower[:width], job.upper[:width], job.lower[width:], job.upper[width:]
    rows = job.starts, job.indices, job.values
    objective = int(highspy.ObjSense.kMinimize), 0.0, job.costs
    continuous = numpy.zeros(width, dtype=numpy.int32)
    if (
        highs.passModel(*shape, *objective, *bounds, *rows, continuous)
        == highspy.HighsStatus.kError
    ):
        return None
    if job.statuses is not None:
        highs.setBasis(_basis(job.statuses, width))
        highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
    first = _ITERATIONS + height * _ITERATIONS_A_ROW["cold" if job.statuses is None else "warm"]
    last = _ITERATIONS + _LAST_ITERATIONS_A_VARIABLE * (width + height)
    ending = highspy.HighsModelStatus
    status = run(solver="simplex", simplex_strategy=job.strategy, simplex_iteration_limit=first)
    if status == ending.kIterationLimit:
        highs.clearSolver()
        status = run(solver="ipm", simplex_iteration_limit=last, ipm_iteration_limit=_ITERATIONS)
    if status != ending.kOptimal and not highs.getBasis().valid:
        # Presolve and the interior-point method find an LP infeasible or unbounded without a basis.
        run(solver="simplex", presolve="off", simplex_iteration_limit=last)
    basis = highs.getBasis()
    if not basis.valid:
        return None
    listed = chain(basis.col_status, basis.row_status)
    statuses = numpy.fromiter(map(int, listed), dtype=numpy.int8)
    return statuses, _culprit(job, highs, statuses == _BASIC)


def _basis(statuses: Array, width: int) -> Any:
    kinds = [highspy.HighsBasisStatus(status) for status in (_LOWER, _BASIC, _UPPER)]
    listed = [kinds[status] for status in statuses.tolist()]
    basis = highspy.HighsBasis()
    basis.col_status, basis.row_status = listed[:width], listed[width:]
    basis.valid, basis.alien = True, False
    return basis


def _culprit(job: _Job, highs: Any, basic: Array) -> int | None:
    """The one nonbasic variable in a ray, or the one basic variable in a proof of infeasibility."""
    width, height = len(job.costs), len(job.starts) - 1
    rows = numpy.repeat(numpy.arange(height), numpy.diff(job.starts))
    status = highs.getModelStatus()
    if status == highspy.HighsModelStatus.kUnbounded and highs.getPrimalRayExist()[-1]:
        ray = highs.getPrimalRay()[-1]
        activity = numpy.bincount(rows, job.values * ray[job.indices], height)
        return int(numpy.argmax(abs(numpy.concatenate((ray, activity))) * ~basic))
    if status == highspy.HighsModelStatus.kInfeasible and highs.getDualRayExist()[-1]:
        ray = highs.getDualRay()[-1]
        combined = numpy.bincount(job.indices, job.values * ray[rows], width)
        return int(numpy.argmax(abs(numpy.concatenate((combined, ray))) * basic))
    return None

"""How the time and memory of `Problem.from_model` grow from 10,000 nonzeros to 100,000.

    python benchmarks/converting.py [LIBRARY ...]

Each library gets the same random model: ten nonzeros of sixteen digits in each row, twice as many
variables as rows, and three objectives on all of them. Time is the least processor time of several
runs, and memory the peak that Python allocates. The exit status is 1 if either grows more than
fifteenfold. The libraries are in the extra `interop`.
"""

import gc
import random
import sys
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from exactmoo import Problem

SMALL, LARGE = 10_000, 100_000
PER_ROW = 10
ALLOWED = 15
RUNS = 2

# A library's model, and its objectives by name.
Built = tuple[Any, dict[str, Any]]


@dataclass
class Data:
    """Rows `coefficients . x <= 1` and objectives, each as coefficients by variable."""

    width: int
    rows: list[dict[int, float]]
    goals: dict[str, dict[int, float]]


def generated(nonzeros: int) -> Data:
    """The model with this many nonzeros in its rows."""
    draw, height = random.Random(1), nonzeros // PER_ROW
    columns = range(2 * height)
    rows = [{j: draw.random() for j in draw.sample(columns, PER_ROW)} for _ in range(height)]
    return Data(len(columns), rows, {name: {j: draw.random() for j in columns} for name in "abc"})


def in_pyomo(data: Data) -> Built:
    """The model in Pyomo."""
    import pyomo.environ as pyo

    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(data.width), bounds=(0, 1))

    def total(row: dict[int, float]) -> Any:
        return sum(a * model.x[j] for j, a in row.items())

    model.rows = pyo.Constraint(range(len(data.rows)), rule=lambda _, i: total(data.rows[i]) <= 1)
    return model, {name: total(goal) for name, goal in data.goals.items()}


def in_gurobipy(data: Data) -> Built:
    """The model in gurobipy, whose licence limits only what it solves."""
    import gurobipy

    model = gurobipy.Model(env=gurobipy.Env(params={"OutputFlag": 0}))
    x = model.addVars(data.width, ub=1)

    def total(row: dict[int, float]) -> Any:
        return gurobipy.LinExpr([(a, x[j]) for j, a in row.items()])

    model.addConstrs(total(data.rows[i]) <= 1 for i in range(len(data.rows)))
    return model, {name: total(goal) for name, goal in data.goals.items()}


def in_pulp(data: Data) -> Built:
    """The model in PuLP."""
    import pulp

    model = pulp.LpProblem()
    x = [model.add_variable(f"x{j}", 0, 1) for j in range(data.width)]
    for row in data.rows:
        model += pulp.lpSum(a * x[j] for j, a in row.items()) <= 1
    return model, {name: pulp.lpDot(list(goal.values()), x) for name, goal in data.goals.items()}


def in_linopy(data: Data) -> Built:
    """The model in linopy."""
    import linopy
    import pandas
    from xarray import DataArray

    model, columns = linopy.Model(), pandas.RangeIndex(data.width, name="column")
    x = model.add_variables(0, 1, coords=[columns], name="x")
    chosen = DataArray([list(row) for row in data.rows], dims=["row", "entry"])
    numbers = DataArray([list(row.values()) for row in data.rows], dims=["row", "entry"])
    model.add_constraints(
        (numbers * x.to_linexpr().isel(column=chosen).drop_vars("column")).sum("entry") <= 1
    )
    costs = {name: DataArray(list(goal.values()), [columns]) for name, goal in data.goals.items()}
    return model, {name: cost * x for name, cost in costs.items()}


def in_cobra(data: Data) -> Built:
    """The model in cobra, with a metabolite that may run short for each row."""
    import cobra

    model = cobra.Model()
    model.solver = "glpk"
    reactions = [cobra.Reaction(f"x{j}", upper_bound=1) for j in range(data.width)]
    for i, row in enumerate(data.rows):
        metabolite = cobra.Metabolite(f"m{i}")
        for j, a in row.items():
            reactions[j].add_metabolites({metabolite: a})
    model.add_reactions(reactions)
    for row in model.constraints:
        row.lb, row.ub = None, 1
    goals = data.goals.items()
    return model, {name: dict(zip(reactions, goal.values(), strict=True)) for name, goal in goals}


LIBRARIES: dict[str, Callable[[Data], Built]] = {
    "pyomo": in_pyomo,
    "gurobipy": in_gurobipy,
    "pulp": in_pulp,
    "linopy": in_linopy,
    "cobra": in_cobra,
}


def seconds(built: Built, repeats: int) -> float:
    """The mean processor time of consecutive conversions."""
    gc.collect()
    start = time.process_time()
    problems = [Problem.from_model(*built, "max") for _ in range(repeats)]
    return (time.process_time() - start) / len(problems)


def mebibytes(built: Built, nonzeros: int) -> float:
    """The peak memory of a conversion, which must find all the nonzeros."""
    tracemalloc.start()
    problem = Problem.from_model(*built, "max")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert sum(len(row.terms) for row in problem.constraints) == nonzeros
    return peak / 2**20


def measured(library: str) -> list[tuple[float, float]]:
    """The time and the memory, each for the small and the large model."""
    small, large = (LIBRARIES[library](generated(size)) for size in (SMALL, LARGE))
    # Runs of equal work, taken in turns, meet the same load on the machine.
    runs = [(seconds(small, LARGE // SMALL), seconds(large, 1)) for _ in range(RUNS)]
    short, long = map(min, zip(*runs, strict=True))
    return [(short, long), (mebibytes(small, SMALL), mebibytes(large, LARGE))]


def main() -> int:
    """Print a row for each library, and return the exit status."""
    print("| library | time (s) | 10x | ratio | memory (MiB) | 10x | ratio |")
    print("| --- " * 7 + "|")
    ratios = []
    for library in sys.argv[1:] or LIBRARIES:
        cells = [library]
        for small, large in measured(library):
            ratios.append(large / small)
            cells += [f"{small:.2f}", f"{large:.2f}", f"{ratios[-1]:.1f}"]
        print(f"| {' | '.join(cells)} |", flush=True)
    return int(max(ratios) > ALLOWED)


if __name__ == "__main__":
    sys.exit(main())

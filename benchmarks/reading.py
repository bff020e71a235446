"""How the time and memory of reading grow from 10-707-8891-a to a model ten times its size.

    EXACTMOO_INSTANCES=FOLDER python benchmarks/reading.py [FORMAT ...]

The larger model is ten copies side by side under the same ten objectives. Time is the least
processor time of several runs, and memory the peak that Python allocates. The exit status is 1
if either grows more than twelvefold.
"""

import gc
import os
import sys
import tempfile
import time
import tracemalloc
from dataclasses import replace
from pathlib import Path

from exactmoo import Problem
from exactmoo.formats import WRITABLE, read, write
from exactmoo.model.parts import Terms

COPIES = 10
ALLOWED = 12
RUNS = 3


def enlarged(problem: Problem) -> Problem:
    """`COPIES` copies of a model, which share nothing but the objectives."""
    width = len(problem.variables)

    def shifted(terms: Terms, copy: int) -> Terms:
        return tuple((j + copy * width, a) for j, a in terms)

    rows = [
        replace(row, terms=shifted(row.terms, copy))
        for copy in range(COPIES)
        for row in problem.constraints
    ]
    return Problem(
        tuple(replace(v, name=f"x{j}") for j, v in enumerate(problem.variables * COPIES, 1)),
        tuple(replace(row, name=f"c{i}") for i, row in enumerate(rows, 1)),
        tuple(
            replace(goal, terms=sum((shifted(goal.terms, copy) for copy in range(COPIES)), ()))
            for goal in problem.objectives
        ),
    )


def seconds(path: Path, readings: int) -> float:
    """The mean processor time of consecutive readings."""
    gc.collect()
    start = time.process_time()
    for _ in range(readings):
        read(path)
    return (time.process_time() - start) / readings


def mebibytes(path: Path) -> float:
    """The peak memory of one reading."""
    tracemalloc.start()
    read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def main() -> int:
    """Print a row for each format, and return the exit status."""
    instances = os.environ.get("EXACTMOO_INSTANCES")
    if not instances:
        sys.exit("set EXACTMOO_INSTANCES to the folder that holds entropy/10-707-8891-a.vlp")
    print("| format | time (s) | 10x | ratio | memory (MiB) | 10x | ratio |")
    print("| --- " * 7 + "|")
    worst = 0.0
    with tempfile.TemporaryDirectory() as folder:
        for format in sys.argv[1:] or WRITABLE:
            small, large = Path(folder, f"small.{format}"), Path(folder, f"large.{format}")
            write(read(Path(instances, "entropy", "10-707-8891-a.vlp")), small, reader="gurobi")
            write(enlarged(read(small)), large, reader="gurobi")
            # Alternating runs of like length exposes both sizes to the same load on the machine.
            runs = [(seconds(small, COPIES), seconds(large, 1)) for _ in range(RUNS)]
            times = min(run[0] for run in runs), min(run[1] for run in runs)
            pairs = [times, (mebibytes(small), mebibytes(large))]
            cells = " | ".join(f"{a:.2f} | {b:.2f} | {b / a:.1f}" for a, b in pairs)
            print(f"| {format} | {cells} |", flush=True)
            worst = max(worst, *(b / a for a, b in pairs))
    return int(worst > ALLOWED)


if __name__ == "__main__":
    sys.exit(main())

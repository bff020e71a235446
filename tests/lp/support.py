"""Sparse models that are too large to count as small."""

import random
from fractions import Fraction

from exactmoo import Constraint, Objective, Problem, Variable


def packing(size, others=2, digits=2):
    """A strong diagonal with `others` more entries a row."""
    rng = random.Random(size)

    def entry():
        return Fraction(rng.randint(1, 10**digits), 10**digits)

    rows = []
    for i in range(size):
        terms = {rng.randrange(size): entry() for _ in range(others)} | {i: others * 2 + entry()}
        rows.append(Constraint(f"r{i}", tuple(sorted(terms.items())), None, rng.randint(80, 99)))
    goals = [Objective(name, tuple((j, rng.randint(-4, 9)) for j in range(size))) for name in "fgh"]
    return Problem(tuple(Variable(f"x{j}") for j in range(size)), tuple(rows), tuple(goals))

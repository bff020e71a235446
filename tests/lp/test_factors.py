import random

import pytest
from flint import fmpq, fmpz_mat

from exactmoo.lp.factors import Factors


@pytest.mark.parametrize(("size", "extra"), [(1, 0), (4, 2), (60, 0), (60, 1), (60, 20), (150, 2)])
def test_a_largest_regular_part_is_kept_and_solved_in_both_directions(size, extra):
    rng = random.Random(size)
    for _ in range(10):
        rows = [
            {j: rng.choice([-2, -1, 1, 3]) for j in [own, *rng.sample(range(size), extra)]}
            for own in rng.sample(range(size), size)
        ]
        if size > 1 and rng.random() < 0.3:
            rows[0] = rows[1]
        factors = Factors({i: dict(row) for i, row in enumerate(rows)}, False)
        rank = fmpz_mat([[row.get(j, 0) for j in range(size)] for row in rows]).rank()
        assert len(factors.rows) == len(factors.columns) == rank

        levels = {i: fmpq(rng.randint(-3, 3)) for i in factors.rows}
        x = factors.solve(levels)
        assert {i: sum(a * x.get(j, 0) for j, a in rows[i].items()) for i in levels} == levels

        costs = {j: fmpq(rng.randint(-3, 3)) for j in factors.columns}
        y = factors.solve_transposed(costs)
        assert {j: sum(a * rows[i].get(j, 0) for i, a in y.items()) for j in costs} == costs

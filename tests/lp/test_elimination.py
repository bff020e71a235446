import random

import pytest
from exactmoo.lp.elimination import solve
from flint import fmpz_mat


@pytest.mark.parametrize(("size", "extra"), [(1, 0), (4, 2), (60, 0), (60, 1), (150, 2)])
def test_solutions_satisfy_their_systems(size, extra):
    rng = random.Random(size)
    for _ in range(20):
        rows = [
            {j: rng.choice([-2, -1, 1, 3]) for j in [own, *rng.sample(range(size), extra)]}
            for own in rng.sample(range(size), size)
        ]
        if size > 1 and rng.random() < 0.2:
            rows[0] = rows[1]
        levels = [rng.randint(-3, 3) for _ in rows]
        if fmpz_mat([[row.get(j, 0) for j in range(size)] for row in rows]).det():
            x, scale = solve(rows, levels)
            assert scale > 0
            found = [sum(a * x[j] for j, a in row.items()) for row in rows]
            assert found == [scale * level for level in levels]
        else:
            with pytest.raises(ZeroDivisionError):
                solve(rows, levels)

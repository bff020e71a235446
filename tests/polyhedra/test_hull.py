import random
from fractions import Fraction

import sympy

from exactmoo import Constraint, Variable
from exactmoo.polyhedra.bits import bitset, maximal, members
from exactmoo.polyhedra.hull import Hull, dot
from exactmoo.polyhedra.linalg import kernel
from exactmoo.polyhedra.polyhedron import generators_of


def test_facets_and_incidence_agree_with_cdd():
    for seed in range(150):
        rng = random.Random(seed)
        size = rng.randint(2, 6)
        down = [tuple(-int(i == k) for i in range(size)) for k in range(size)]
        hull = Hull(down, [tuple(-a for a in g) for g in down])
        for _ in range(12):
            g = (*(rng.randint(-1, 2) for _ in range(size - 1)), -rng.randint(0, 2))
            violated = [k for k, normal in hull.normals.items() if dot(normal, g) > 0]
            if violated:
                hull.add(g, rng.choice(violated))
        rows = [tuple((j, Fraction(a)) for j, a in enumerate(g) if a) for g in hull.generators]
        polar = generators_of(
            [Variable("", None)] * size, [Constraint("", row, None, Fraction(0)) for row in rows]
        )
        assert sorted(hull.normals.values()) == list(polar.rays), seed
        for k, normal in hull.normals.items():
            assert members(hull.on[k]) == [
                i for i, g in enumerate(hull.generators) if not dot(normal, g)
            ]


def test_kernel_agrees_with_sympy():
    rng = random.Random(0)
    for _ in range(60):
        width = rng.randint(1, 5)
        rows = [
            [Fraction(rng.randint(-1, 1), rng.randint(1, 2)) for _ in range(width)]
            for _ in range(rng.randint(1, 5))
        ]
        basis = kernel(rows, width)
        assert sympy.Matrix(rows).rank() == width - len(basis)
        for vector, reference in zip(basis, sympy.Matrix(rows).nullspace(), strict=True):
            assert sympy.Matrix([vector, list(reference)]).rank() == 1
        assert all(dot(row, vector) == 0 for row in rows for vector in basis)
    assert kernel([], 2) == [(1, 0), (0, 1)]


def test_maximal_sets():
    sets = [bitset(s) for s in ([0], [0, 1], [1, 2], [], [0, 1], [3])]
    assert sorted(map(members, maximal(sets))) == [[0, 1], [1, 2], [3]]
    assert maximal([0]) == [0]

"""The cdd adapter's tests. CI runs them on both major versions of pycddlib."""

from fractions import Fraction
from itertools import product

import pytest

from exactmoo import Problem, TimeLimitError, clock
from exactmoo.polyhedra.polyhedron import Generators, generators_of

FREE = (None, None)


def generators(constraints, bounds=None):
    problem = Problem.from_expressions(["x + y"], constraints, bounds=bounds)
    return generators_of(problem.variables, problem.constraints)


def cube(size):
    return Problem.from_matrices([[1] * size], bounds=(0, 1)).variables


def test_a_triangle_has_exact_vertices():
    third = Fraction(1, 3)
    assert generators(["3 x + 3 y <= 1"]) == Generators(((0, 0), (0, third), (third, 0)), (), ())


def test_a_cone_has_its_apex():
    assert generators(["x <= 2 y"]) == Generators(((0, 0),), ((0, 1), (2, 1)), ())
    assert generators(["x + y = 0"]) == Generators(((0, 0),), (), ())


def test_lines():
    assert generators(["x + y >= 2"], FREE) == Generators(((1, 1),), ((1, 1),), ((1, -1),))
    assert generators([], FREE) == Generators(((0, 0),), (), ((0, 1), (1, 0)))


def test_an_empty_set_has_no_generators_even_with_a_direction():
    assert generators(["x <= -1"]) == Generators((), (), ())
    assert generators(["x + y = 5"], (1, 1)) == Generators((), (), ())


def test_fixed_variables_and_repeated_equalities():
    assert generators(["x + y = 2", "2 x + 2 y = 4"], {"x": (1, 1)}).points == ((1, 1),)
    assert generators(["x + y <= 2"], (1, 1)).points == ((1, 1),)


def test_a_number_longer_than_python_prints():
    huge = 10**5000
    problem = Problem.from_matrices([[1]], [[3]], [huge])
    assert generators_of(problem.variables, problem.constraints).points[1] == (Fraction(huge, 3),)


def test_a_large_job_runs_in_a_worker():
    assert generators_of(cube(8), []).points == tuple(product([0, 1], repeat=8))


def test_the_time_limit_stops_cdd():
    with pytest.raises(TimeLimitError), clock.limit(0.5):
        generators_of(cube(30), [])

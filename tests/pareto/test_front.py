from fractions import Fraction

import pytest

from exactmoo import Problem, TimeLimitError, front, read, verify
from exactmoo.polyhedra.hull import dot
from exactmoo.polyhedra.linalg import integral
from exactmoo.polyhedra.polyhedron import generators_of
from tests import brute_force
from tests.published import published_front
from tests.support import FEASIBLE, instance, model


def test_a_front_worked_by_hand():
    problem = Problem.from_expressions(
        ["x/2 + 1", "-y"], ["x + 2 y <= 4", "2 x + y <= 4"], sense=["max", "min"]
    )
    result = front(problem, solutions=True)
    third = Fraction(1, 3)
    assert result.vertices == ((1, -2), (5 * third, -4 * third), (2, 0))
    assert result.solutions == ((0, 2), (4 * third, 4 * third), (2, 0))
    assert [(f.normal, f.offset) for f in result.facets] == [
        ((0, -1), 2), ((1, 0), 2), ((1, -1), 3), ((4, -1), 8),
    ]  # fmt: skip
    assert [(f.points, f.weights) for f in result.faces] == [((0, 1), (1, 1)), ((1, 2), (4, 1))]
    assert (result.ideal, result.nadir) == ((2, -2), (1, 0))
    assert result.efficient_set.vertices == result.solutions


def test_agrees_with_brute_force():
    for problem in brute_force.feasible_problems(range(250)) + list(map(model, FEASIBLE[::5])):
        result, names = front(problem, solutions=True), problem.objective_names
        verify(result.certificate, problem)
        assert tuple(map(problem.values, result.solutions)) == result.points
        whole = generators_of(problem.variables, problem.constraints)
        efficient = brute_force.efficient_faces(problem, names)
        assert set(result.efficient_set.points) == efficient & set(whole.points)
        assert bool(result.faces) == bool(efficient)
        signs = [f.sign for f in problem.objectives]
        normals = [[s * w for s, w in zip(signs, f.weights, strict=True)] for f in result.faces]
        tops = [max(dot(normal, point) for point in result.points) for normal in normals]
        for x in brute_force.face_points(problem):
            y = problem.values(x)
            assert all(dot(facet.normal, y) <= facet.offset for facet in result.facets)
            on_a_face = any(dot(n, y) == top for n, top in zip(normals, tops, strict=True))
            assert on_a_face == (x in efficient)
        if efficient and not whole.rays and not whole.lines:
            images = [problem.values(x) for x in efficient]
            gains = [[s * y[i] for y in images] for i, s in enumerate(signs)]
            assert result.ideal == tuple(s * max(g) for s, g in zip(signs, gains, strict=True))
            assert result.nadir == tuple(s * min(g) for s, g in zip(signs, gains, strict=True))


def test_a_point_inside_an_edge_is_no_vertex():
    problem = Problem.from_matrices([[1, 0, 2], [1, 2, 0]], A_eq=[[1, 1, 1]], b_eq=[1])
    assert front(problem).vertices == ((0, 2), (2, 0))


def test_one_objective():
    assert front(Problem.from_matrices([[2]], bounds=(0, 3))).vertices == ((6,),)


def test_the_solutions_of_a_wide_model_are_its_many_sparse_vertices():
    size = 1200
    gain, row = [1] + [0] * (size - 1), range(1, size + 1)
    problem = Problem.from_matrices([gain, [-a for a in gain]], [row], [1])
    origin, *others = front(problem, solutions=True).efficient_set.vertices
    assert origin == (0,) * size
    for j, vertex in zip(reversed(range(size)), others, strict=True):
        assert (vertex[j], vertex.count(origin[0])) == (Fraction(1, j + 1), size - 1)


def test_part_of_a_front_is_not_returned():
    with pytest.raises(TimeLimitError):
        front(model(FEASIBLE[0]), time_limit=0)


@pytest.mark.parametrize("name", ["10-12-844-a", "10-12-857-a", "10-12-853-a", "21-22-87-b"])
def test_published_fronts(name):
    vertices, facets = published_front(instance(f"entropy/{name}.res"))
    result = front(read(instance(f"entropy/{name}.vlp")))
    assert sorted(vertices) == list(result.vertices)
    assert sorted(facets) == sorted(integral([*f.weights, f.offset]) for f in result.facets)


def test_bensolve_examples():
    def described(name):
        return front(read(instance(f"bensolve/{name}.vlp")))

    assert described("ex01").vertices == ((-6, 6), (0, 4))
    assert len(set(described("ex10").vertices)) == 1368
    assert len(described("ex11").vertices) == 22
    assert described("ex04").faces == ()
    line = described("ex03")
    assert (line.vertices, line.lines, sum(line.points[0])) == ((), ((1, -1),), 1)
    assert [(f.normal, f.offset) for f in line.facets] == [((-1, -1), -1)]

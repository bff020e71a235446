"""Reference answers from cdd alone: no simplex, no hull of ours, no front.

Every face of the feasible set is listed, and a point inside it is tested.
"""

import random
from fractions import Fraction
from functools import cache
from itertools import combinations

from exactmoo import Constraint, Objective, Problem, Variable
from exactmoo.polyhedra.polyhedron import generators_of


def level(terms, x):
    return sum(a * x[j] for j, a in terms)


def limits(problem):
    """Every variable and constraint, as (terms, lower, upper)."""
    own = [(((j, 1),), v.lower, v.upper) for j, v in enumerate(problem.variables)]
    return own + [(c.terms, c.lower, c.upper) for c in problem.constraints]


def is_feasible(problem, x):
    return all(
        (low is None or level(terms, x) >= low) and (high is None or level(terms, x) <= high)
        for terms, low, high in limits(problem)
    )


def inside(points, rays):
    mean = [Fraction(sum(column), len(points)) for column in zip(*points, strict=True)]
    return tuple(map(sum, zip(mean, *rays, strict=True)))


def is_efficient(problem, x, names, weak=False):
    chosen = [f for f in problem.objectives if f.name in names]
    gains = [tuple((j, f.sign * a) for j, a in f.terms) for f in chosen]
    floors = [Constraint("", terms, Fraction(level(terms, x))) for terms in gains]
    better = generators_of(problem.variables, [*problem.constraints, *floors])
    centre = inside(better.points, better.rays)
    return not (all if weak else any)(level(terms, centre) > level(terms, x) for terms in gains)


@cache
def face_points(problem):
    """A point inside each face of the feasible set."""
    whole = generators_of(problem.variables, problem.constraints)
    faces = {(frozenset(whole.points), frozenset(whole.rays))}
    for terms, *ends in limits(problem):
        for end in ends:
            if end is not None:
                points = {x for x in whole.points if level(terms, x) == end}
                rays = {r for r in whole.rays if level(terms, r) == 0}
                faces |= {(p & points, r & rays) for p, r in faces}
    return [inside(points, rays) for points, rays in faces if points]


@cache
def _efficient_faces(problem, names, weak):
    return frozenset(x for x in face_points(problem) if is_efficient(problem, x, names, weak))


def efficient_faces(problem, names, weak=False):
    return _efficient_faces(problem, frozenset(names), weak)


def relation(problem, first, second, weak=False):
    a, b = efficient_faces(problem, first, weak), efficient_faces(problem, second, weak)
    return "equal" if a == b else "subset" if a < b else "superset" if a > b else "incomparable"


def verdict(problem, name, weak=False):
    names = problem.objective_names
    same = relation(problem, names, set(names) - {name}, weak) == "equal"
    return "nonessential" if same else "essential"


def sufficient_sets(problem, protected=()):
    """Every set of objectives that holds the protected ones and keeps the efficient set."""
    names = problem.objective_names
    sets = (set(s) for size in range(1, len(names) + 1) for s in combinations(names, size))
    return [s for s in sets if s >= set(protected) and relation(problem, s, names) == "equal"]


def random_problem(seed, variables=3, rows=4, objectives=4):
    """A small model with every kind of bound, row and objective; about one in six is infeasible."""
    rng = random.Random(seed)
    n = rng.randint(1, variables)
    anchor = [Fraction(rng.randint(-1, 2)) for _ in range(n)]
    sizes = rng.choice(
        [[-1, 0, 0, 1], [-2, -1, 0, 1, 2, 3], [0, 1, Fraction(-1, 3), Fraction(5, 2)]]
    )

    def terms():
        return tuple((j, Fraction(a)) for j in range(n) if (a := rng.choice(sizes)))

    def ends(centre):
        centre += 3 * (rng.random() < 0.06)
        low, high = centre - rng.choice([0, 0, 1, 2]), centre + rng.choice([0, 1, Fraction(3, 2)])
        return rng.choice([(low, high), (low, high), (low, None), (None, high), (None, None)])

    forms = [terms() for _ in range(rng.randint(0, rows))]
    forms += forms[: rng.random() < 0.2]
    goals = [terms() for _ in range(rng.randint(2, objectives))]
    if rng.random() < 0.2:
        goals[-1] = goals[0]
    return Problem(
        tuple(Variable(f"x{j + 1}", *ends(anchor[j])) for j in range(n)),
        tuple(
            Constraint(f"c{i + 1}", form, *ends(Fraction(level(form, anchor))))
            for i, form in enumerate(forms)
        ),
        tuple(
            Objective(
                f"f{i + 1}", goal, rng.choice(["max", "min"]), Fraction(rng.choice([0, 0, 7]))
            )
            for i, goal in enumerate(goals)
        ),
    )


def feasible_problems(seeds, **sizes):
    problems = (random_problem(seed, **sizes) for seed in seeds)
    return [p for p in problems if generators_of(p.variables, p.constraints).points]

"""Whatever a mutated certificate still gets accepted must be true of the model that it holds."""

import copy
import os
import random
from fractions import Fraction

from exactmoo import CertificateError, check, compare, front, reduce, verify
from exactmoo.model.json_form import problem_of_document
from exactmoo.polyhedra.polyhedron import generators_of
from exactmoo.redundancy.engine import Engine
from tests import brute_force
from tests.checker.forging import DROP, KINDS, REPEAT, change, stored

ROUNDS = int(os.environ.get("EXACTMOO_MUTATIONS", "60"))
WORDS = [
    ["essential", "nonessential"],
    ["max", "min"],
    ["equal", "subset", "superset", "incomparable"],
    ["f1", "f2", "f3", "f4"],
]


def entries(data, path=()):
    children = data.items() if isinstance(data, dict) else enumerate(data)
    for key, value in children:
        yield (*path, key), value
        if isinstance(value, dict | list):
            yield from entries(value, (*path, key))


def mutate(data, rng):
    path, value = rng.choice([entry for entry in entries(data) if entry[0][-1] != "name"])
    options = next((words[:] for words in WORDS if value in words), [DROP])
    if isinstance(path[-1], int):
        options += [DROP, REPEAT]
    if isinstance(value, bool):
        options = [not value]
    elif isinstance(value, int):
        options += [value + 1, value - 1]
    elif isinstance(value, dict | list):
        options += [type(value)(), rng.choice([None, 0, "1", [[]], {"": {}}])]
    elif value is None or (value[-1:].isdigit() and value[0] != "f"):
        x = Fraction(value or 0)
        options += [None, *map(str, (0, x + 1, x - 1, -x, 2 * x, x / 2))]
    change(data, path, rng.choice(options))


def is_true(claim, problem):
    kind, names = claim["claim"], problem.objective_names
    if kind == "infeasible":
        return not generators_of(problem.variables, problem.constraints).points
    if kind in ("essential", "nonessential"):
        return kind == brute_force.verdict(problem, claim["objective"], claim["weak"])
    if kind == "relation":
        sets = claim["first"], claim["second"]
        return claim["relation"] == brute_force.relation(problem, *sets, claim["weak"])
    if kind == "reduction":
        kept = set([names, *claim["steps"]][-1])
        sufficient = brute_force.sufficient_sets(problem, claim["protected"])
        return (
            kept in sufficient
            and not (claim["minimal"] and any(other < kept for other in sufficient))
            and not (claim["smallest"] and any(len(other) < len(kept) for other in sufficient))
        )
    if kind in ("efficient", "dominated"):
        x = [Fraction(claim["point"].get(name, 0)) for name in problem.variable_names]
        return brute_force.is_efficient(problem, x, names, claim["weak"]) == (kind == "efficient")
    if kind == "front":
        return front_is_true(claim, problem)
    best = brute_force.efficient_faces(problem, [claim["objective"]])
    values = {problem.values(x)[names.index(claim["objective"])] for x in best}
    return values == ({Fraction(claim["value"])} if kind == "optimal" else set())


def front_is_true(claim, problem):
    """The vertices are nondominated images, and every objective's best value is among them."""
    efficient = brute_force.efficient_faces(problem, problem.objective_names)
    images = {problem.values(x) for x in efficient}
    points = {tuple(map(Fraction, point)) for point in claim["points"]}
    whole = generators_of(problem.variables, problem.constraints)
    if whole.rays or whole.lines:
        return bool(points) == bool(images)
    best = [f.sign * max(f.sign * y[i] for y in images) for i, f in enumerate(problem.objectives)]
    return points <= images and best == list(map(Fraction, claim["ideal"]))


def test_no_false_claim_is_accepted(monkeypatch):
    originals = list(map(stored, KINDS))
    for problem in brute_force.feasible_problems(range(30)):
        results = [check(problem, relation=True), check(problem, weak=True), front(problem)]
        results += [compare(problem, "f1", "f2"), reduce(problem, smallest=True)]
        originals += [result.certificate for result in results]
    for shortcut in ("_search", "try_cone", "_build"):
        monkeypatch.setattr(Engine, shortcut, lambda *_: None)
    originals += [check(p).certificate for p in brute_force.feasible_problems(range(30))]
    rng, accepted, rejected = random.Random(0), 0, 0
    for original in originals:
        for _ in range(ROUNDS):
            data = copy.deepcopy(original)
            for _ in range(rng.choice([1, 1, 2])):
                mutate(data, rng)
            try:
                verify(data)
            except CertificateError:
                rejected += 1
                continue
            accepted += 1
            if data["model"]["variables"] and data["model"]["objectives"]:
                problem = problem_of_document(data["model"])
                assert all(is_true(claim, problem) for claim in data["claims"]), data
    assert min(accepted, rejected) > len(originals) * ROUNDS // 10

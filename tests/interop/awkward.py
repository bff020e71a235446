"""One awkward model in plain numbers, and the comparison of a model that was read with it."""

import math
import random
import warnings
from dataclasses import dataclass, field
from fractions import Fraction as F

from exactmoo.formats import read

INF = math.inf
NAMES = [
    "x", "off-peak", "crop_2020/21", "north,south", "use(coal_(hard))", "s[1,2]", "New York",
    "2nd", "p;q", "!u", "{v}", "#w", "in+out", "k*m", "e1",
]  # fmt: skip
BOUNDS = [(-INF, INF), (-2, 3), (-INF, -1), (1.5, INF), (0, 7), (2, 2), (0, INF)]


@dataclass
class Awkward:
    """Variable `j` has the coefficient `j + 1` in the first row, which identifies it."""

    names: list = field(default_factory=lambda: NAMES)
    row_names: list = field(
        default_factory=lambda: ["cap-a/b", "band(1,2)", "no one", "watch[0]", "low,est", "tie"]
    )

    def __post_init__(self):
        count = len(self.names)
        self.bounds = [BOUNDS[j % len(BOUNDS)] for j in range(count)]
        self.rows = [
            (-INF, {j: j + 1 for j in range(count)}, 400),
            (1, {0: 1, 1: -1}, 3.5),
            (-INF, {}, 5),
            (-INF, {0: 1, 2: 1}, INF),
            (-10, {count - 1: 1, count - 2: -0.25}, INF),
            (2, {1: 1, 3: 1}, 2),
        ]
        self.goals = [
            ("max", {0: 3, 1: 1, count - 1: 1}, 5),
            ("min", {2: 1, 3: -2.5}, -2),
            ("max", {1: 1}, 0),
        ]

    def named_rows(self):
        return [(name, *row) for name, row in zip(self.row_names, self.rows, strict=True)]


def at_random(seed):
    """The model under names that are made of awkward pieces."""
    rng = random.Random(seed)
    stems = ["gas", "Öl", "end", "max", "inf", "free", "st", "bin", "exp", "e", "7", "q"]
    joints = ["-", "/", ",", "+", "*", ";", "#", "!", "_", ".", "&", "'", "@", "^", "=", "~", " "]

    def name(i):
        a, b = rng.choice(stems), f"{rng.choice(stems)}{i}"
        shapes = [
            f"{a}{rng.choice(joints)}{b}",
            f"{a}({b}{rng.choice(joints)}{a})",
            f"{a}[{b},{a}]",
        ]
        return rng.choice([*shapes, shapes[0], f"{b}_({a}_({i}))", f"{i}{b}x"])

    names = [name(i) for i in range(8)] + rng.sample(stems[2:9], 2)
    rng.shuffle(names)
    return Awkward(names, [name(i) for i in range(10, 16)])


def heard(path, **options):
    """The model in a file, and the warnings other than the one that attributes always draw."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        problem = read(path, **options)
    return problem, [str(w.message) for w in caught if "priorities" not in str(w.message)]


def half_spaces(rows):
    """Each `terms <= bound` that says something, once."""
    found = set()
    for lower, terms, upper in rows:
        for sign, end in ((-1, lower), (1, upper)):
            if abs(end) != INF and (terms or sign * end < 0):
                found.add((frozenset((j, sign * F(a)) for j, a in terms.items()), sign * F(end)))
    return found


def plain(problem, count):
    """The names, half-spaces and objectives over the model's own `count` variables.

    Writers add variables: a slack for a range, or one that is fixed to carry constants.
    """

    def ends(part):
        return -INF if part.lower is None else part.lower, INF if part.upper is None else part.upper

    widest = max(problem.constraints, key=lambda row: len(row.terms))
    own = {j: int(a) - 1 for j, a in widest.terms}
    assert sorted(own.values()) == list(range(count))
    spans = [ends(variable) for variable in problem.variables]
    for row in problem.constraints:
        if len(row.terms) == 1 and row.terms[0][0] not in own and row.lower == row.upper:
            spans[row.terms[0][0]] = row.lower, row.upper

    def split(terms):
        extra = [sorted(a * end for end in spans[j]) for j, a in terms if j not in own]
        mine = {own[j]: a for j, a in terms if j in own}
        return mine, sum(low for low, _ in extra), sum(high for _, high in extra)

    rows = [(spans[j][0], {i: 1}, spans[j][1]) for j, i in own.items()]
    for row in problem.constraints:
        (lower, upper), (terms, least, most) = ends(row), split(row.terms)
        rows.append((lower - most, terms, upper - least))
    goals = []
    for goal in problem.objectives:
        terms, least, most = split(goal.terms)
        assert least == most
        goals.append((goal.sense, terms, goal.constant + least))
    return [problem.variables[j].name for j in sorted(own, key=own.get)], half_spaces(rows), goals


def assert_same(problem, model, goals, names=None):
    """The problem has the model's feasible set, these objectives and, if given, these names."""
    found_names, spaces, found_goals = plain(problem, len(model.names))
    bounds = [(lower, {j: 1}, upper) for j, (lower, upper) in enumerate(model.bounds)]
    assert spaces == half_spaces(model.rows + bounds)
    assert found_goals == goals
    assert names is None or found_names == names

import pytest

from exactmoo import ModelError
from exactmoo.formats import read
from tests.formats.support import assert_refused, edited, loads
from tests.model.support import bounds, rows
from tests.support import instance


def test_bound_types_defaults_and_wrong_counts():
    text = "p vlp min 1 6 0 1 99\na 1 1 2\nj 1 f\nj 2 l 1\nj 3 u 2\nj 4 d 1 2\nj 5 s 3\ne"
    problem = loads(text, notice="column 6 has no j line")
    expected = [(None, None), (1, None), (None, 2), (1, 2), (3, 3), (0, 0)]
    assert list(bounds(problem).values()) == expected
    assert rows(problem) == [(None, {"x1": 2}, None)]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("2 3\n", "2 3 cone 2 2\n", 2, "componentwise"),
        ("2 3\n", "2 3 dualcone 2 2\n", 2, "componentwise"),
        ("i 1 u 4", "k 1 1 1", 10, "componentwise"),
        ("max 2", "max 1000000000", 2, "1,000,000,000 constraints are over the limit"),
        ("max 2", "max -2", 2, "whole number"),
        ("c Two", "Two", 1, "comments begin with 'c'"),
        ("a 2 2", "a 3 2", 6, "row 3 is out of range"),
        ("a 2 2", "a 2 0", 6, "column 0 is out of range"),
        ("a 2 2", "a 2 1", 6, "given twice"),
        ("o 2 2 1", "o 2 2", 9, "OBJECTIVE COLUMN VALUE"),
        ("-0.5", "-0,5", 8, "decimal point"),
        ("i 2 l", "i 1 l", 11, "has bounds already"),
        ("i 1 u 4", "i 1 d 4", 10, "d LOWER UPPER"),
        ("j 2 l 0\ne\n", "", 12, "cut short"),
    ],
)
def test_refusals(old, new, line, cause):
    assert_refused(edited("vlp", old, new), "vlp", line, cause)


@pytest.mark.parametrize("name", ["10-12-844-a", "22-8-25-a", "27-48-174-a"])
def test_real_models_have_the_sizes_in_their_names(name):
    problem = read(instance(f"entropy/{name}.vlp"))
    sizes = (problem.objectives, problem.constraints, problem.variables)
    assert [str(len(part)) for part in sizes] == name.split("-")[:3]


@pytest.mark.parametrize("name", ["ex05", "ex06", "ex08"])
def test_real_models_with_cones_are_refused(name):
    with pytest.raises(ModelError, match="ordering cone"):
        read(instance(f"bensolve/{name}.vlp"))

"""Words that may be one name or arithmetic, in typed, exported and edited files."""

from fractions import Fraction as F

import pytest

from tests.formats.support import assert_refused, heard, loads
from tests.model.support import bounds, goals, rows

GUROBI = "\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"
CPLEX = "\\ENCODING=ISO-8859-1\n"
PUNCTUATED = ["p,q", "p;q", "!x", "{x}", "#x", "u(v_(w))", "x(t-1)", "p,y", "x[a;b]", "&p"]
ANYTHING = [
    "off-peak",
    "a/21",
    "2nd",
    "p+q",
    "p*q",
    "p<q",
    "p\\q",
    "exp(1)",
    "m³",
    "-a",
    "€",
]
RESERVED = ["inf", "nan", "End", "bin", "free", "max", "2020", "1e3"]


def exported(name, head=""):
    return (
        f"{head}Maximize\n  {name}\nSubject To\n cap: {name} + y <= 6\n low: y - 3 {name} >= 1\n"
        f"Bounds\n {name} <= 4\nEnd\n"
    )


def edited(line, head=GUROBI):
    return f"{head}Maximize\n f: x + y\n g: {line}\nSubject To\n c: x + 2 y <= 6\nEnd\n"


@pytest.mark.parametrize(
    ("head", "name"),
    [(head, name) for head in ("", CPLEX) for name in PUNCTUATED]
    + [(GUROBI, name) for name in PUNCTUATED + ANYTHING + RESERVED],
)
def test_a_name_stays_whole(head, name):
    problem = loads(exported(name, head))
    assert goals(problem) == {"f1": ("max", {name: 1}, 0)}
    assert rows(problem) == [(None, {name: 1, "y": 1}, 6), (1, {"y": 1, name: -3}, None)]
    assert bounds(problem) == {name: (0, 4), "y": (0, None)}


@pytest.mark.parametrize("name", ANYTHING + RESERVED)
def test_the_dialect_stands_in_for_a_missing_header(name):
    assert loads(exported(name), dialect="solver").variable_names == (name, "y")


@pytest.mark.parametrize("label", ["a+b", "p;q", "x<=1", "s(1,_2)*t", "a\\b", "max", "End", "7"])
def test_row_names(label):
    problem = loads(f"{GUROBI}Minimize\n {label}: x\nSubject To\n {label}: x <= 1\nEnd")
    assert goals(problem) == {label: ("min", {"x": 1}, 0)}
    assert problem.constraints[0].name == label


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("x+y", {"x": 1, "y": 1}),
        ("x-y", {"x": 1, "y": -1}),
        ("3 x-y", {"x": 3, "y": -1}),
        ("2x + y", {"x": 2, "y": 1}),
        ("3*x - y", {"x": 3, "y": -1}),
        ("x/2 + y", {"x": F(1, 2), "y": 1}),
        ("-x + y", {"x": -1, "y": 1}),
        ("2 (x + y)", {"x": 2, "y": 2}),
        ("x - y\\why", {"x": 1, "y": -1}),
    ],
)
def test_typed_arithmetic_stays_arithmetic(text, terms):
    assert goals(loads(edited(text, "")))["g"][1] == terms
    assert goals(loads(edited(text), dialect="typed"))["g"][1] == terms
    assert goals(loads(edited(text), notice="--dialect solver"))["g"][1] == terms


@pytest.mark.parametrize("text", ["x+y", "x + y #why", "x + y # a-b", "x + y /* 2nd\n p-q */"])
def test_what_a_program_cannot_have_written_needs_no_warning(text):
    assert goals(loads(edited(text, CPLEX)))["g"][1] == {"x": 1, "y": 1}


@pytest.mark.parametrize("head", [GUROBI, "\\* plan *\\\n"])
def test_a_copied_header_does_not_turn_a_typed_file_into_names(head):
    text = f"{head}Maximize\nf: 3x+2y\ng: x-y\nSubject To\nc: x+y<=4\nd: 2x <= 3\nEnd"
    problem, _ = heard(text)
    assert goals(problem) == {"f": ("max", {"x": 3, "y": 2}, 0), "g": ("max", {"x": 1, "y": -1}, 0)}


@pytest.mark.parametrize("text", ["3 x-y", "x-y + x", "x*y"])
def test_a_name_made_of_variables_draws_a_warning(text):
    word = next(word for word in text.split() if len(word) == 3)
    content = edited("y").replace("End", f" d: {text} <= 1\nEnd")
    assert word in loads(content, notice="--dialect typed").variable_names
    assert word in loads(content, dialect="solver").variable_names


@pytest.mark.parametrize("name", ["ship_A-B", "crop_2020/21", "Generator-p(1,2)"])
def test_without_a_header_a_likely_name_is_arithmetic_with_a_warning(name):
    text = f"Maximize\n f: 3 {name} + y\nSubject To\n c: {name} + y <= 6\nEnd"
    assert name not in loads(text, notice=f"<input>:2: '{name}' is read as arith").variable_names


def test_a_typed_file_whose_variables_never_stand_alone_needs_no_warning():
    assert loads("max\n f: a-b\n g: b-c\nst\n a-c <= 1\nend").variable_names == ("a", "b", "c")


def test_a_lone_number_on_the_left_is_a_constant_with_a_warning():
    text = f"{GUROBI}Maximize\n x + 2\nSubject To\n c: x + 3 <= 6\n d: 1 <= x <= 5\nEnd"
    problem = loads(text, notice="'3' is read as arithmetic")
    assert rows(problem) == [(None, {"x": 1}, 3), (1, {"x": 1}, 5)]
    assert problem.objectives[0].constant == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x + [ 2 x ^2 + x * y ] / 2", "quadratic"),
        ("x + [ x^2 ]/2", "quadratic"),
        ("x + [x^2]/2", "quadratic"),
        ("x * y", "not linear"),
        ("x*y", "not linear"),
    ],
)
def test_nonlinear_parts_of_an_export_are_refused(text, cause):
    assert_refused(edited(text), "lp", 4, cause)


def test_a_name_after_a_comment_stays_whole():
    assert goals(loads(edited("p-q + y\n h: /* only */ p-q"), notice="'p-q'"))["h"][1] == {"p-q": 1}


def test_highs_keeps_names_that_begin_like_numbers():
    text = "\\ File written by HiGHS\nmin\n obj: +1 ...100 -2 7 +5\nst\n 1: +1 7 <= +7\nend"
    assert goals(loads(text)) == {"obj": ("min", {"...100": 1, "7": -2}, 5)}


def test_a_bound_on_the_line_of_its_heading():
    text = edited("y", CPLEX).replace("End", "Bounds -Inf <= y <= 4\nEnd")
    assert bounds(loads(text))["y"] == (None, 4)


def test_names_that_gurobi_repeats():
    text = f"{GUROBI}Maximize\n x\nSubject To\n c: x <= 1\n c: x <= 2\nEnd"
    assert [row.name for row in loads(text, notice="named 'c'").constraints] == ["c", "c_2"]
    loads(edited("x + x"), notice="'x' occurs twice")


def test_a_name_that_looks_like_an_alias():
    text = exported("p,q").replace(" y", " _whole0_0_")
    assert loads(text).variable_names == ("p,q", "_whole0_0_")

import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

import exactmoo
from exactmoo import Problem, examples
from exactmoo.report import text_of
from tests.report.support import LONG, MARKUP, SHAPES, named, results, triangle
from tests.support import ROOT


def flat(item, **options):
    return " ".join(text_of(item, **options).split())


def test_a_witness_is_shown_with_its_objective_values():
    problem = examples.load("production")
    report = exactmoo.check(problem, "waste")
    point, rival = (tuple(map(Fraction, x)) for x in ((0, 0, 30), (60, 35, 0)))
    shown = replace(report["waste"].witness, point=point, dominated_by=rival)
    report = replace(report, objectives=(replace(report["waste"], lost=shown),))
    assert str(report).splitlines()[3:] == [
        "Without waste, the efficient solution A is lost: B then dominates it.",
        "                A     B  B is",
        "  max profit  600  4600  better",
        "  min waste    30   400  worse",
        "  max jobs     60   320  better",
        "  chairs        0    60",
        "  tables        0    35",
        "  shelves      30     0",
    ]


def test_a_gained_solution_is_called_so():
    text = flat(exactmoo.check(SHAPES["gained"]))
    assert "Without f1, solution A becomes efficient, although B dominates it." in text


def test_several_nonessential_objectives_draw_the_warning():
    assert "`exactmoo reduce`" in flat(exactmoo.check(examples.load("diet")))
    assert "together" not in flat(exactmoo.check(examples.load("production")))


def test_the_relation_is_shown_on_request():
    report = exactmoo.check(examples.load("production"), relation=True)
    assert "min waste essential subset (loses)" in flat(report, relation=True)
    assert "subset" not in flat(report)


def test_a_large_model_stays_short():
    rows = [[int(j % 27 == i) for j in range(900)] for i in range(27)]
    report = exactmoo.check(Problem.from_matrices(rows, [[1] * 900], [1]), ["f1", "f2", "f3"])
    assert len(str(report.problem).splitlines()) < 30
    many = replace(report, objectives=report.objectives * 9)
    assert len(str(many).splitlines()) < 100
    assert "more essential objectives; see `--objective NAME`" in flat(many)
    assert max(map(len, str(many).splitlines())) <= 100


def test_results_out_of_time_say_so():
    problem = examples.load("energy")
    assert "stopped with 5 objectives undecided" in flat(exactmoo.check(problem, time_limit=0))
    assert "Incomplete" in flat(exactmoo.reduce(problem, time_limit=0))
    assert "stopped" in flat(exactmoo.compare(problem, "cost", "land", time_limit=0))


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        ("ray", "runs on forever along 1 ray"),
        ("ray", "ideal unbounded 0"),
        ("line", "no vertex: it runs on forever both ways along 1 line"),
        ("empty", "No solution is efficient"),
    ],
)
def test_unusual_fronts_are_described_in_words(shape, words):
    assert words in flat(exactmoo.front(SHAPES[shape]))


def test_rounded_numbers_point_to_the_exact_ones():
    text = flat(exactmoo.front(triangle(LONG)))
    assert "~0.333333" in text
    assert text.endswith("--json and the certificate hold the exact values.")
    assert "~" not in flat(exactmoo.front(triangle("1/3")))


def test_one_point_and_one_linear_program():
    problem = triangle(2)
    assert "is efficient: it maximises 0.5 f1 + 0.5 f2" in flat(
        exactmoo.efficiency(problem, [1, 1])
    )
    assert "is not efficient: B dominates" in flat(exactmoo.efficiency(problem, [0, 0]))
    assert "The optimal value of f1 is 2." in flat(exactmoo.solve(problem, "f1"))
    assert "f1 is unbounded" in flat(exactmoo.solve(SHAPES["ray"], "f1"))


def test_a_model_reads_as_algebra():
    problem = Problem.from_expressions(
        {"gain": "2 - x/3"}, {"mix": "1 <= x + y <= 2", "tie": "x = y"}, {"y": (None, None)}
    )
    assert flat(problem) == (
        "1 objective, 2 constraints, 2 variables max gain -1/3 x + 2 mix 1 <= x + y <= 2 "
        "tie x - y = 0 bound y is free bound every other variable >= 0"
    )


def test_names_stay_text():
    for item in results(named(*MARKUP)):
        assert all(name in str(item) for name in MARKUP[:2])
    for item in results(named("a\u202eb", "c", "d", "x\u2028", "y")):
        assert str(item).isascii()


def test_wide_letters_keep_the_columns_aligned():
    lines = str(exactmoo.check(named("利益利益", "abcdefgh", "c", "x", "y"))).splitlines()
    assert lines[1].startswith("max 利益利益  essential")
    assert lines[2].startswith("max abcdefgh  essential")


def test_printing_loads_nothing_heavy():
    code = (
        "import sys, exactmoo as m; str(m.check(m.examples.load('production')));"
        "print({'matplotlib', 'numpy', 'html', 'exactmoo.report.full_report'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout.strip() == "set()"


def test_other_things_have_no_text():
    with pytest.raises(TypeError, match="not int"):
        text_of(3)

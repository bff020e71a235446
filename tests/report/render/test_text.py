import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

import exactmoo
from exactmoo import Problem, examples
from exactmoo.report import text_of
from tests.report.support import LONG, MARKUP, SHAPES, flat, named, results, triangle
from tests.support import ROOT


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
    assert flat(many).count("Without") in (1, 2)
    assert flat(many, everything=True).count("Without") == 27


def test_when_all_are_essential_one_line_points_to_regret():
    assert "`exactmoo regret`" in str(exactmoo.check(triangle(1))).splitlines()[-1]
    assert "regret" not in flat(exactmoo.check(triangle(1), "f1"))
    assert "regret" not in flat(exactmoo.check(examples.load("production")))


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
    assert "~" not in flat(exactmoo.front(triangle("1/4")))
    exact = flat(exactmoo.front(triangle(LONG)), exact=True)
    assert (str(LONG) in exact, "~" in exact) == (True, False)


def with_witness(problem, point, rival):
    report = exactmoo.check(problem, "f1")
    shown = replace(report["f1"].witness, point=point, dominated_by=rival)
    return replace(report, objectives=(replace(report["f1"], lost=shown),))


def test_a_table_leads_with_decimals_and_keeps_short_fractions_beside_them():
    a, b = (Fraction(38100, 7), Fraction(25)), (Fraction(288950, 49), Fraction(1, 2))
    assert str(with_witness(triangle(6000), a, b)).splitlines()[4:7] == [
        "                 A         B  B is    A exactly  B exactly",
        "  max f1  ~5442.86  ~5896.94  better    38100/7  288950/49",
        "  max f2     25         0.5   worse",
    ]


def test_a_difference_beyond_the_digits_shown_is_stated():
    text = flat(with_witness(triangle(1), (LONG, LONG), (Fraction(1, 3), LONG)))
    assert "max f1 ~0.333333 ~0.333333 worse by ~3.3e-31" in text
    assert "x1 ~0.333333 ~0.333333 lower by ~3.3e-31" in text
    assert "max f2 ~0.333333 ~0.333333 same x1" in text


def test_a_wide_table_is_printed_in_parts():
    rows = [[k * 1000 + 1, -k] for k in range(1, 15)]
    front = exactmoo.front(Problem.from_matrices([*rows, [-1, 1]], [[3, 7]], [1]))
    lines = str(front).splitlines()
    assert max(map(len, lines)) <= 100
    assert all(f"max f{k}" in flat(front) for k in range(1, 16))
    assert sum(line.startswith("  ideal") for line in lines) > 1


def test_one_point_and_one_linear_program():
    problem = triangle(2)
    assert "is efficient: it maximises f1 + f2" in flat(exactmoo.efficiency(problem, [1, 1]))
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

import csv
import io
import json
import re
from fractions import Fraction

import pytest

import exactmoo
from exactmoo import examples
from exactmoo.model.numbers import parse
from exactmoo.report import csv_of, data_of
from tests.report.support import HUGE, MARKUP, SHAPES, bounds, named, results, triangle
from tests.support import ROOT


def table(front):
    return list(csv.reader(io.StringIO(csv_of(front))))


@pytest.mark.parametrize("shape", SHAPES)
def test_every_result_is_plain_json_and_has_text(shape):
    for item in results(SHAPES[shape]):
        data = data_of(item)
        assert json.loads(json.dumps(data), parse_float=pytest.fail) == data
        assert str(item).strip()


def test_a_witness_can_be_checked_from_its_data():
    problem = examples.load("production")
    data = data_of(exactmoo.check(problem))
    verdicts = {finding["name"]: finding["verdict"] for finding in data["objectives"]}
    assert verdicts == {"profit": "essential", "waste": "essential", "jobs": "nonessential"}
    witness = data["objectives"][1]["witness"]
    assert witness == data["objectives"][1]["lost"]
    assert exactmoo.efficiency(problem, witness["point"]).efficient
    rest = problem.with_objectives(witness["dominated_under"])
    assert not exactmoo.efficiency(rest, witness["point"]).efficient
    rival = [witness["dominated_by"].get(name, 0) for name in problem.variable_names]
    assert problem.values(rival) == tuple(map(Fraction, witness["dominated_by_values"].values()))


def test_a_front_is_exact_at_any_length():
    vertices = data_of(exactmoo.front(triangle(HUGE)))["vertices"]
    assert [list(map(parse, vertex)) for vertex in vertices] == [[0, HUGE], [HUGE, 0]]


def test_a_front_with_a_line_has_points_but_no_vertices():
    data = data_of(exactmoo.front(SHAPES["line"]))
    assert (data["vertices"], len(data["points"]), len(data["lines"])) == ([], 1, 1)
    assert data["ideal"] == [None, None]


def test_reduction_and_comparison():
    problem = examples.load("production")
    assert data_of(exactmoo.reduce(problem))["dropped"] == ["jobs"]
    data = data_of(exactmoo.compare(problem, "profit", ["profit", "waste"]))
    assert (data["relation"], data["only_first"]) == ("subset", None)
    assert data["only_second"]["efficient_under"] == ["profit", "waste"]


def test_every_key_is_documented():
    problem = examples.load("diet")
    own = {*problem.objective_names, *problem.variable_names}
    own |= {row.name for row in problem.constraints}
    keys = set(
        re.findall(
            r'"(\w+)":', json.dumps(list(map(data_of, results(problem)[1:] + bounds(problem))))
        )
    )
    manual = (ROOT / "docs" / "reports.md").read_text(encoding="utf-8")
    assert keys - own <= set(re.findall(r"`(\w+)`", manual))


def test_csv_has_decimals_and_guarded_fractions():
    header, first, _ = table(exactmoo.front(triangle("1/3")))
    row = dict(zip(header, first, strict=True))
    assert (row["kind"], row["f1"], row["f2"]) == ("vertex", "0", "0.33333333333333333")
    assert (row["f2 (exact)"], row["x2 (exact)"]) == ("'1/3", "'1/3")


@pytest.mark.parametrize("names", [MARKUP, ("-1", "@a", " =1", "1/3", 'a;=1,"b"')])
def test_csv_names_stay_text(names):
    header = table(exactmoo.front(named(*names)))[0]
    assert [cell.removeprefix("'") for cell in header[1:6]] == list(names)
    assert all(cell[0] == "'" or cell[0].isalpha() for cell in header)


def test_csv_within_a_gap_has_a_row_for_each_solution_with_the_gap_and_the_units():
    header, *rows = table(exactmoo.front(triangle("1/3"), gap="1%"))
    rows = [dict(zip(header, row, strict=True)) for row in rows]
    assert {(row["kind"], row["f1 (exact)"], row["x2 (exact)"]) for row in rows} == {
        ("point", "'0", "'1/3"),
        ("point", "'1/3", "'0"),
    }
    assert {(row["gap"], row["f2 (unit)"]) for row in rows} == {("0", "0.33333333333333334")}


def test_csv_lists_rays_and_the_efficient_set():
    rows = table(exactmoo.front(SHAPES["ray"], solutions=True))
    assert [row[:4] for row in rows[1:]] == [
        ["vertex", "0", "0", "0"],
        ["ray", "1", "-1", ""],
        ["solution vertex", "0", "0", "0"],
        ["solution ray", "1", "-1", "1"],
    ]
    assert len(table(exactmoo.front(SHAPES["empty"]))) == 1

"""Small files that are easy to misread, with the verdicts of the models that they stand for."""

import io

import pytest

from exactmoo import ModelError, check, solve
from exactmoo.formats import WRITABLE, dumps, read
from tests.formats.support import SAMPLES, assert_refused, heard, loads
from tests.model.support import goals, rows
from tests.support import DATA


def awkward(name, **options):
    problem, notices = heard((DATA / "awkward" / name).read_bytes(), **options)
    return problem, [notice for notice in notices if "priorities" not in notice]


def verdicts(problem):
    return [finding.verdict for finding in check(problem)]


@pytest.mark.parametrize(
    ("name", "variables"),
    [
        ("hyphen-name.lp", ("ship_A-B", "y")),
        ("slash-name.lp", ("crop_2020/21", "y")),
        ("comma-name.lp", ("ship_north,south_", "y")),
        ("nested-parens.lp", ("use(coal_(hard))", "y")),
        ("empty-row.lp", ("x", "y")),
        ("free-row.mps", ("x", "y")),
    ],
)
def test_two_essential_objectives(name, variables):
    problem, notices = awkward(name)
    assert (problem.variable_names, notices) == (variables, [])
    assert verdicts(problem) == ["essential", "essential"]


@pytest.mark.parametrize(
    ("old", "new"),
    [(" ", "\u00a0"), (" ", "\t"), ("\n", "  \n\n"), ("\n", "\n  "), (" - f", " – f")],
)
@pytest.mark.parametrize("name", ["hyphen-name.lp", "pulp-sense.mps", "glpk-senses.mps"])
def test_a_copied_file_still_shows_its_writer(name, old, new):
    problem, notices = heard((DATA / "awkward" / name).read_text().replace(old, new))
    assert problem == awkward(name)[0]
    assert any("no sense" in notice for notice in notices) == name.startswith("glpk")


def test_a_row_name_with_a_sign():
    problem, notices = awkward("row-name.lp")
    assert ([row.name for row in problem.constraints], notices) == (["c", "cap_(1,_2)+a"], [])


@pytest.mark.parametrize(
    ("name", "optimum"),
    [("pulp-sense.mps", 10), ("lp-solve.lp", 11), ("fortran-exponent.mps", -25)],
)
def test_optima(name, optimum):
    problem, notices = awkward(name)
    assert (solve(problem, problem.objective_names[-1]).value, notices) == (optimum, [])


def test_cplex_mps_is_ambiguous_until_settled():
    _, (notice,) = awkward("cplex-max.mps")
    assert "ambiguous" in notice
    assert "--dialect cplex-max" in notice
    assert awkward("cplex-max.mps", dialect="cplex-max") == awkward("cplex-max.lp")
    as_written = {"gain": ("min", {"x": -1}, 0), "jobs": ("min", {"x": 2}, 0)}
    for options in ({"dialect": "cplex-min"}, {"optimize": {"gain": "min"}}):
        problem, notices = awkward("cplex-max.mps", **options)
        assert (goals(problem), notices) == (as_written, [])
    for senses in ({"gain": "max"}, {"jobs": "max"}, {"gain": "max", "jobs": "max"}):
        assert verdicts(awkward("cplex-max.mps", optimize=senses)[0]) == ["nonessential"] * 2


def test_glpk_mps_asks_for_each_sense():
    assert "minimised: 'gain', 'waste'. Give" in awkward("glpk-senses.mps")[1][0]
    assert "minimised: 'waste'. Give" in awkward("glpk-senses.mps", optimize={"gain": "max"})[1][0]
    problem, notices = awkward("glpk-senses.mps", optimize={"gain": "max", "waste": "min"})
    assert (verdicts(problem), notices) == (["essential", "essential"], [])


@pytest.mark.parametrize("options", [{"dialect": "mop"}, {"optimize": {"watch": "max"}}])
def test_a_free_row_can_be_made_an_objective(options):
    problem, _ = awkward("free-row.mps", **options)
    assert (goals(problem)["watch"], len(rows(problem))) == (("max", {"x": 1}, 0), 1)


@pytest.mark.parametrize(
    "text",
    [
        "Subject To\n cap: x + y <= 1\nEnd",
        "Minimize\n\nSubject To\n cap: x + y <= 1\nEnd",
        "Minimize\n obj:\nSubject To\n cap: x + y <= 1\nEnd",
        "Minimize\n obj: 0 x\nSubject To\n cap: x + y <= 1\nEnd",
        "min: ;\ncap: x + y <= 1;",
        "ROWS\n L cap\nCOLUMNS\n x cap 1\n y cap 1\nRHS\n R cap 1\nENDATA",
        "ROWS\n N obj\n L cap\nCOLUMNS\n x cap 1\n y cap 1\nRHS\n R cap 1\nENDATA",
        '{"format": "exactmoo-model", "version": 1, "variables": [{"name": "x"}, {"name": "y"}],'
        '"constraints": [{"name": "cap", "terms": {"x": 1, "y": 1}}], "objectives": []}',
    ],
)
def test_a_file_without_an_objective_takes_them_from_the_user(text):
    problem = loads(text, optimize={"x": "max", "cap": "min"})
    assert goals(problem) == {"x": ("max", {"x": 1}, 0), "cap": ("min", {"x": 1, "y": 1}, 0)}


def test_the_error_for_no_objective_names_the_options():
    assert_refused("Subject To\n x <= 1\nEnd", None, 0, "--max or --min")


@pytest.mark.filterwarnings("ignore::exactmoo.ModelWarning")
@pytest.mark.parametrize("format", WRITABLE)
def test_objectives_are_added_under_the_names_that_notes_restore(format):
    text = dumps(awkward("hyphen-name.lp")[0], format)
    problem = loads(text, optimize={"jobs": "min", "z: 2 ship_A-B": "max"})
    assert list(goals(problem).values())[1:] == [("min", {"y": 1}, 0), ("max", {"ship_A-B": 2}, 0)]


def test_unknown_options_are_refused():
    with pytest.raises(ModelError, match="dialect: expected one of typed, solver"):
        read(io.StringIO(SAMPLES["lp"]), dialect="ampl")
    with pytest.raises(ModelError, match="reader: expected one of gurobi"):
        dumps(loads(SAMPLES["lp"]), "lp", reader="excel")

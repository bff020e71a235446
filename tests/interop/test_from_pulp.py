"""`Problem.from_model` on PuLP's models."""

import pickle

import pytest

from exactmoo import ModelWarning, Problem
from tests.interop.from_model_support import Network, assert_optima, bounds, goals, refusal, rows

pulp = pytest.importorskip("pulp")
pytestmark = pytest.mark.filterwarnings("error::exactmoo.ModelWarning", "error::DeprecationWarning")
before_4 = pytest.mark.skipif(
    hasattr(pulp.LpProblem, "has_sos"), reason="in PuLP 4 a variable belongs to a model"
)


def small():
    m = pulp.LpProblem("plan", pulp.LpMaximize)
    y, x = m.add_variable("y", 0, 4), m.add_variable("x", 0, 4)
    m += x + y <= 5, "cap"
    m += x + 2 * y + 1, "gain"
    return m, x, y


def test_an_awkward_model():
    m = pulp.LpProblem("plan")
    a, b = m.add_variable("ship_(1,2)", 0), m.add_variable("b", None, 2.5)
    on = m.add_variable("on", cat=pulp.LpBinary)
    on.setInitialValue(1)
    on.fixValue()
    m += 0.1 * a + 3 >= b + on, "link"
    m += a + b == 4, "total"
    m += pulp.lpSum([]) <= 5, "empty"
    m += a - 2, "cost"
    m.get_constraint_by_name("total").changeRHS(6)
    problem, a = Problem.from_model(m), a.name
    assert problem.name == "plan"
    assert bounds(problem) == {a: ("0", None), "b": (None, "5/2"), "on": ("1", "1")}
    assert rows(problem) == {
        "link": ("-3", {a: "1/10", "b": "-1", "on": "-1"}, None),
        "total": ("6", {a: "1", "b": "1"}, "6"),
        "empty": (None, {}, "5"),
    }
    assert goals(problem) == {"cost": ("min", {a: "1"}, "-2")}


@before_4
def test_the_model_is_left_as_it_was():
    m, x, y = small()
    m += x >= y
    before = pickle.dumps(m)
    problem = Problem.from_model(m, {"f": x + m.add_variable("z", 0, 1)})
    assert pickle.dumps(m) == before
    assert problem.variable_names == ("x", "y", "z")
    assert list(rows(problem)) == ["cap", "_C1"]


def test_optima_agree_with_pulps_solver():
    data, m = Network(), pulp.LpProblem()
    ship = {route: m.add_variable(f"ship_{route}", 0, 20) for route in data.routes}
    stock = {shelf: m.add_variable(f"stock_{shelf}", 0, 15) for shelf in data.shelves}
    for row in (*data.supplies(ship), *data.balances(ship, stock)):
        m += row
    expected, objectives = {}, data.objectives(ship)
    for name, expression in objectives.items():
        m.sense = pulp.LpMaximize if data.senses[name] == "max" else pulp.LpMinimize
        m.setObjective(expression)
        m.solve(pulp.HiGHS(msg=False))
        expected[name] = pulp.value(expression)
    assert_optima(Problem.from_model(m, objectives, data.senses), expected)


def test_given_objectives():
    m, x, y = small()
    assert goals(Problem.from_model(m, [m.objective, y, x - y], {"y": "min"})) == {
        "gain": ("max", {"x": "1", "y": "2"}, "1"),
        "y": ("min", {"y": "1"}, "0"),
        "f3": ("max", {"x": "1", "y": "-1"}, "0"),
    }
    assert "objective 'f': expected a linear expression of PuLP" in refusal(m, {"f": x <= 1})
    assert "expected a dict from names to expressions" in refusal(m, x + y)


def test_a_model_that_was_solved_without_an_objective():
    m = pulp.LpProblem()
    x = m.add_variable("x", 0)
    m += x <= 1
    m += 0
    m.solve(pulp.HiGHS(msg=False))
    assert "the model has no objective" in refusal(m)
    assert Problem.from_model(m, {"f": x}).variable_names == ("x",)


def test_integers_are_refused_or_relaxed():
    m, x, _ = small()
    m += m.add_variable("on", cat=pulp.LpBinary) >= x
    assert "'on' is an integer variable" in refusal(m)
    with pytest.warns(ModelWarning, match="LP relaxation"):
        assert bounds(Problem.from_model(m, relax=True))["on"] == ("0", "1")
    assert m.isMIP()


@before_4
@pytest.mark.parametrize("kind", ["sos1", "sos2"])
def test_sos_constraints_are_refused(kind):
    m, x, y = small()
    getattr(m, kind)["either"] = {x: 1, y: 2}
    assert "SOS constraint 'either'" in refusal(m, relax=True)


@before_4
def test_names_that_pulp_made_equal_stay_two_variables():
    m, _, _ = small()
    m += m.add_variable("a-b") <= 2 * m.add_variable("a b"), "pair"
    with pytest.warns(ModelWarning, match="several variables are named 'a_b'"):
        assert rows(Problem.from_model(m))["pair"] == (None, {"a_b": "1", "a_b#2": "-2"}, "0")


@before_4
def test_variables_of_another_model():
    (m, _, _), (other, x, _) = small(), small()
    assert "not in this model, though one there is also named 'x'" in refusal(m, {"f": x})
    with pytest.warns(ModelWarning, match="objective 'f' shares no variable with the model"):
        Problem.from_model(m, {"f": other.add_variable("z", 0, 1)})

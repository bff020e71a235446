"""The real solvers and modelling libraries, made quiet. A test is skipped without its package."""

import warnings

import pytest


@pytest.fixture(scope="session")
def gurobi():
    """The package, and an environment that prints nothing."""
    gp = pytest.importorskip("gurobipy")
    with gp.Env(params={"OutputFlag": 0}) as env:
        yield gp, env


@pytest.fixture
def new_cplex():
    cplex = pytest.importorskip("cplex")

    def new():
        model = cplex.Cplex()
        for stream in ("log", "results", "warning", "error"):
            getattr(model, f"set_{stream}_stream")(None)
        return model

    return new


@pytest.fixture
def new_xpress():
    xp = pytest.importorskip("xpress")

    def new():
        # Xpress warns that it runs under its community licence.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            model = xp.problem()
        model.controls.outputlog = 0
        return model

    return new

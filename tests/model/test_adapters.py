"""What holds of `Problem.from_model` without any library. The rest is in `tests/interop/`."""

import subprocess
import sys

import pytest

from exactmoo import ModelError, Problem
from tests.support import ROOT


class Model:
    """A stranger with the name that three libraries give their models."""


@pytest.mark.parametrize("stranger", ["plan.lp", None, Model(), Model])
def test_other_objects_are_refused(stranger):
    with pytest.raises(
        ModelError, match="expected a model of Pyomo, gurobipy, PuLP, linopy or cobra"
    ):
        Problem.from_model(stranger)


def test_no_library_is_imported_to_tell_whose_a_model_is():
    program = """
import sys, exactmoo
try:
    exactmoo.Problem.from_model(object())
except exactmoo.ModelError:
    print(sorted({"pyomo", "gurobipy", "pulp", "linopy", "cobra", "numpy"} & set(sys.modules)))
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "[]\n"

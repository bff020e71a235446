"""Runs the examples of the page on modelling libraries. Each needs only its own library."""

import doctest
import re

import pytest

from tests.support import ROOT
from tests.test_docs import blocks

PAGE = ROOT / "docs" / "modelling-libraries.md"
EXAMPLES = {
    re.findall(r"^>>> import (\w+)", text, re.MULTILINE)[:2][-1]: text
    for language, _, text in blocks(PAGE)
    if language == "pycon"
}


@pytest.mark.parametrize("package", ["pyomo", "gurobipy", "pulp", "linopy", "cobra", "exactmoo"])
def test_the_example_prints_what_the_page_shows(package, monkeypatch):
    library = pytest.importorskip(package)
    if package == "cobra":
        # cobra's default solver would print a licence notice if Gurobi is installed.
        monkeypatch.setattr(library.Configuration(), "solver", "glpk")
    test = doctest.DocTestParser().get_doctest(EXAMPLES[package], {}, PAGE.name, None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0

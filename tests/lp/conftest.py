import pytest

from exactmoo.lp import core, factors, inverse, sparse, strategy


@pytest.fixture(params=["dense", "sparse", "sparse with a core", "sparse in fractions"])
def kernel(request, monkeypatch):
    """Sends small programs down the paths that large ones take."""
    if request.param != "dense":
        monkeypatch.setattr(strategy, "_SMALL_INVERSE", -1)
        monkeypatch.setattr(strategy, "_DENSE_SHARE", 0)
    if request.param == "sparse with a core":
        monkeypatch.setattr(factors, "_CHEAP_STEP", 0)
        monkeypatch.setattr(factors, "_DENSE_SHARE", 1000)
        monkeypatch.setattr(core, "_SOLVES_BEFORE_INVERSE", 1)
    if request.param == "sparse in fractions":
        for module in (inverse, sparse):
            monkeypatch.setattr(module, "numerators", lambda vector: None)

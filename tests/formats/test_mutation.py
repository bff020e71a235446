"""A short run of the fuzzer."""

from itertools import islice

import pytest

from exactmoo.formats import READABLE
from tests.formats.fuzzer import cases, is_read


@pytest.mark.parametrize("format", READABLE)
def test_damaged_files_yield_a_model_or_a_located_error(format):
    outcomes = {is_read(*case) for case in islice(cases(format, seed=0, stretch=0), 1000)}
    assert outcomes == {True, False}

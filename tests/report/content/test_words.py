import decimal
from fractions import Fraction

import pytest

from exactmoo.report.content.words import number, printable
from tests.report.support import HUGE, LONG


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (0, "0"),
        (1200, "1200"),
        (Fraction(-7, 20), "-0.35"),
        (Fraction(-1, 3), "-1/3"),
        (10**40, "1e+40"),
        (10**40 + 1, "~1.00000e+40"),
        (Fraction(1, 10**9), "1e-9"),
        (LONG, "~0.333333"),
        (-HUGE, "~-1.42857e+4999"),
        (1 / HUGE, "~7.00000e-5000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_number_is_exact_or_marked(value, shown):
    assert number(Fraction(value)) == shown


def test_the_users_decimal_context_changes_nothing():
    with decimal.localcontext(prec=2, traps=[decimal.Inexact], rounding=decimal.ROUND_UP):
        assert number(LONG) == "~0.333333"


def test_control_and_bidi_characters_are_escaped():
    assert printable("a\x1b[31m\u202eb\n\u2066\x9b") == r"a\x1b[31m\u202eb\n\u2066\x9b"


@pytest.mark.parametrize("name", ["利益", "coût\xa0net", "می\u200cخواهم", "[red]"])
def test_ordinary_names_are_unchanged(name):
    assert printable(name) == name

import decimal
import random
from fractions import Fraction

import pytest

from exactmoo.report.content.figures import (
    Figure,
    bound,
    compared,
    in_full,
    marked,
    rounded,
    small_integers,
)
from tests.report.support import HUGE, LONG


def shown_id(value):
    return value if isinstance(value, str) else ""


@pytest.mark.parametrize(
    ("value", "in_formula", "in_table"),
    [
        (0, "0", "0"),
        (1200, "1200", "1200"),
        (10090, "10090", "10,090"),
        (Fraction(-7, 20), "-0.35", "-0.35"),
        (Fraction(-1, 3), "-1/3", "~-0.333333"),
        (Fraction(38100, 7), "38100/7", "~5442.86"),
        (Fraction(10**12, 3), "~333333333333", "~333,333,333,333"),
        (1 - LONG / 10**9, "~1.00000", "~1.00000"),
        (10**40, "1e+40", "1e+40"),
        (10**40 + 1, "~1.00000e+40", "~1.00000e+40"),
        (Fraction(1, 10**9), "1e-9", "1e-9"),
        (LONG, "~0.333333", "~0.333333"),
        (-HUGE, "~-1.42857e+4999", "~-1.42857e+4999"),
        (1 / HUGE, "~7.00000e-5000", "~7.00000e-5000"),
    ],
    ids=shown_id,
)
def test_a_number_is_exact_or_marked(value, in_formula, in_table):
    assert (marked(Fraction(value)), marked(Figure(Fraction(value)))) == (in_formula, in_table)


def test_rounding_agrees_with_decimal_division():
    draw = random.Random(1)
    modes = {1: decimal.ROUND_CEILING, 0: decimal.ROUND_HALF_EVEN, -1: decimal.ROUND_FLOOR}

    def integer():
        kind = draw.choice([draw.getrandbits(draw.randint(1, 400)), 1, 2, 8, 125, 995, 1005])
        return max(1, kind * 10 ** draw.randint(0, 40) + draw.choice([-1, 0, 0, 1]))

    for _ in range(5000):
        top, bottom = draw.choice([-1, 1]) * integer(), integer()
        digits, side = draw.randint(1, 17), draw.randint(-1, 1)
        context = decimal.Context(digits, modes[side])
        expected = context.divide(top, bottom), not context.flags[decimal.Inexact]
        assert rounded(Fraction(top, bottom), digits, side) == expected


def test_the_users_decimal_context_changes_nothing():
    with decimal.localcontext(prec=2, traps=[decimal.Inexact], rounding=decimal.ROUND_UP):
        assert marked(LONG) == "~0.333333"


@pytest.mark.parametrize(
    ("value", "lower", "upper"),
    [
        (Fraction(1, 20), "5%", "5%"),
        (Fraction(1, 20) + 1 / HUGE, "5%", "5.01%"),
        (Fraction(1, 20) - 1 / HUGE, "4.99%", "5%"),
        (Fraction(2, 3), "66.6%", "66.7%"),
        (Fraction(1, 3 * 10**16), "3.33e-15%", "3.34e-15%"),
        (Fraction(123456), "12,300,000%", "12,400,000%"),
    ],
    ids=shown_id,
)
def test_bounds_are_rounded_outwards(value, lower, upper):
    assert (marked(bound(value, -1, True)), marked(bound(value, 1, True))) == (lower, upper)


def test_a_bound_stays_on_its_side_of_the_tolerance():
    tolerance = Fraction("0.04555")
    assert marked(bound(Fraction("0.045521"), 1, True, tolerance)) == "4.553%"
    assert marked(bound(Fraction("0.045572"), -1, True, tolerance)) == "4.557%"


def test_close_values_get_the_digits_that_tell_them_apart():
    figures = compared([Fraction(1, 3), Fraction(1, 3) + Fraction(1, 10**8)])
    assert list(map(marked, figures)) == ["~0.33333333", "~0.33333334"]


def test_a_fraction_is_given_in_full_only_if_short():
    assert (in_full(Fraction(-100, 7), 5), in_full(Fraction(1000, 7), 5)) == ("-100/7", "")
    assert len(in_full(HUGE, 6000)) == 5003


def test_weights_become_small_integers_where_they_can():
    assert small_integers([Fraction(2, 11), Fraction(-3, 11), Fraction(6, 11)]) == [2, -3, 6]
    assert small_integers([LONG, 2 * LONG, Fraction(0)]) == [1, 2, 0]
    assert small_integers([LONG, 1 - LONG]) is None
    assert small_integers([Fraction(1), Fraction(1, 997), Fraction(1, 991)]) is None

from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction as F

import pytest

from exdate.calculator import ExdateError
from exdate.calculator.figures import exact, fixed, nearest, parse_number, round_to


@pytest.mark.parametrize(
    ("text", "value"),
    [("244.36", F(24436, 100)), (" 1/7 ", F(1, 7)), (".5", F(1, 2)), ("-3", -3), ("9" * 40, 10**40 - 1)],
)
def test_numbers_are_read_exactly(text, value):
    assert parse_number(text, "x") == value


@pytest.mark.parametrize("text", ["", "NaN", "inf", "1_000", "1e3", "1,5", "1/0", "1.", "\u0663", "9" * 41, "9" * 50])
def test_loose_numbers_are_refused(text):
    with pytest.raises(ExdateError, match="--close"):
        parse_number(text, "--close")


def test_rounding_agrees_with_decimal_half_up():
    for thousandths in range(-2600, 2600, 5):
        for places in range(5):
            wanted = (Decimal(thousandths) / 1000).quantize(Decimal(10) ** -places, ROUND_HALF_UP) + 0
            assert fixed(F(thousandths, 1000), places) == str(wanted)
            assert round_to(F(thousandths, 1000), places) == wanted


def test_the_float_trap():
    assert nearest(50 * F("1.15")) == 58


def test_one_unit_below_a_half_rounds_down():
    assert [nearest(F(n, 7)) for n in (3, 4, 10, 11, -3, -4)] == [0, 1, 1, 2, 0, -1]


def test_no_places_keeps_the_value():
    assert round_to(F(1, 3), None) == F(1, 3)


@pytest.mark.parametrize(
    ("value", "least", "text"),
    [(F(1, 7), 0, "1/7"), (F(5), 2, "5.00"), (F(1, 1024), 2, "0.0009765625"), (F("-2.5"), 0, "-2.5")],
)
def test_exact_text_loses_nothing(value, least, text):
    assert exact(value, least) == text


def test_a_whole_number_has_no_places_unless_asked():
    assert exact(F(5)) == "5"

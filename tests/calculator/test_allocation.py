import random
from fractions import Fraction as F

import pytest

from exdate.calculator.allocation import allocate, pools, share_out
from exdate.calculator.terms import Rules

TABLE_FACTOR = F("1.04537205082")


def new(positions, factor=TABLE_FACTOR, **rules):
    return list(allocate({f"C{n}": size for n, size in enumerate(positions)}, F(factor), Rules(**rules)).values())


def test_the_notices_table():
    assert new([5, 6, 178, 9, 100]) == [5, 6, 186, 10, 105]
    assert new([5, 6, 178, 9, 100], allocation="per-account") == [5, 6, 186, 9, 105]


def test_not_textbook_hamilton():
    assert new([6, 28]) == [7, 29]


def test_sides_are_allocated_apart_unless_netted():
    assert new([9, -9, 8, 0]) == [10, -9, 8, 0]
    assert new([1, 1, -1], "1.3") == [2, 1, -1]
    assert new([1, 1, -1], "1.3", sides="netted") == [1, 1, -1]
    assert new([-1, -1], "1.3") == [-2, -1]


def test_a_pool_that_nets_to_nothing_counts_as_long():
    assert allocate({"A": 1, "B": -1}, F("1.5"), Rules(sides="netted")) == {"A": 2, "B": -2}


def test_the_house_account_is_shared_unless_alone():
    book = {"": 1, "A": 1, "B": 1, "Z": 0}
    assert pools(book, Rules()) == [{"": 1, "A": 1, "B": 1}]
    assert pools(book, Rules(house="alone")) == [{"": 1}, {"A": 1, "B": 1}]


@pytest.mark.parametrize("side", [1, -1])
def test_a_tie_goes_to_the_larger_position_then_the_lower_code(side):
    shares = share_out({"A": side, "C": 3 * side, "B": 3 * side, "D": 4 * side, "E": side}, F("1.5"))
    assert [tuple(share) for share in shares] == [
        ("B", 3 * side, 4 * side, F(1, 2), 5 * side, True),
        ("C", 3 * side, 4 * side, F(1, 2), 5 * side, True),
        ("A", side, side, F(1, 2), side, True),
        ("E", side, side, F(1, 2), side, True),
        ("D", 4 * side, 6 * side, 0, 6 * side, False),
    ]


def test_equal_fractions_on_one_side_of_the_cut_are_no_tie():
    assert not any(share.tied for share in share_out({"A": 9, "B": 9, "C": 1}, F("1.1")))


def test_a_lone_short_half_rounds_away_from_zero():
    assert new([-1], "1.5") == [-2]


def test_a_huge_position_at_a_long_factor():
    # 987654321 x 102709352773640 = 101441336073998880898440, by long multiplication.
    assert new([987_654_321], "1.02709352773640") == [1_014_413_361]


def test_a_share_ratio_stays_exact():
    assert new([700], F(1, 7)) == [100]


def test_a_pool_of_hundreds_gets_its_total():
    sizes = [random.Random(n).randint(1, 99) for n in range(900)]
    assert sum(new(sizes, "1.37")) == (sum(sizes) * 137 + 50) // 100


def test_the_smallest_short_has_the_same_fraction_as_a_long():
    assert [tuple(share) for share in share_out({"A": -1}, F("1.25"))] == [("A", -1, -1, F(1, 4), -1, False)]

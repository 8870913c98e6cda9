"""Exact numbers: reading, rounding and printing them. Half always rounds away from zero."""

import re
from fractions import Fraction

from . import ExdateError

MAX_DIGITS = 40
_NUMBER = re.compile(r"[+-]?(\d+|\d*\.\d+|\d+/0*[1-9]\d*)", re.ASCII)


def parse_number(text: str, name: str) -> Fraction:
    """Read `244.36` or `1/7`. Anything looser, such as `1e3` or `1,234`, could be misread."""
    text = text.strip()
    if sum(map(str.isdigit, text)) > MAX_DIGITS:
        raise ExdateError(f"{name} has more than {MAX_DIGITS} digits, which is the limit. Give fewer.")
    if not _NUMBER.fullmatch(text):
        raise ExdateError(f"{name} {text!r:.60} is not a number. Write it with a point, as 1234.56, or as 1/7.")
    return Fraction(text)


def nearest(value: Fraction) -> int:
    numerator, denominator = value.as_integer_ratio()
    whole = (2 * abs(numerator) + denominator) // (2 * denominator)
    return -whole if numerator < 0 else whole


def round_to(value: Fraction, places: int | None) -> Fraction:
    """Round to so many decimal places. None keeps the value exact."""
    return value if places is None else Fraction(nearest(value * 10**places), 10**places)


def fixed(value: Fraction, places: int) -> str:
    units = nearest(value * 10**places)
    whole, part = divmod(abs(units), 10**places)
    return ("-" if units < 0 else "") + str(whole) + (f".{part:0{places}}" if places else "")


def exact(value: Fraction, least_places: int = 0) -> str:
    """The value with nothing lost: a decimal where one exists, otherwise `P/Q`."""
    for places in range(value.denominator.bit_length()):
        if 10**places % value.denominator == 0:
            return fixed(value, max(places, least_places))
    return str(value)

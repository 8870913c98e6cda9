"""The exact value of a printed working, such as `(4 x 100.00 + 50.00) / 5`."""

import ast
import operator
import re
from fractions import Fraction

_OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
_LONGEST = 300


def value_of(working: str) -> Fraction | None:
    """None if it is not plain arithmetic, or divides by zero."""
    if len(working) > _LONGEST or not re.fullmatch(r"[-+x/(). 0-9]+", working):
        return None
    # Each figure is quoted, so that Python's parser never makes a float of it.
    source = re.sub(r"[0-9.]+", r"('\g<0>')", working.replace("x", "*").strip())
    try:
        return _value(ast.parse(source, mode="eval").body)
    except (SyntaxError, ValueError, ZeroDivisionError):
        return None


def _value(node: ast.expr) -> Fraction:
    match node:
        case ast.Constant(value=str(figure)):
            return Fraction(figure)
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return Fraction(_OPERATORS[type(sign)](_value(left), _value(right)))
    raise ValueError("not arithmetic")

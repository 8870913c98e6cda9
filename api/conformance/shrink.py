"""Shrinking a failing book: first to the fewest rows, then to small positions."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from .edges import Row


def shrink(rows: list[Row], broken: Row, fails: Callable[[list[Row]], bool]) -> list[Row]:
    """`fails` says no once time is up, which leaves the smallest book found so far."""
    member = [row for row in rows if row.member == broken.member]
    for part in ([row for row in member if row.contract == broken.contract], member):
        if part and len(part) < len(rows) and fails(part):
            rows = part
            break
    while smaller := next(filter(fails, _smaller(rows)), None):
        rows = smaller
    return rows


def _smaller(rows: list[Row]) -> Iterator[list[Row]]:
    size = len(rows) // 2
    while size:
        yield from (rows[:at] + rows[at + size :] for at in range(0, len(rows), size))
        size //= 2
    for n, (row, other) in enumerate(pairwise(rows)):
        if row.position + other.position:
            yield [*rows[:n], row._replace(position=row.position + other.position), *rows[n + 2 :]]
    for n, row in enumerate(rows):
        held, side = abs(row.position), -1 if row.position < 0 else 1
        for less in sorted({1, held // 10, held // 2, held * 3 // 4, held - 1 if held < 40 else 0} - {0, held}):
            yield [*rows[:n], row._replace(position=side * less), *rows[n + 1 :]]

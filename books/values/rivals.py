"""An unused column of quantities, which could be the position as well as the one that we read."""

import re

import numpy as np

from ..codes import Ints, Mask, sums
from ..layout.headings import COUNT, DEALT, OPENING, TRADED, squeezed
from ..layout.table import Table
from ..numbers import read_number
from .quantities import fault_of

_A_QUANTITY = re.compile(f"(?<!ex)(?<!de)(?<!pur)(?<!dis){COUNT}|holding|filled|executed|^done$|^cf$")
_NO_QUANTITY = re.compile(
    "value|price|margin|pct|percent|id$|no$|^noof|ref|date|days|period|type|count$|rank|limit|size|code$"
)
# Words which say that a quantity is something other than what is held now.
_NO_RIVAL = re.compile(
    rf"{OPENING}|open{COUNT}|prev|prior|^old|yesterday|before|^pre|ldt|^t1|t1$|original"  # an earlier position
    rf"|{DEALT}|trade|change|move|diff|varian|adjustment|addition|^(intra)?day|exercis|assign|closed"  # a movement
    r"|order|request|leaves|cancel|limit|max|^min|expected"  # a wish or a bound
    r"|avail|free|pledg|gross|abs|long|hedg|collat|block"  # a part
    r"|share|underl|equiv|delta|nominal|size"  # another unit
    rf"|{_NO_QUANTITY.pattern}"
)
# Words which say that it is what is held now, or what was dealt.
_CLAIMS = re.compile(
    "actual|real|true|final|clos|current|^new|^net|held|hold|settled|confirmed|booked|adjusted|revised|correct|after"
    rf"|post|fill|exec|done|^cf$|^{COUNT}\d*$"
)
_NO_COUNT = re.compile(
    "^(close|last|open|row|line)$|px|prys|cost|settle|mtm|spot|strike|rate|bid|offer|fee|age$|code|num"
)
_CLOSE, _SAMPLE = 10, 50  # within a tenth, on the first so many rows
_BESIDE_A_CROSSTAB = re.compile(
    f"tota|^({COUNT}|net|sum|all)$|value|price|margin|mtm|p(n?l)$|exposure|limit|cash|change"
)
_SHARES_IN_A_CONTRACT = (1, 10, 100, 1000)


def check_rival_quantity(table: Table, place: int, rows: Mask, harmless: str) -> None:
    heading = table.heading_at(place)
    name, position = squeezed(heading), table.amounts["position"]
    used = squeezed(table.heading("position" if "position" in table.places else "long"))
    if table.header.across and place > min(table.header.across):
        if not _BESIDE_A_CROSSTAB.search(name):
            why = (
                f"has a quantity in column {heading}, which may be another contract or account. Head it like the rest."
            )
            every_row = table.grid.has_figure([place])  # such a row may be blank under each contract that we know
            table.doubt(_quantities(table, place, every_row) != 0, f"{why} {harmless}")
    elif re.fullmatch(f"shorts?{COUNT}?|{COUNT}short", name) and "long" not in table.places:
        if not (position[rows] < 0).any():
            why = "If it holds the shorts, name both: --column long=HEADING --column short=HEADING."
            table.doubt(_quantities(table, place, rows) != 0, f"has a quantity in column {heading}. {why} {harmless}")
    elif re.fullmatch(DEALT, used) and not table.reading.wanted.role.is_journal:
        _check_beside_dealings(table, place, rows, harmless)
    elif re.fullmatch(f"running(balance|total|{COUNT})", name) and not table.reading.wanted.role.is_journal:
        _check_running_balance(table, place, rows, harmless)
    elif _is_the_rest_of_an_order(table, name, used):
        why = f"is an order that was not wholly filled, by column {heading}. Export the quantity that was filled."
        table.doubt(_quantities(table, place, rows) != 0, f"{why} {harmless}")
    elif _may_be_a_rival(table, place, used, rows):
        rival, sizes = np.abs(_quantities(table, place, rows)), np.where(rows, np.abs(position), 0)
        is_the_same = any(np.array_equal(rival, sizes * each) for each in _SHARES_IN_A_CONTRACT)
        if rival.any() and not is_the_same and _competes(table, name, rival[rows], sizes[rows]):
            why = f'If that is the position, give --column "position={heading}". {harmless}'
            table.doubt(rival != sizes, f"has another quantity in column {heading}. {why}")


def _check_beside_dealings(table: Table, place: int, rows: Mask, harmless: str) -> None:
    """Bought less sold is the position only if no other column holds what was there before, or is there now."""
    heading = table.heading_at(place)
    if _NO_QUANTITY.search(squeezed(heading)) or table.grid.is_figures(place):
        return
    other, sizes = np.abs(_quantities(table, place, rows)), np.where(rows, np.abs(table.amounts["position"]), 0)
    if not any(np.array_equal(other, sizes * each) for each in _SHARES_IN_A_CONTRACT):
        why = (
            f"has what was bought and sold, and another quantity in column {heading}. Name the closing position with "
            "--column position=HEADING, or export it."
        )
        table.doubt(other != 0, f"{why} {harmless}")


def _check_running_balance(table: Table, place: int, rows: Mask, harmless: str) -> None:
    """An account's movements are its position only if they add up to the balance on its last row."""
    balances, backwards = _quantities(table, place, rows), np.flatnonzero(rows)[::-1]
    _, first, group = np.unique(table.keys()[backwards], return_index=True, return_inverse=True)
    last, totals = backwards[first], sums(group, table.amounts["position"][backwards], len(first))
    why = (
        f"has a balance in column {table.heading_at(place)} that its account's rows do not add up to. Export the "
        f"opening position too, or the closing positions alone. {harmless}"
    )
    table.doubt(table.only(last[(balances[last] != totals) & balances.any()]), why)


def has_ordered(table: Table) -> bool:
    """Whether some column that we do not use is the quantity that was ordered."""
    return any(re.match(f"order(ed)?{COUNT}", squeezed(table.heading_at(place))) for place in table.unused())


def _is_the_rest_of_an_order(table: Table, name: str, used: str) -> bool:
    """Beside what is left of an order, a plain quantity is what was ordered, unless another column is that."""
    if not table.reading.wanted.role.is_journal or table.reading.profile.columns.get("position"):
        return False
    is_the_rest = re.fullmatch(f"{COUNT}?(unfilled|leaves|remaining|outstanding){COUNT}?", name)
    return bool(is_the_rest) and not has_ordered(table) and not re.fullmatch(TRADED, used)


def _may_be_a_rival(table: Table, place: int, used: str, rows: Mask) -> bool:
    named, name = table.reading.profile.columns, squeezed(table.heading_at(place))
    if named.get("position") or named.get("long") or ("long" in table.places and "short" in name):
        return False
    # Beside what was filled, the other quantity is what was ordered.
    if _NO_RIVAL.search(name) or re.fullmatch(TRADED, used):
        return False
    if table.reading.wanted.role.is_journal:
        return bool(_A_QUANTITY.search(name)) and "remain" not in name
    return bool(_A_QUANTITY.search(name)) or (not _NO_COUNT.search(name) and _shadows(table, place, rows))


def _shadows(table: Table, place: int, rows: Mask) -> bool:
    """Whatever its heading, a column that follows the position closely, row after row, measures the same thing."""
    sample = np.flatnonzero(rows & (np.abs(table.amounts["position"]) >= _CLOSE))[:_SAMPLE]
    cells = table.grid.body.columns[place].take(sample).to_pylist()
    close = 0
    for cell, size in zip(cells, np.abs(table.amounts["position"][sample]).tolist(), strict=True):
        figure = read_number(cell.strip(), table.mark or ".")
        close += figure is not None and _CLOSE * abs(abs(figure) - size) <= size
    return 4 * close > 3 * len(sample)


def _competes(table: Table, name: str, rival: Ints, sizes: Ints) -> bool:
    """By its heading, or by figures so near to those that we read that they may measure the same thing."""
    if table.reading.wanted.role.is_journal:
        if re.search("pos|hold", name):
            return False  # the account's position after the trade
        return bool(_CLAIMS.search(name) or (rival <= sizes).all())  # what was filled is no more than was ordered
    near = 4 * np.abs(rival - sizes) <= sizes
    return bool(_CLAIMS.search(name) or 2 * near.sum() >= len(near))


def _quantities(table: Table, place: int, rows: Mask) -> Ints:
    """On these rows, and zero on the others. All zero if the column is not one of whole numbers."""
    column, mark = table.grid.column(place), table.mark or "."
    if (rows & column.where(lambda text: fault_of(text, mark))).any():
        return np.zeros(len(table), np.int64)
    values = [0 if fault_of(text, mark) else int(read_number(text, mark) or 0) for text in column.texts]
    return np.where(rows, np.array(values, np.int64)[column.index], 0)

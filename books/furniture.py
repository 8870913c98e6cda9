"""Telling positions from what report writers add: blank rows, repeated headers, footers and totals."""

import re
from dataclasses import dataclass, field

import numpy as np
import pyarrow.compute as pc

from .cells import Cells
from .codes import Mask
from .contract_columns import is_contract
from .headings import squeezed
from .numbers import is_number
from .quantities import QUANTITIES

TOTAL = re.compile(r"\b(?:(?:grand|sub|net|gross)[ -]?)?tota(?:ls?|al)\b(?: (?:for|of)\b)?:?|^sum:?$", re.I)
_COUNT = re.compile(
    r"\(?([0-9]{1,9}) (?:rows?|records?|row\(s\))(?: affected| selected| returned)?\)?\.?"
    r"|(?:total |number of )?(?:rows|records|(?:row |record )?count) ?[:=]? ?([0-9]{1,9})",
    re.I,
)
_WHOLE_ROW = re.compile(r"[,;|\t].*\d[A-Za-z]{3}\d\d .*[,;|\t]|\d[A-Za-z]{3}\d\d .*[,;|\t ][-(]?[\d,. ]+[-)]?$")
_PAGING = re.compile(r"\bpage\b|continued", re.I)
CODES = ("member", "client", "contract")


@dataclass
class Furniture:
    live: Mask  # rows that are positions
    skipped: dict[str, list[int]] = field(default_factory=dict)  # rows, by reason
    totals: list[int] = field(default_factory=list)
    maybe_totals: list[int] = field(default_factory=list)  # a client named "Total", unless the sums say otherwise
    counts: dict[int, int] = field(default_factory=dict)  # by row, the count that it states

    def skip(self, row: int, reason: str) -> None:
        self.live[row] = False
        self.skipped.setdefault(reason, []).append(row)


def find_furniture(cells: Cells) -> Furniture:
    """Only the few rows that are not plainly positions are looked at one by one."""
    columns = cells.columns
    named = is_contract(cells)
    no_member = columns["member"].blank() if "member" in columns else np.zeros(len(named), bool)
    rows = np.flatnonzero(~named | no_member | _mentions_total(cells))
    found = Furniture(np.ones(len(named), bool))
    if not len(rows):
        return found
    # Excel can save a million empty rows after the last real one. They are not worth listing.
    empty = np.logical_and.reduce([pc.binary_length(each.take(rows)).to_numpy() == 0 for each in cells.body.columns])
    found.live[rows[empty]] = False
    end = np.flatnonzero(found.live).max(initial=0)
    found.skipped["blank"] = rows[empty & (rows < end)].tolist()
    rows = rows[~empty]
    members = set(columns["member"].take(named).compact().texts) - {""} if "member" in columns else set()
    heading = [squeezed(cell) for cell in cells.header.cells]
    positions = np.flatnonzero(named)
    first, last = (positions[0], positions[-1]) if len(positions) else (0, 0)
    for row, texts in zip(rows.tolist(), cells.body.cells(rows), strict=True):
        cell = {name: texts[place] for name, place in cells.header.columns.items()}
        joined = " ".join(filter(None, texts))
        quantity = any(is_number(cell.get(name, "")) for name in QUANTITIES)
        if not joined.strip("-=_+*| \ufeff"):
            found.skip(row, "blank")
        elif not quantity and [squeezed(text) for text in texts[: len(heading)]] == heading:
            found.skip(row, "repeated header")
        elif not quantity and {squeezed(text) for text in texts} - {""} == set(heading) - {""}:
            continue  # a header in another order stays, to be refused: the rows below it would be misread
        elif count := _COUNT.fullmatch(joined):
            found.skip(row, "row count")
            found.counts[row] = int(count[1] or count[2])
        elif named[row] and not no_member[row]:
            if _is_total_label(texts, cell):
                found.skip(row, "total")
                found.maybe_totals.append(row)
        elif any(map(TOTAL.search, texts)) or (quantity and not any(cell.get(name) for name in CODES)):
            found.skip(row, "total")
            found.totals.append(row)
        elif not (named[row] or quantity or _is_broken_position(cell, joined, members, row > last)):
            found.skip(row, "text")
            if "member" not in columns and first < row < last and not _PAGING.search(joined):
                why = f"is in a row of text, {joined[:40]!r}, which may start another member. Add a member column."
                cells.refuse(np.arange(len(named)) == row, "client", why)
                cells.raise_if_refused()
    return found


def _mentions_total(cells: Cells) -> Mask:
    found = cells.columns["client"].matches("(?i)tota", b"tT")
    if "member" in cells.columns:
        found |= cells.columns["member"].matches("(?i)tota", b"tT")
    if cells.header.ignored():
        # A subtotal labelled in some other column would pass for the house account.
        house = np.flatnonzero(cells.columns["client"].blank())
        for place in cells.header.ignored():
            labels = pc.match_substring(cells.body.columns[place].take(house), "total", ignore_case=True)
            found[house] |= labels.to_numpy()
    return found


def _is_total_label(texts: tuple[str, ...], cell: dict[str, str]) -> bool:
    """ "ABC Total" is a label; "Total Energies" is a client."""
    for text in texts:
        rest = TOTAL.sub("", text).strip(" :-()")
        if rest != text.strip(" :-()") and (
            rest.lower() in ("", "long", "short", *CODES)
            or rest in (cell.get(name) for name in CODES)
            or (text == cell.get("member") and not cell["client"])
        ):
            return True
    return False


def _is_broken_position(cell: dict[str, str], joined: str, members: set[str], at_end: bool) -> bool:
    """A row that lost its contract or its quantity must be refused, not skipped as a footer."""
    if _WHOLE_ROW.search(joined[:300]):
        return True
    if "member" not in cell:
        return bool(cell["client"] and cell["contract"]) and not at_end
    if cell["member"] in members:
        return bool(cell["client"] or cell["contract"] or at_end)
    return all(cell[name] for name in CODES) and " " not in cell["member"] + cell["client"]


def refuse_shifted(cells: Cells, live: Mask) -> None:
    """A separator inside an unquoted value pushes the rest of its row into the wrong columns."""
    if not cells.sheet.delimiter:
        return
    body, width = cells.body, len(cells.header.cells)
    quantities = [name for name in QUANTITIES if name in cells.columns]
    why = "is on a line with more cells than the header. Put quotes round any value that holds a separator."
    for column in body.columns[width:]:
        cells.refuse(live & pc.not_equal(pc.utf8_trim_whitespace(column), "").to_numpy(), quantities[0], why)
    wide = np.zeros(len(live), bool)
    if body.widths is not None and live.any():
        wide = body.widths > max(width, int(np.bincount(body.widths[live]).argmax()))
        needed = max(cells.header.columns[name] for name in (*CODES, *quantities) if name in cells.columns)
        short = "is on a line with fewer cells than the header. Restore the lost cell, or export the file again."
        cells.refuse(live & (body.widths <= needed), quantities[-1], short)
    for name in quantities if cells.sheet.delimiter == "," else ():
        following = cells.header.columns[name] + 1
        if following < width and (wide.any() or not cells.header.cells[following]):
            digits = pc.match_substring_regex(body.columns[following], r"^[0-9]{1,3}(\.[0-9]+)?[-)]?$").to_numpy()
            cells.refuse(live & digits & (wide | (not cells.header.cells[following])), name, why)

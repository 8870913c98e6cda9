"""What each row that is not plainly a position is: a total, a count, a heading, a note or another asset."""

import re
from functools import cached_property

import numpy as np

from ...calculator.contracts import parse_contract
from ..cells import ERROR_VALUE, is_rule
from ..codes import Ints, Mask
from ..findings import Reason
from .facts import Fact, Note
from .headings import KEYS, QUANTITIES
from .labels import is_code, labels_a_holder
from .notes import PAGING, note_of
from .table import Table

TOTAL = re.compile(
    r"\b(?:(?:grand|sub|net|gross)[ -]?)?tota(?:ls?|al)\b(?! ?(?:return|energies))(?: (?:for|of)\b)?:?|^sum:?$", re.I
)
_RUNNING_TOTAL = re.compile(r"(carried|brought) (forward|fwd)", re.I)
_COUNT = re.compile(
    r"\(?([0-9]{1,9}) (?:rows?|records?|row\(s\))(?: affected| selected| returned)?\)?\.?"
    r"|(?:total |number of )?(?:rows|records|(?:row |record )?count) ?[:=]? ?([0-9]{1,9})",
    re.I,
)
_WHOLE_ROW = re.compile(r"[,;|\t].*\d[A-Za-z]{3}\d\d .*[,;|\t]")
_CASH = re.compile(r"\b(cash|ZAR|USD|margin|interest|collateral)\b", re.I)
_NO_QUANTITY = re.compile(r"|--+|n/?a|nil|null|none", re.I)


class OddRows:
    """Decides what each odd row is. A row that it leaves live is read as a position, or refused."""

    def __init__(self, table: Table, figure: Mask, plain: Ints) -> None:
        self.table, self.figure, self.plain = table, figure, plain
        self.members = set(table.column("member").take(plain).compact().texts) - {""}
        self.reasons: dict[Reason, list[int]] = {}
        self.notes: list[Note] = []
        self.keys = {name: (table.column(name).texts, table.column(name).index) for name in KEYS}

    def sort(self, row: int, texts: tuple[str, ...]) -> None:
        controls = self.table.controls
        cell = dict.fromkeys((*KEYS, *QUANTITIES), "") | {name: texts[n] for name, n in self.table.places.items()}
        if "contract" in self.table.columns:
            cell["contract"] = self._key("contract", row)
        joined = " ".join(filter(None, texts))
        if is_rule(joined):
            self._skip(row, Reason.BLANK)
        elif count := _COUNT.fullmatch(joined):
            self._skip(row, Reason.ROW_COUNT)
            controls.counts[row] = int(count[1] or count[2])
        elif self._names_a_contract(cell):
            self._sort_contract_row(row, texts, cell)
        elif sum(map(bool, texts)) == 1 and not self.figure[row] and TOTAL.search(joined):
            self._note(row, texts, {Fact.UNKNOWN: joined})  # it may head a table of totals
        elif self._is_total(row, texts, cell):
            self._skip(row, Reason.TOTAL)
            controls.totals.append(row)
        elif self._is_a_caption(row, texts, cell, joined):
            self._note(row, texts)
        elif self.figure[row]:
            self._sort_figure_row(row, texts, cell, joined)
        else:
            self._sort_text_row(row, texts, cell, joined)

    def _is_a_caption(self, row: int, texts: tuple[str, ...], cell: dict[str, str], joined: str) -> bool:
        """A page line, or one such as `Account | 1001`. Its number may fall under the quantity."""
        if not self.figure[row]:
            return labels_a_holder(texts)
        if PAGING.search(joined) and cell["member"] not in self.members:
            return True
        return labels_a_holder(texts) and not self._has_a_known_holder(cell)

    def _names_a_contract(self, cell: dict[str, str]) -> bool:
        if parse_contract(cell["contract"]):
            return True
        return bool(cell["contract"] and cell.get("expiry")) and not TOTAL.search(cell["contract"] + cell["expiry"])

    def _sort_contract_row(self, row: int, texts: tuple[str, ...], cell: dict[str, str]) -> None:
        alone = not any(cell[name] for name in ("member", "client", *QUANTITIES))
        keyless = "member" in self.table.places and not cell["member"] + cell["client"]
        if (keyless and any(map(TOTAL.search, texts))) or (self.table.header.across and _is_total_label(texts, cell)):
            self._skip(row, Reason.TOTAL)
            self.table.controls.totals.append(row)
        elif _is_total_label(texts, cell) and cell["client"].lower() != "sum":
            self._skip(row, Reason.TOTAL)
            self.table.controls.maybe_totals.append(row)
        elif alone and self._next("contract", row) in ("", cell["contract"]) and is_code(cell["contract"]):
            self._note(row, texts, {Fact.CONTRACT: cell["contract"]})
        elif alone and sum(map(bool, texts)) == 1 and not is_code(cell["contract"]):
            self._note(row, texts)  # a sentence that starts with a code

    def _is_total(self, row: int, texts: tuple[str, ...], cell: dict[str, str]) -> bool:
        if _is_total_label(texts, cell) or TOTAL.search(cell["contract"]):
            return True
        if self.figure[row] and cell["client"] and (cell["contract"] or "contract" not in self.table.places):
            return bool(TOTAL.match(cell["client"]) or _RUNNING_TOTAL.search(cell["client"]))
        return any(TOTAL.search(text) or _RUNNING_TOTAL.search(text) for text in texts)

    def _sort_figure_row(self, row: int, texts: tuple[str, ...], cell: dict[str, str], joined: str) -> None:
        """A figure with no contract is a total, unless it has a client of its own."""
        if cell["contract"] or ("contract" not in self.table.columns and cell["member"] + cell["client"]):
            return
        if _CASH.search(joined) and cell["client"]:
            self._skip(row, Reason.OTHER_ASSET)
            return
        key = "client" if cell["client"] else "member"
        heads = bool(cell[key]) and self._next(key, row) == "" and self._above(key, row) != cell[key]
        if heads:
            self.notes.append(Note(int(self.table.lines[row]), (), self._keys_of(cell)))
        if heads or cell["client"] in ("", self._above("client", row)):
            self._skip(row, Reason.TOTAL)
            self.table.controls.totals.append(row)

    def _sort_text_row(self, row: int, texts: tuple[str, ...], cell: dict[str, str], joined: str) -> None:
        quantity = "".join(cell[name] for name in QUANTITIES)
        keys = [name for name in ("member", "client") if cell[name]]
        if cell["contract"] and _NO_QUANTITY.fullmatch(quantity) and self._is_other_asset(cell, texts):
            if self._has_a_known_holder(cell) or _CASH.search(joined):
                self._skip(row, Reason.OTHER_ASSET)
            else:
                self._note(row, texts)  # it may be a heading, in words that we do not know
        elif keys and not cell["contract"] + quantity and self._heads_rows(row, cell, keys):
            self._note(row, texts, self._keys_of(cell))
        elif not self._is_broken_position(row, cell, quantity, joined):
            self._note(row, texts)

    @cached_property
    def _clients(self) -> set[str]:
        """Of the rows that have a contract's code."""
        rows = self.plain[self.table.column("contract").where(parse_contract)[self.plain]]
        return set(self.table.column("client").take(rows).compact().texts) - {""}

    def _has_a_known_holder(self, cell: dict[str, str]) -> bool:
        is_labelled = labels_a_holder([cell["member"], cell["client"]])
        return (cell["member"] in self.members and not is_labelled) or cell["client"] in self._clients

    def _is_other_asset(self, cell: dict[str, str], texts: tuple[str, ...]) -> bool:
        """A line such as `CASH`, with no quantity, among an account's positions."""
        scope, code = self.table.reading.scope, cell["contract"]
        has_holder = cell["client"] or cell["member"] in self.members
        if not (has_holder or (sum(map(bool, texts)) > 1 and _CASH.search(code))):
            return False
        return not (scope.is_no_share(code) or scope.has_code(code) or re.match(ERROR_VALUE, code))

    def _heads_rows(self, row: int, cell: dict[str, str], keys: list[str]) -> bool:
        """In an outline, a code stands on a line of its own, and is blank or the same on the rows below."""
        return "contract" in self.table.columns and self._next(keys[-1], row) in ("", cell[keys[-1]])

    def _keys_of(self, cell: dict[str, str]) -> dict[Fact, str]:
        """A heading in the member's column may still say `Client: A101`."""
        facts: dict[Fact, str] = {}
        for fact in (Fact.MEMBER, Fact.CLIENT):
            if text := cell[fact]:
                said = note_of(0, [text]).facts
                facts |= said if Fact.UNKNOWN not in said and re.search(r"[^\W\d]", text) else {fact: text}
        return facts

    def _is_broken_position(self, row: int, cell: dict[str, str], quantity: str, joined: str) -> bool:
        """A row that lost its contract or its quantity must be refused, not skipped as a footer."""
        at_end = not len(self.plain) or row > self.plain[-1]
        if _WHOLE_ROW.search(joined[:300]) or (re.match(ERROR_VALUE, quantity) and cell["client"] + cell["contract"]):
            return True
        if PAGING.search(joined) or ":" in joined:
            return False
        if "member" not in self.table.places:
            other = cell["contract"] if "contract" in self.table.places else quantity
            return bool(cell["client"] and other) and not at_end
        if cell["member"] in self.members:
            return bool(cell["client"] or cell["contract"] or at_end)
        return all(cell[name] for name in KEYS) and " " not in cell["member"] + cell["client"]

    def _key(self, name: str, row: int) -> str:
        texts, index = self.keys[name]
        return texts[int(index[row])]

    def _next(self, name: str, row: int) -> str | None:
        """The key on the next row that is plainly a position."""
        if name == "contract":
            # A row with a blank contract is not plain, so take the nearest that has a figure.
            below = np.flatnonzero(self.figure[row + 1 : row + 9])
            return self._key(name, row + 1 + int(below[0])) if len(below) else None
        at = int(self.plain.searchsorted(row, "right"))
        return self._key(name, self.plain[at]) if at < len(self.plain) else None

    def _above(self, name: str, row: int) -> str | None:
        at = int(self.plain.searchsorted(row)) - 1
        return self._key(name, self.plain[at]) if at >= 0 else None

    def _skip(self, row: int, reason: Reason) -> None:
        self.reasons.setdefault(reason, []).append(row)

    def _note(self, row: int, texts: tuple[str, ...], facts: dict[Fact, str] | None = None) -> None:
        line = int(self.table.lines[row])
        note = note_of(line, texts) if facts is None else Note(line, texts, facts)
        self.notes.append(note)
        self._skip(row, Reason.TEXT)


def _is_total_label(texts: tuple[str, ...], cell: dict[str, str]) -> bool:
    """`ABC Total` is a label; `Total Wealth` is a client."""
    if cell["member"] in ("All", "(All)") and not cell["client"]:  # as pandas and Excel label a pivot's margin
        return True
    for text in texts:
        rest = TOTAL.sub("", text).strip(" :-()")
        if rest != text.strip(" :-()") and (
            rest.lower() in ("", "long", "short", "account", *KEYS)
            or rest in (cell[name] for name in KEYS)
            or (text == cell["member"] and not cell["client"])
        ):
            return True
    return False

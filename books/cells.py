"""A sheet's body by column name, and the bad cells found in it, which are refused together."""

import re
import unicodedata
from collections.abc import Callable

import numpy as np

from ..calculator import ExdateError
from .codes import Codes, Mask
from .formats.sheet import Body, Sheet
from .headings import Header

ERROR_VALUE = r"^#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NULL!|NUM!|SPILL!|CALC!|UNCALCULATED|#+)$"
LISTED = 20
# Anything but plain printable ASCII, or a start or end that may be padding or a spreadsheet's guard.
_UNTIDY = r"[^ -~]|^[ '=]| $"
_NOT_PLAIN = bytes([*range(33), *range(127, 256)]) + b"'="


class Cells:
    def __init__(self, sheet: Sheet, header: Header, body: Body) -> None:
        self.sheet, self.header, self.body = sheet, header, body
        self.columns: dict[str, Codes] = {}
        self.padded: list[str] = []
        for name, place in header.columns.items():
            self.columns[name] = self._tidied(name, Codes.of(body.columns[place]))
        self._bad = np.zeros(len(body.lines), bool)
        self._listed: dict[int, str] = {}

    def _tidied(self, name: str, codes: Codes) -> Codes:
        if not codes.matches(_UNTIDY, _NOT_PLAIN).any():
            return codes
        if name in ("member", "client") and any(text.strip() not in (text, "") for text in codes.texts):
            self.padded.append(name)
        return codes.renamed([tidy(text) for text in codes.texts])

    def refuse(self, rows: Mask, column: str, why: str | Callable[[int], str]) -> None:
        """Mark rows as bad. `why` follows the cell's value and ends with the remedy."""
        if not rows.any():
            return
        for row in np.flatnonzero(rows & ~self._bad)[:LISTED].tolist():
            value = self.columns[column][row]
            shown = f"{value[:60]!r}" if value else "the cell"
            cause = why if isinstance(why, str) else why(row)
            self._listed[row] = f"column {self.header.heading(column)}: {shown} {cause}"
        self._bad |= rows

    def raise_if_refused(self) -> None:
        count = int(self._bad.sum())
        if not count:
            return
        file = self.sheet.file + (f", sheet {self.sheet.name!r}" if self.sheet.name else "")
        rows = sorted(self._listed)[:LISTED]
        lines = [f"  {file}, line {self.body.lines[row]}, {self._listed[row]}" for row in rows]
        more = [f"  ... and {count - len(rows):,} more."] if count > len(rows) else []
        title = f"{self.sheet.file} has {count:,} bad row{'s' * (count != 1)}:"
        raise ExdateError("\n".join([title, *lines, *more]))


def tidy(text: str) -> str:
    """Drop padding and the guards that keep a code as text in Excel: `="0010"` and `'=A1`."""
    text = unicodedata.normalize("NFC", text).replace("\u00a0", " ").strip().strip("\ufeff\u200b").strip()
    if guarded := re.fullmatch(r'="([^"]*)"', text):
        return guarded[1].strip()
    return re.sub(r"^'(?='*[=+\-@])", "", text)

"""xlsx workbooks, ordinary and strict: a quick survey of each sheet's raw XML, for calamine to be held to."""

import html
import re
from collections.abc import Iterator
from itertools import chain

import numpy as np

from ...calculator import ExdateError
from .. import limits
from ..codes import Ints, Mask
from . import calamine
from .grid import Merge
from .package import Package
from .sheet import UNCALCULATED, Sheet, cell_text
from .xlsx_cells import StoredCells, column_number, without_prefix
from .xlsx_texts import Texts

WORKBOOK = "xl/workbook.xml"
_LONGEST_ROW = 16 * limits.MIB
_MERGE = re.compile(rb"""<mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]+(\d{1,7})""")
_VALUE = re.compile(rb"<v(?:\s[^>]*)?>([^<]*)</v>|<v\s*/>")
_ESCAPE = re.compile(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_")
# These patterns are matched against one cell's XML.
_PLAIN_NUMBER = r"""^<c(?: [rs]="\w+")*(?: t="n")?><v>-?\d{1,9}(?:\.\d{1,6})?</v>"""
_TEXT = r"""^[^>]*\st=["'](s|str|inlineStr)["']"""
_ERROR = r"""^[^>]*\st=["']e["']"""
_NO_VALUE = r"^[^>]*>\s*<v\s*(/>|>\s*<)"
_TEXT_MISREAD = r"""^[^>]*\st=["'](inlineStr["'][^>]*>\s*<v|str["'](?s:.*)<v[^<]*_x)"""
_PLAIN_RESULT = r"<v>[^<0]|<v>0[^<]|<is>"
# Calamine prints nine decimal places, and every binary digit of a large number. Excel keeps 15 digits.
_MISPRINTED = r"<v>-?(\d*\.(0{9}|9{9})|\d{16}|[\d.]+[eE][-+]?0*(9|[1-9]\d)|[\d.]+(0{8}|9{8})\d*[eE])"


def sheets(package: Package) -> list[Sheet]:
    workbook = package.tree(WORKBOOK)
    targets = package.worksheets("xl/_rels/workbook.xml.rels")
    parts = {
        each.attrib["name"]: targets[each.attrib["id"]] for each in workbook.iter("sheet") if each.get("id") in targets
    }
    # A program that cannot calculate stores 0 for each formula and asks Excel to recalculate.
    stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in workbook.iter("calcPr"))
    return calamine.sheets(package, "xlsx workbook", parts, _Surveyor(package, stale).survey)


class _Surveyor:
    def __init__(self, package: Package, stale: bool) -> None:
        self.package, self.stale = package, stale
        self.style_digits = _style_digits(package)
        self.texts = Texts(package)

    def survey(self, where: str, part: str) -> calamine.Survey:
        arrays: list[tuple[Ints, Ints, Mask, Ints]] = []
        texts: dict[int, str] = {}
        entries = line = unpacked = 0
        for block in _whole_rows(where, self.package, part):
            cells = StoredCells(block, line)
            limits.check(where, cells.last_line, limits.SHEET_ROWS, "rows in a sheet")
            is_text = cells.is_shared | cells.is_inline
            is_plain = cells.matches(~is_text, _PLAIN_NUMBER)  # one quick test spares most cells the slower ones
            is_text |= cells.matches(~is_text & ~is_plain, _TEXT)
            arrays.append((cells.line, cells.column, is_text, self._digits(cells, is_text)))
            texts |= {entries + entry: text for entry, text in self._lost(cells, is_text, is_plain)}
            self.texts.check_lengths(where, cells)
            unpacked += self.texts.shared_bytes(cells)
            limits.check(where, unpacked, limits.UNPACKED_BYTES, "bytes unpacked")
            entries, line = entries + len(cells.line), cells.last_line
        # They follow the rows, so they are in the last block.
        merges = [
            Merge(column_number(letters), int(first), int(last)) for letters, first, last in _MERGE.findall(block)
        ]
        lines, columns, is_text, digits = map(np.concatenate, zip(*arrays, strict=True))
        return calamine.Survey(lines, columns, is_text, digits, texts, merges)

    def _digits(self, cells: StoredCells, is_text: Mask) -> Ints:
        digits = np.zeros(len(is_text), np.int8)
        for width, styles in self.style_digits.items():
            digits[cells.matches(~is_text, rf"""^[^>]*\ss=["']({"|".join(styles)})["']""")] = width
        return digits

    def _lost(self, cells: StoredCells, is_text: Mask, is_plain: Mask) -> Iterator[tuple[int, str]]:
        """The cells that calamine would give as blank or misprint, each with its true text."""
        odd = cells.matches(~is_text & ~is_plain, f"{_ERROR}|{_NO_VALUE}|{_MISPRINTED}")
        odd |= cells.matches(is_text & ~cells.is_shared & ~cells.is_inline, _TEXT_MISREAD)
        odd |= cells.has_formula & ~cells.matches(cells.has_formula, _PLAIN_RESULT)
        for entry, xml in zip(np.flatnonzero(odd).tolist(), cells.xml.filter(odd).to_pylist(), strict=True):
            found = _VALUE.search(xml)
            value = html.unescape((found[1] or b"").decode()).strip() if found else None
            if cells.has_formula[entry] and self._is_uncalculated(value, is_text[entry]):
                yield entry, UNCALCULATED
            elif re.match(_ERROR.encode(), xml):
                yield entry, value or "#VALUE!"
            elif is_text[entry] and value and re.match(_TEXT_MISREAD.encode(), xml):
                yield entry, _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), value)
            elif not is_text[entry] and value != "0":
                yield entry, cell_text(float(value)) if value else ""

    def _is_uncalculated(self, value: str | None, is_text: bool) -> bool:
        """A formula can truly give empty text or 0, but not in a workbook that was never calculated."""
        if value is None or (not value and not is_text):
            return True
        return self.stale and (not value or (value == "0" and not is_text))


def _whole_rows(where: str, package: Package, part: str) -> Iterator[bytes]:
    """The sheet's XML in blocks that each end with a row, but for the last."""
    blocks = package.xml_blocks(part)
    first = next(blocks, b"")
    root = re.search(rb"<(\w+:)?worksheet\b", first)
    prefix = (root[1] or b"") if root else b""
    row_end, pending = b"</%brow>" % prefix, b""
    for block in chain([first], blocks):
        pending += block
        if (end := pending.rfind(row_end)) >= 0:
            yield without_prefix(pending[: end + len(row_end)], prefix)
            pending = pending[end + len(row_end) :]
        if len(pending) > _LONGEST_ROW and b"</%bsheetData>" % prefix not in pending[:1000]:
            limits.check(where, len(pending), _LONGEST_ROW, "bytes in a row")
    if not re.search(rb"</(\w+:)?worksheet\s*>|<(\w+:)?worksheet[^>]*/>", pending[-1000:]):
        raise ExdateError(f"{where} is cut short or damaged, so rows may be lost. Export it again.")
    yield without_prefix(pending, prefix)


def _style_digits(package: Package) -> dict[int, list[str]]:
    """For each width that numbers are padded to, the styles that do it."""
    styles = package.tree("xl/styles.xml")
    formats = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("numFmts/numFmt")}
    found: dict[int, list[str]] = {}
    for number, style in enumerate(styles.iterfind("cellXfs/xf")):
        if width := calamine.padding(formats.get(style.get("numFmtId"), "")):
            found.setdefault(width, []).append(str(number))
    return found

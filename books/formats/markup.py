"""HTML tables and Excel 2003 XML, which web systems often save under the name .xls."""

import re
from functools import partial
from html.parser import HTMLParser

from ...calculator import ExdateError
from .. import limits
from .sheet import Row, Sheet

START = re.compile(rb"\s*<(!doctype|!--|\?xml|html|head|body|meta|table|div|style|title|link|p\b|h\d)", re.I)


class _Table:
    def __init__(self, name: str) -> None:
        self.name = name
        self.rows: list[Row] = []
        self.cells: list[str] = []
        self.spans: dict[int, tuple[int, str]] = {}  # by column: the last row that a cell spans, and its text
        self.text: list[str] | None = None
        self.across = self.down = 1

    def start_row(self) -> None:
        self.end_cell()
        self.cells = []
        self.rows.append((len(self.rows) + 1, self.cells))

    def start_cell(self, column: int, across: int, down: int) -> None:
        self.end_cell()
        if not self.rows:
            self.start_row()
        while (span := self.spans.get(len(self.cells), (0, "")))[0] >= len(self.rows) or len(self.cells) < column:
            self.cells.append(span[1] if span[0] >= len(self.rows) else "")
        self.text, self.across, self.down = [], across, down

    def end_cell(self) -> None:
        if self.text is not None:
            text = re.sub(r"[ \t]*[\r\n][ \t\r\n]*", " ", "".join(self.text))
            self.spans[len(self.cells)] = len(self.rows) + self.down - 1, text
            self.cells.extend([text] + [""] * (self.across - 1))
            self.text = None


class _Tables(HTMLParser):
    def __init__(self, file: str) -> None:
        super().__init__()
        self.file = file
        self.tables: list[_Table] = []
        self.open: list[_Table] = []
        self.worksheet = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.removeprefix("ss:")
        given = {name.removeprefix("ss:"): value or "" for name, value in attrs}

        def count(name: str) -> int:
            return int(given[name]) if re.fullmatch(r"[0-9]{1,9}", given.get(name, "")) else 0

        if tag == "worksheet":
            self.worksheet = given.get("name", "")
        elif tag == "table":
            self.tables.append(_Table(self.worksheet or f"table {len(self.tables) + 1}"))
            self.open.append(self.tables[-1])
        elif self.open and tag in ("tr", "row"):
            self.open[-1].start_row()
        elif self.open and tag in ("td", "th", "cell"):
            across = max(count("colspan"), count("mergeacross") + 1)
            where = f"{self.file}, line {len(self.open[-1].rows)}"
            limits.check(where, max(len(self.open[-1].cells), count("index")) + across, limits.COLUMNS, "columns")
            self.open[-1].start_cell(count("index") - 1, across, max(count("rowspan"), count("mergedown") + 1))
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.removeprefix("ss:")
        if self.open and tag in ("td", "th", "cell", "tr", "row", "table"):
            (self.open.pop() if tag == "table" else self.open[-1]).end_cell()

    def handle_data(self, data: str) -> None:
        if self.open and self.open[-1].text is not None:
            self.open[-1].text.append(data)


def declared_encoding(content: bytes) -> str | None:
    declared = re.search(rb"""(?:charset|encoding)=["']?(windows-125\d|iso-8859-\d+)""", content[:2000], re.I)
    name = declared[1].decode().lower() if declared else None
    return "windows-1252" if name == "iso-8859-1" else name  # as browsers read it


def sheets(name: str, text: bytes, encoding: str) -> list[Sheet]:
    limits.check(name, sum(text.count(tag) for tag in (b"<tr", b"<TR", b"<Row")), limits.ROWS, "rows")
    parser = _Tables(name)
    try:
        parser.feed(text.decode())
    except (AssertionError, ValueError) as error:
        raise ExdateError(f"{name} is damaged HTML ({str(error)[:80]}). Export it again.") from None
    if parser.open:
        raise ExdateError(f"{name} ends inside a table, so rows may be lost. Export it again.")
    return [Sheet(name, "HTML or XML table", partial(iter, each.rows), each.name, encoding) for each in parser.tables]

"""How quickly, and in how much memory, a file past each limit is refused. Run: python -m benchmarks.limits"""

import io
import zipfile
from collections.abc import Callable, Iterable
from itertools import chain, repeat
from pathlib import Path

from benchmarks.speed import EXDATE, FOLDER, timed

MIB = 2**20
HEADER, ROW = b"member,client,contract,position\n", b"A,1,18MAR24 FI CSH,5\n"


def text(*parts: Iterable[bytes]) -> Callable[[Path], None]:
    def write(path: Path) -> None:
        with path.open("wb") as file:
            file.writelines(chain(*parts))

    return write


def workbook(rows: Iterable[bytes]) -> Callable[[Path], None]:
    """A real workbook whose sheet has these rows after its header."""

    def write(path: Path) -> None:
        import xlsxwriter

        with xlsxwriter.Workbook(plain := io.BytesIO(), {"in_memory": True}) as book:
            book.add_worksheet().write_row(0, 0, HEADER.decode().strip().split(","))
        with (
            zipfile.ZipFile(plain) as source,
            zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
        ):
            for name in source.namelist():
                head, end, tail = source.read(name).partition(b"</sheetData>")
                with target.open(name, "w", force_zip64=True) as part:
                    part.writelines(chain([head], rows if end else (), [end, tail]))

    return write


def cell(mib: int) -> Iterable[bytes]:
    return chain([b'<row r="2"><c r="A2" t="inlineStr"><is><t>'], repeat(b"x" * MIB, mib), [b"</t></is></c></row>"])


def deep(last: bytes) -> Callable[[Path], None]:
    row = b'<row r="%d">' + b"<c><v>1</v></c>" * 4 + b"</row>"
    return workbook(chain((row % n for n in range(2, 1_000_002)), [b'<row r="1000002">', last, b"</row>"]))


FILES = {
    "file size": text(repeat(ROW * 50_000, 600)),
    "rows": text([HEADER], repeat(ROW * 50_000, 250)),
    "columns": text([HEADER], repeat(b"," * MIB, 7), [b"\n"]),
    "one 500 MiB line": text([HEADER], repeat(b"\xe9" * MIB, 500)),
    "one 500 MiB HTML cell": text([b"<table><tr><td>"], repeat(b"x" * MIB, 500)),
    "a long cell after a million rows": text([HEADER], repeat(ROW * 50_000, 20), [b"A,", b"x" * 5000, ROW[3:]]),
    "digits": text([HEADER, ROW[:-1], b"9" * 4000, b"\n"]),
    "workbook, unpacked size": workbook(cell(600)),
    "workbook, one 500 MiB cell": workbook(cell(500)),
    "workbook, a long cell after a million rows": deep(b'<c t="inlineStr"><is><t>%b</t></is></c>' % (b"x" * 5000)),
    "workbook, a far column after a million rows": deep(b'<c r="XFD1000002"><v>1</v></c>'),
    "workbook, rows": workbook([b'<row r="999999999"><c r="A999999999"><v>1</v></c></row>']),
    "workbook, columns": workbook([b'<row r="2"><c r="XFD2"><v>1</v></c></row>']),
}


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    path = FOLDER / "past-a-limit"
    for name, write in FILES.items():
        write(path)
        seconds, mib = timed([EXDATE, "inspect", str(path)], 2)
        print(f"{name}: {seconds:.1f} s, {mib:,.0f} MiB", flush=True)
    path.unlink()


if __name__ == "__main__":
    main()

"""Writing a Gherkin table."""

from collections.abc import Iterable, Sequence


def table_lines(header: Sequence[str], rows: Iterable[Sequence[object]], indent: str) -> list[str]:
    escapes = str.maketrans({"\\": "\\\\", "|": "\\|", "\n": "\\n", "\r": "\\n"})
    cells = [[str(cell).translate(escapes) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [f"{indent}| {' | '.join(map(str.ljust, row, widths))} |" for row in cells]

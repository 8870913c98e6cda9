"""Limits above any real book. Past one, a file is refused before it can exhaust the machine."""

from ..calculator import ExdateError

MIB = 2**20
FILE_BYTES = 512 * MIB
UNPACKED_BYTES = 512 * MIB
ROWS = 12_000_000
SHEET_ROWS = 1_048_576  # Excel's own
COLUMNS = 1_000
SHEET_CELLS = 20_000_000  # rows x columns up to the last cell in use, all of which a workbook's reader holds
REPORT_LINES = 1_000_000
PDF_PAGES = 2_000
PDF_PAGE_BYTES = 4 * MIB
PDF_BYTES = 64 * MIB
CELL_CHARACTERS = 4_096
NOTE_ROWS = 10_000  # below this line of an xlsx sheet, a longer cell is refused whatever the sheet holds
QUANTITY_DIGITS = 15
# Keeps every sum and difference of positions inside a 64-bit integer.
GROSS_CONTRACTS = 10**18
HEADER_ROWS = 200


def check(where: str, amount: int, limit: int, unit: str) -> None:
    if amount > limit:
        raise ExdateError(
            f"{where} is past the limit of {limit:,} {unit}. Check that it is the right file, "
            "or export a smaller one, such as one member or one underlying at a time."
        )

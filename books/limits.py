"""Limits above any real book. Past one, a file is refused before it can exhaust the machine."""

from ..calculator import ExdateError

MIB = 2**20
FILE_BYTES = 512 * MIB
UNPACKED_BYTES = 512 * MIB
ROWS = 12_000_000
SHEET_ROWS = 1_048_576  # Excel's own
COLUMNS = 1_000
CELL_CHARACTERS = 4_096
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

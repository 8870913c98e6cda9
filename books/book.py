"""A position book as it was understood."""

from dataclasses import dataclass

from ..calculator.findings import Finding
from .codes import Codes, Ints
from .options import Profile


@dataclass(frozen=True)
class Source:
    """How a file was read. Every report lists this, so that a misreading can be seen."""

    name: str
    sha256: str
    format: str
    encoding: str | None
    sheet: str | None
    header_line: int
    columns: dict[str, str]
    ignored_columns: list[str]
    decimal: str | None
    rows_read: int
    rows_skipped: int
    skipped: dict[str, list[int]]  # lines, by the reason they hold no position


@dataclass(frozen=True)
class Book:
    source: Source
    content: bytes
    profile: Profile
    member: Codes
    client: Codes
    contract: Codes
    position: Ints
    line: Ints
    initial_value: Codes | None  # an exact decimal, or "" where the cell is blank
    findings: tuple[Finding, ...]

"""What a heading can say of the rows below it."""

from dataclasses import dataclass
from enum import StrEnum

from ..options import Role


class Fact(StrEnum):
    MEMBER = "member"
    CLIENT = "client"
    CODES = "codes"  # all those in a client's heading, of which the client may be only one
    CONTRACT = "contract"
    EXPIRY = "expiry"
    SIDE = "side"
    KIND = "kind"
    DAY = "business date"
    LOOSE_DAY = "date"  # it may be the day of printing
    PRODUCT = "product"
    TABLE = "table"  # a different header
    UNKNOWN = "unknown"  # text that could be a heading of any kind


class Kind(StrEnum):
    """What a section's rows are."""

    HOLDINGS = "open positions"
    JOURNAL = "trades or entries"
    ADDITIONS = "adjustments or transfers"  # a journal too, but the positions beside it may not include it yet
    OTHER = "closed, pending or cancelled records"


def unwanted_kinds(role: Role) -> tuple[Kind, ...]:
    return (Kind.OTHER, Kind.HOLDINGS) if role.is_journal else (Kind.OTHER, Kind.JOURNAL, Kind.ADDITIONS)


@dataclass(frozen=True)
class Note:
    line: int
    cells: tuple[str, ...]
    facts: dict[Fact, str]

    @property
    def text(self) -> str:
        return "  ".join(filter(None, self.cells))


HOUSE = "(house)"  # a heading's word for the blank client

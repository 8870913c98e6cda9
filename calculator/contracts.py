"""Contract codes: `18MAR24 FI CSH DN` since April 2019, `21JUN18 DSTQ` before."""

import re
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from .figures import exact

MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_SETTLEMENTS = ("CSH", "PHY", "CFD")
_CODE = re.compile(rf"(?:(\d\d?)[ -]?({'|'.join(MONTHS)})[ -]?(?:20)?(\d\d) )?([A-Z0-9]+)((?: \S*[\w%)])*)", re.ASCII)
_SERIES = re.compile(r"(\d{1,15}(?:\.\d{1,15})?)([CP])", re.ASCII)
# Taken as a future, an option written any other way would keep its old strike.
_LOOSE_SERIES = re.compile(r"[CP][\d.,]*|[\d.,]+[CP]|CALL|PUT")


@dataclass(frozen=True)
class Contract:
    expiry: date | None  # a CFD may have none
    root: str
    words: tuple[str, ...]

    @property
    def is_old(self) -> bool:
        return not any(word in _SETTLEMENTS for word in self.words)

    @property
    def underlying(self) -> str:
        """An old code joins its type to the share: Q single stock, S cash settled, G international, D dividend."""
        return re.sub(r"(?<=.)[QSGD]$", "", self.root) if self.is_old else self.root

    @property
    def strike(self) -> Fraction | None:
        return next((Fraction(series[1]) for word in self.words if (series := _SERIES.fullmatch(word))), None)

    def is_on(self, name: str) -> bool:
        return name in (self.root, self.underlying)

    def at_strike(self, strike: Fraction) -> "Contract":
        price = exact(strike, 2 if strike % 1 else 0)
        words = (price + series[2] if (series := _SERIES.fullmatch(word)) else word for word in self.words)
        return Contract(self.expiry, self.root, tuple(words))

    def __str__(self) -> str:
        return " ".join(([expiry_code(self.expiry)] if self.expiry else []) + [self.root, *self.words])


def expiry_code(day: date) -> str:
    return f"{day.day:02}{MONTHS[day.month - 1]}{day.year % 100:02}"


def parse_contract(code: str) -> Contract | None:
    """None when the code is in no known form. Unknown trailing words are kept."""
    match = _CODE.fullmatch(" ".join(code.upper().split()))
    if not match:
        return None
    day, month, year, root, rest = match.groups()
    words = tuple(rest.split())
    series = [word for word in words if _LOOSE_SERIES.fullmatch(word)]
    if root.endswith(_SETTLEMENTS) and not any(word in _SETTLEMENTS for word in words):
        return None
    if len(series) > 1 or not all(map(_SERIES.fullmatch, series)) or not (day or "CFD" in words):
        return None
    try:
        contract = Contract(date(2000 + int(year), MONTHS.index(month) + 1, int(day)) if day else None, root, words)
    except ValueError:
        return None
    return contract if contract.strike is None else contract.at_strike(contract.strike)

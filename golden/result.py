"""The results that every report is drawn from. docs/reference.md lists the attributes that are public."""

from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..books.book import Source
from ..books.codes import Codes, Ints, Mask, sums
from ..calculator import ExdateError
from ..calculator.findings import Finding
from .causes.cause import Cause
from .controls.arithmetic import Reperformed
from .controls.control import Control, ControlName, Engagement, Status
from .expected.arrays import counts, marked
from .expected.ledger import Ledger
from .expected.plan import Plan
from .expected.rules import Rule
from .listing import Listing

if TYPE_CHECKING:
    import pandas as pd

ACCOUNT = ["member", "client", "contract"]
# What a break may say beyond its quantities. Each is text, and "" where it does not apply.
FIGURE_DETAILS = [
    *("entered", "priced_lots", "strike_due", "expected_size", "booked_size", "expected_margin", "booked_margin"),
]
DETAILS = [*FIGURE_DETAILS, "entries_lines", "places"]


class Verdict(StrEnum):
    """From the best to the worst."""

    CLEAN = "clean"
    INCONCLUSIVE = "inconclusive"
    BREAKS = "breaks"


class BreakStatus(StrEnum):
    NEW = "new"
    OPEN = "open"
    ACCEPTED = "accepted"
    LAPSED = "lapsed"


def account_columns(ledger: Ledger) -> dict[str, Any]:
    return {name: getattr(ledger, name).column() for name in ACCOUNT}


def lots_text(lots: dict[str, int]) -> str:
    """As a break's `priced_lots` holds them: `3@238.13 -1@240`."""
    return " ".join(f"{quantity}@{price}" for price, quantity in lots.items())


def lots_of(text: str) -> dict[str, int]:
    return {price: int(quantity) for quantity, price in (lot.split("@") for lot in text.split())}


@dataclass(frozen=True, kw_only=True, repr=False)
class GoldenBook:
    """The positions that a notice should give."""

    plan: Plan
    ledger: Ledger
    expected: Ints  # for each ledger row
    tied: Mask
    inputs: dict[str, Source]  # by role, with several files of one role combined
    sources: list[tuple[str, Source]]  # each file with its role
    counts: dict[str, int]
    rules: list[Rule]
    findings: list[Finding]
    controls: list[Control]  # none in a run that was stored without them
    reperformed: Reperformed | None
    engagement: Engagement

    @property
    def factor(self) -> str:
        """The first step's, as an exact decimal or `P/Q`."""
        return self.plan.steps[0].factor_text

    @property
    def failures(self) -> list[Control]:
        return self.engagement.failures(self.controls)

    def require_sound(self) -> None:
        """For a use that has no verdict to carry the doubt: all of the book was read, and the calculator agrees."""
        for each in self.controls:
            if each.control in (ControlName.READING, ControlName.ARITHMETIC) and each.status == Status.FAILED:
                raise ExdateError(f"The control {each.control} failed. {each.detail}")

    @cached_property
    def positions(self) -> "pd.DataFrame":
        return self.position_rows().frame()

    def position_rows(self) -> Listing:
        return Listing(account_columns(self.ledger) | self._figures() | {"tie": self.tied})

    def _figures(self) -> dict[str, Ints]:
        return {"before": self.ledger.before, "expected": self.expected}

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.plan.notice.name}: factor {self.factor}, {len(self.ledger):,} positions>"


@dataclass(frozen=True)
class Receipt:
    """Where a run stands in the evidence."""

    database: str
    run: int
    digest: str
    at: str
    by: str
    version: str
    resolved: list[dict[str, Any]] = field(default_factory=list)
    sign_offs: list[dict[str, Any]] = field(default_factory=list)
    unreviewed: list[int] = field(default_factory=list)  # its acceptances that only a preparer has seen


@dataclass(frozen=True, kw_only=True, repr=False)
class Audit(GoldenBook):
    """The golden book compared with the booked one."""

    break_rows: Listing  # in the ledger's order; `row` is each one's place there
    causes: list[Cause]  # largest first; a break's `claim` is its place here
    receipt: Receipt | None = None

    @property
    def undecided(self) -> Mask:
        """The ledger rows that differ and are no break, because a tie-break may yet allow them."""
        return np.asarray((self.ledger.booked != self.expected) & ~marked(self.break_rows["row"], len(self.ledger)))

    @property
    def open_breaks(self) -> int:
        return int((~self.break_rows.equals("status", BreakStatus.ACCEPTED)).sum())

    @property
    def verdict(self) -> Verdict:
        if self.open_breaks:
            return Verdict.BREAKS
        return Verdict.INCONCLUSIVE if self.failures else Verdict.CLEAN

    @property
    def unreviewed(self) -> Mask:
        """For each break, whether it stands accepted on the word of a preparer alone."""
        return np.isin(self.break_rows["acceptance"], self.receipt.unreviewed if self.receipt else [])

    @cached_property
    def breaks(self) -> "pd.DataFrame":
        return self.break_rows.frame(index="row")

    @cached_property
    def by_member(self) -> "pd.DataFrame":
        return self.tie_out("member").frame()

    @cached_property
    def by_contract(self) -> "pd.DataFrame":
        return self.tie_out("contract").frame()

    def _figures(self) -> dict[str, Ints]:
        ledger = self.ledger
        return {"before": ledger.before, "traded": ledger.traded, "expected": self.expected, "booked": ledger.booked}

    def tie_out(self, by: str) -> Listing:
        codes: Codes = getattr(self.ledger, by).compact()
        group, count = codes.index.astype(np.intp), len(codes.values)
        table: dict[str, Any] = {by: codes.values, "positions": counts(group, count)}
        table |= {name: sums(group, amounts, count) for name, amounts in self._figures().items()}
        table["difference"] = table["booked"] - table["expected"]
        # A net figure can hide one client's excess behind another's shortfall.
        broken = group[self.break_rows["row"]]
        table["gross_difference"] = sums(broken, np.abs(self.break_rows["difference"]), count)
        table["breaks"] = counts(broken, count)
        return Listing(table)

"""What a control is, and what an auditor may ask of the controls."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from ...calculator import ExdateError


class ControlName(StrEnum):
    TERMS = "terms"
    DATES = "dates"
    READING = "reading"
    COMPLETENESS = "completeness"
    INITIAL_VALUE = "initial-value"
    CONTRACT_SIZE = "contract-size"
    VARIATION_MARGIN = "variation-margin"
    TIES = "ties"
    ARITHMETIC = "arithmetic"


# An audit that fails one of these shows nothing for certain about any position.
FOUNDATIONS = (
    ControlName.TERMS,
    ControlName.DATES,
    ControlName.READING,
    ControlName.COMPLETENESS,
    ControlName.ARITHMETIC,
)


class Status(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    NOT_TESTED = "not-tested"
    WAIVED = "waived"


@dataclass(frozen=True)
class Control:
    control: ControlName
    status: Status
    detail: str


@dataclass(frozen=True)
class Engagement:
    """Whose audit it is, and how much it must prove."""

    strict: bool = False
    waivers: Mapping[str, str] = field(default_factory=dict)  # the reason, by control
    entity: str = ""
    reference: str = ""

    def __post_init__(self) -> None:
        for name, reason in self.waivers.items():
            if name == ControlName.ARITHMETIC:
                raise ExdateError("The control arithmetic cannot be waived: it checks exdate itself.")
            if name not in list(ControlName):
                raise ExdateError(f"There is no control {name!r} to waive. The controls: {', '.join(ControlName)}.")
            if not isinstance(reason, str) or not reason.strip():
                raise ExdateError(f"A control is waived only with a reason. Give --waive '{name}=REASON'.")

    def waive(self, control: Control) -> Control:
        """What was found stays beside the reason, so that a waiver hides nothing."""
        reason = self.waivers.get(control.control, "").strip().rstrip(".")
        if not reason or control.status == Status.PASSED:
            return control
        outcome = "failed" if control.status == Status.FAILED else "was not tested"
        return replace(control, status=Status.WAIVED, detail=f"{reason}. It {outcome}: {control.detail}")

    def failures(self, controls: Sequence[Control]) -> list[Control]:
        """The controls that stand in the way of a clean verdict."""
        failing = (Status.FAILED, Status.NOT_TESTED) if self.strict else (Status.FAILED,)
        return [control for control in controls if control.status in failing]


def first_of(problems: Sequence[str], most: int = 3) -> str:
    """A few of many, for a detail that must stay short."""
    more = f"; and {len(problems) - most:,} more" if len(problems) > most else ""
    return "; ".join(problems[:most]) + more

"""From a plan and its inputs to the golden book, and from there to the breaks and the controls."""

from collections.abc import Callable
from dataclasses import replace

from ...books.book import Book
from ...books.findings import Noted
from ...books.options import Role
from ...calculator.findings import Finding
from ..controls.arithmetic import check_arithmetic
from ..controls.completeness import check_completeness
from ..controls.contract_size import check_contract_sizes
from ..controls.control import Control, ControlName, Engagement
from ..controls.dates import check_dates
from ..controls.initial_value import check_initial_values
from ..controls.reading import check_reading
from ..controls.terms import check_terms
from ..controls.ties import check_ties
from ..controls.variation_margin import check_variation_margin
from ..expected.adjusted import Adjusted, adjust_books
from ..expected.inputs import Inputs
from ..expected.plan import Plan
from ..expected.rules import rules_used
from ..result import Audit, GoldenBook
from . import booking, findings, scope, terms
from .breaks import find_breaks

Progress = Callable[[str], object]
ORDINARY = Engagement()


def golden_book(plan: Plan, inputs: Inputs, engagement: Engagement = ORDINARY) -> GoldenBook:
    return expected_book(adjust_books(plan, inputs), engagement)


def reconcile(plan: Plan, inputs: Inputs, engagement: Engagement = ORDINARY, progress: Progress = str) -> Audit:
    progress("Adjusting")
    adjusted = adjust_books(plan, inputs)
    progress("Comparing, and naming causes")
    return compare(adjusted, engagement)


def expected_book(adjusted: Adjusted, engagement: Engagement, everything: bool = False) -> GoldenBook:
    """With the controls that need no booked file. `everything` has the calculator re-perform every allocation."""
    plan, inputs = adjusted.plan, adjusted.inputs
    repeated = list(findings.repeated_rows(adjusted))
    rules = rules_used(adjusted, bool(repeated))
    noted = [
        *inputs.doubts,
        *scope.scope_findings(adjusted),
        *(finding for book in inputs.books.values() for finding in _own_findings(adjusted, book)),
        *repeated,
        *findings.similar_members(adjusted),
        *findings.ties(adjusted),
        *findings.imbalance(adjusted),
        *terms.assumption_findings(plan, rules),
    ]
    arithmetic, reperformed = check_arithmetic(adjusted, everything or engagement.strict)
    reading = check_reading(plan, inputs.books, adjusted.ledger)
    controls = [check_terms(plan, inputs.doubts, inputs.prices), reading, arithmetic]
    return GoldenBook(
        plan=plan,
        ledger=adjusted.ledger,
        expected=adjusted.expected,
        tied=adjusted.outcome.tied(),
        inputs=inputs.by_role(),
        sources=[(each.role, each.source) for each in inputs.files()],
        counts=scope.row_counts(adjusted),
        rules=rules,
        findings=list(dict.fromkeys(noted)),
        controls=[engagement.waive(each) for each in controls],
        reperformed=reperformed,
        engagement=engagement,
    )


def _own_findings(adjusted: Adjusted, book: Book) -> list[Finding]:
    """One account's statement names no member, but is not taken for a member's whole book."""
    return [each for each in book.findings if not (adjusted.one_account and each.code == Noted.SINGLE_MEMBER)]


def compare(adjusted: Adjusted, engagement: Engagement, everything: bool = False) -> Audit:
    plan, inputs = adjusted.plan, adjusted.inputs
    golden = expected_book(adjusted, engagement, everything)
    values = check_initial_values(adjusted)
    sizes = check_contract_sizes(adjusted)
    margins = check_variation_margin(adjusted)
    breaks, causes = find_breaks(adjusted, values.priced, sizes.wrong, margins.wrong)
    more: list[Control | None] = [
        check_dates(plan.notice, inputs.books),
        check_completeness(plan, inputs.market or adjusted.books[Role.BEFORE], inputs.open_interest),
        values.control,
        sizes.control,
        margins.control,
        check_ties(adjusted),
    ]
    controls = golden.controls + [engagement.waive(each) for each in more if each]
    controls.sort(key=lambda each: list(ControlName).index(each.control))
    first = [*inputs.doubts, *terms.check_the_close(plan, causes), *booking.booking_findings(adjusted, values)]
    golden = replace(golden, findings=list(dict.fromkeys(first + golden.findings)), controls=controls)
    return Audit(**vars(golden), break_rows=breaks, causes=causes)

"""A result in words. Every format says the same things, so they are worded once."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..books.book import Source
from ..books.findings import Noted
from ..calculator.figures import fixed
from ..calculator.findings import Finding, Found
from ..calculator.terms import Basis
from ..golden.causes.cause import Cause
from ..golden.controls.control import FOUNDATIONS, Status
from ..golden.expected.ledger import account_name
from ..golden.expected.working import working
from ..golden.result import Audit, BreakStatus, GoldenBook, Verdict
from .breaks import cause_sentence
from .controls import control_notes, control_rows
from .text import counted, rand

# Findings that could change what the verdict means, and so stand beside it. Each has words that quote no line of a
# file, for a reader who may not see other people's rows; or None, where its own message quotes none.
WARNINGS: dict[str, str | None] = {
    Found.CHECK_THE_CLOSE: None,
    Found.EXAMPLE_PRICE: None,
    Found.FACTOR_DIFFERS: None,
    Found.NOTICE_FAILS: None,
    Found.SAME_FILE: None,
    Found.NOTHING_BOOKED: None,
    Found.TIE_SEARCH: None,
    Found.ONE_ACCOUNT: None,
    Found.RELATED_CONTRACT: None,
    Found.ENTRIES_IN_TRADES: None,
    Found.CODE_MISMATCH: "Some codes differ between the files only by case, spaces or leading zeros.",
    Found.UNPARSED_CONTRACT: "Some rows have a contract code that cannot be parsed, so they are NOT checked.",
    Found.DUPLICATE_ROWS: "Some rows have exact duplicates, which were all counted.",
    Found.SIMILAR_MEMBERS: "Another member's code is nearly the same. If it is this member, the book is incomplete.",
    Noted.SINGLE_MEMBER: "A file names no member, so it was read as one member's book.",
    Noted.ROWS_SET_ASIDE: "Some rows were set aside as closed, cancelled, repeated or of another day.",
    Noted.SEVERAL_DATES: "A file holds rows of more than one day.",
}
_LINES = 8
TIE_OUT = ("positions", "before", "traded", "expected", "booked", "difference", "gross_difference", "breaks")


@dataclass(frozen=True)
class CauseGroup:
    name: str
    breaks: int
    value: str | None
    scopes: list[Cause]


def title(book: GoldenBook) -> str:
    notice = book.plan.notice
    return (notice.title or notice.name) + (f" (notice {notice.number})" if notice.number else "")


def headline(audit: Audit) -> tuple[str, str]:
    """The verdict, and the rest of its sentence."""
    checked, breaks = counted(audit.counts["positions_checked"], "position"), len(audit.break_rows)
    accepted, unreviewed = breaks - audit.open_breaks, int(audit.unreviewed.sum())
    review = f" ({unreviewed:,} unreviewed)" if unreviewed else ""
    if audit.verdict == Verdict.BREAKS:
        standing = f" {accepted:,} accepted{review}." if accepted else ""
        return "BREAKS", f"{counted(breaks, 'break')} in {checked}{_worth(audit)}.{standing}{_caution(audit)}"
    text = f"{checked} checked, and no break."
    if breaks:
        stand = "stands" if accepted == 1 else "stand"
        text = f"{checked} checked. No break is open, but {accepted:,} {stand} accepted{review}."
    if audit.verdict == Verdict.CLEAN:
        return "CLEAN", text
    failed = [each.control for each in audit.failures if each.status == Status.FAILED]
    untested = [each.control for each in audit.failures if each.status == Status.NOT_TESTED]
    reasons = [f"{', '.join(names)} {what}" for names, what in ((failed, "failed"), (untested, "not tested")) if names]
    return "INCONCLUSIVE", f"{text} That is not proved clean: {'; '.join(reasons)}."


def _caution(audit: Audit) -> str:
    failed = [each.control for each in audit.failures if each.status == Status.FAILED and each.control in FOUNDATIONS]
    return f" They may not be real: {', '.join(failed)} failed, so mend that first." if failed else ""


def _worth(audit: Audit) -> str:
    value = _total(audit.causes)
    if value is None or not Fraction(value):  # a wrong initial value or size has no price, but is not harmless
        return ""
    unpriced = int(audit.break_rows.equals("value", "").sum())
    leaving = f", leaving out {counted(unpriced, 'break')} with no price" if unpriced else ""
    return f", worth {rand(value)} gross{leaving}"


def _total(causes: list[Cause]) -> str | None:
    values = [Fraction(cause.value) for cause in causes if cause.value]
    return fixed(sum(values, Fraction(0)), 2) if values else None


def cause_groups(audit: Audit) -> list[CauseGroup]:
    """Largest rand value first."""
    by_name: dict[str, list[Cause]] = {}
    for cause in audit.causes:
        by_name.setdefault(cause.cause, []).append(cause)
    groups = [
        CauseGroup(name, sum(each.breaks for each in scopes), _total(scopes), scopes)
        for name, scopes in by_name.items()
    ]
    return sorted(groups, key=lambda group: (-Fraction(group.value or 0), -group.breaks))


def urgent(book: GoldenBook) -> list[Finding]:
    return [finding for finding in book.findings if finding.code in WARNINGS]


def coverage(book: GoldenBook) -> str:
    count = book.counts
    text = (
        f"Rows: {count['rows_read']:,} read, {count['rows_checked']:,} checked, "
        f"{count['rows_out_of_scope']:,} out of scope"
    )
    if count["rows_out_of_scope"] and isinstance(book, Audit):
        text += (
            f" ({counted(count['positions_out_of_scope'], 'position')}, of which {count['out_of_scope_moved']:,} moved)"
        )
    return f"{text}."


def history_sentence(audit: Audit) -> str:
    count = {status: int(audit.break_rows.equals("status", status).sum()) for status in BreakStatus}
    resolved = len(audit.receipt.resolved) if audit.receipt else 0
    if not resolved and count[BreakStatus.NEW] == len(audit.break_rows):
        return ""
    still = count[BreakStatus.OPEN] + count[BreakStatus.LAPSED]
    return (
        f"Since the last run: {count[BreakStatus.NEW]:,} new, {still:,} still open, "
        f"{count[BreakStatus.ACCEPTED]:,} accepted, {resolved:,} resolved."
    )


def resolved_sentences(audit: Audit) -> list[str]:
    return [
        f"{account_name(each['member'], each['client'], each['contract'])}: was booked {each['booked']:,} against "
        f"{each['expected']:,} ({each['cause']}, first in run {each['first_run']})"
        for each in (audit.receipt.resolved if audit.receipt else ())
    ]


def source_facts(source: Source) -> list[tuple[str, str]]:
    skipped = "; ".join(f"{reason}: line {_listed(lines)}" for reason, lines in source.skipped.items())
    facts = {
        "File": source.name,
        "SHA-256": source.sha256,
        "Format": ", ".join(
            filter(None, (source.format, source.encoding, source.decimal and f"decimal {source.decimal}"))
        ),
        "Sheet": ", ".join(source.sheets) or source.sheet or "",
        "Layout": "; ".join(source.layout),
        "Header": f"line {source.header_line}",
        "Columns": ", ".join(
            name if name == heading else f"{name} = {heading}" for name, heading in source.columns.items()
        ),
        "Ignored": ", ".join(source.ignored_columns),
        "Set aside": "; ".join(source.set_aside),
        "Rows": f"{source.rows_read:,} read, {source.rows_skipped:,} skipped" + (f" ({skipped})" if skipped else ""),
    }
    return [(label, text) for label, text in facts.items() if text]


def _listed(lines: list[int]) -> str:
    more = f" and {len(lines) - _LINES:,} more, listed in the JSON" if len(lines) > _LINES else ""
    return ", ".join(map(str, lines[:_LINES])) + more


def engagement_facts(audit: Audit) -> list[tuple[str, str]]:
    facts = [("Entity", audit.engagement.entity), ("Reference", audit.engagement.reference)]
    return [(label, text) for label, text in facts if text]


def evidence_facts(audit: Audit) -> list[tuple[str, str]]:
    receipt = audit.receipt
    if receipt is None:
        return [("Run", "not stored")]
    facts = [
        ("Run", f"{receipt.run} in {receipt.database}"),
        ("By", f"{receipt.by}, {receipt.at}, exdate {receipt.version}"),
        ("Digest", receipt.digest),
    ]
    for each in receipt.sign_offs:
        note = f": {each['note'].rstrip('.')}" if each["note"] else ""
        facts.append(("Review", f"{each['by']}, {each['at']}{note}. {what_stood(each)}".strip()))
    return facts


def what_stood(sign_off: dict[str, Any]) -> str:
    """What a reviewer signed for. A sign-off from an earlier release did not record it."""
    if sign_off["open_breaks"] is None:
        return ""
    controls = "the run's controls were not recorded"
    if sign_off["controls"] is not None:
        unpassed = ", ".join(f"{each['control']} ({each['status']})" for each in sign_off["controls"])
        controls = f"these controls did not pass: {unpassed}" if unpassed else "every control passed"
    return f"It had {counted(sign_off['open_breaks'], 'open break')}, and {controls}."


def summary_rows(audit: Audit) -> Iterator[tuple[str, str, str]]:
    """Section, item and text: all that is not a table of its own, for the formats that hold only tables."""
    yield "Verdict", *headline(audit)
    yield from (("Verdict", each.code, each.message) for each in urgent(audit))
    yield "Verdict", "Notice", title(audit)
    yield "Verdict", "Coverage", coverage(audit)
    yield from (("Verdict", *fact) for fact in engagement_facts(audit))
    yield from (("Control", name, f"{status}: {detail}") for name, status, detail in control_rows(audit))
    yield from (("Control", "", note) for note in control_notes(audit))
    yield from (("Factor", *line) for line in working(audit.plan))
    for cause in audit.causes:
        size = ", ".join(filter(None, (counted(cause.breaks, "break"), rand(cause.value))))
        yield "Cause", cause.cause, f"{size}. {cause_sentence(cause)}"
    yield from (("Resolved", "", text) for text in resolved_sentences(audit))
    yield from (("Finding", each.code, text) for each in audit.findings for text in (each.message, *each.details))
    yield from (("Rule", each.basis, each.rule) for each in audit.rules if each.basis == Basis.STATED)
    yield from (("Evidence", *fact) for fact in evidence_facts(audit))


def input_rows(book: GoldenBook) -> Iterator[tuple[str, str, str]]:
    return ((role, *fact) for role, source in book.sources for fact in source_facts(source))

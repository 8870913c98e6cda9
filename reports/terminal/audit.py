"""An audit, a golden book, an explanation and an input file on the terminal."""

import numpy as np

from ...books.codes import Ints
from ...calculator.findings import Found
from ...golden.compare.explanation import Explanation
from ...golden.controls.control import Status
from ...golden.expected.ledger import client_name, member_name
from ...golden.expected.working import working
from ...golden.listing import Listing
from ...golden.result import Audit, GoldenBook, Verdict
from .. import sentences
from ..breaks import break_sentences, cause_sentence
from ..controls import LABELS, control_lines, control_notes
from ..story import CASH_HEADING, WHOLE_BOOK, tell
from ..text import counted, rand
from .screen import BAD, WARN, Screen

_EVERY_BREAK_UP_TO = 60


def show_audit(screen: Screen, audit: Audit) -> None:
    screen.verdict(*sentences.headline(audit), good=audit.verdict == Verdict.CLEAN)
    _opening(screen, audit)
    for group in sentences.cause_groups(audit):
        screen.heading(
            ", ".join(filter(None, (f"{group.name}: {counted(group.breaks, 'break')}", rand(group.value)))), BAD
        )
        scopes = screen.limit(len(group.scopes), 6)
        for cause in group.scopes[:scopes]:
            screen.say(cause_sentence(cause), indent=2)
        screen.more(len(group.scopes), scopes)
        breaks = audit.break_rows.take(audit.break_rows.equals("cause", group.name))
        shown = len(breaks) if len(audit.break_rows) <= _EVERY_BREAK_UP_TO else screen.limit(len(breaks), 8)
        for text in break_sentences(audit, _largest(breaks, np.abs(breaks["difference"]), shown), with_cause=False):
            screen.say(f"- {text}", indent=2, hang=2)
        screen.more(group.breaks, shown)
    if resolved := sentences.resolved_sentences(audit):
        screen.heading("Resolved since the last run")
        screen.items(resolved, 10)
    _tie_out(screen, "member", audit.tie_out("member"))
    _tie_out(screen, "contract", audit.tie_out("contract"))
    _closing(screen, audit)
    screen.heading("Evidence")
    screen.facts(sentences.engagement_facts(audit) + sentences.evidence_facts(audit))


def _largest(rows: Listing, size: Ints, shown: int) -> Listing:
    """Where all are shown, they keep their order."""
    return rows if shown == len(rows) else rows.take(np.argsort(-size, kind="stable")[:shown])


def _opening(screen: Screen, book: GoldenBook) -> None:
    for finding in sentences.urgent(book):
        screen.say((finding.message, WARN))
    screen.say(f"{sentences.title(book)}.")
    screen.say(sentences.coverage(book))
    if isinstance(book, Audit) and (history := sentences.history_sentence(book)):
        screen.say(history)
    _controls(screen, book)
    screen.heading("Factor")
    screen.facts(working(book.plan))


def _controls(screen: Screen, book: GoldenBook) -> None:
    screen.heading("Controls")
    styles = {Status.FAILED: BAD, Status.WAIVED: WARN, Status.NOT_TESTED: WARN, Status.PASSED: ""}
    for status, text in control_lines(book):
        screen.say((f"{LABELS[status]}: ", styles[status]), text, indent=2, hang=2)
    for note in control_notes(book):
        screen.say(note, indent=2, hang=2)


def _closing(screen: Screen, book: GoldenBook) -> None:
    if findings := [each for each in book.findings if each.code != Found.ASSUMPTION]:
        screen.heading("Findings")
        screen.findings(findings)
    _basis(screen, book)


def _basis(screen: Screen, book: GoldenBook) -> None:
    screen.heading("Rules (an assumed rule is not known to be the JSE's)")
    screen.facts([(each.basis, each.rule) for each in book.rules])
    for role, source in book.sources:
        screen.heading(f"Input: {role}")
        screen.facts(sentences.source_facts(source))


def _tie_out(screen: Screen, by: str, table: Listing) -> None:
    screen.heading(f"Tie-out by {by}")
    columns = [by, "before", "traded", "expected", "booked", "difference", "breaks"]
    if not table["traded"].any():
        columns.remove("traded")
    shown = screen.limit(len(table), 14)
    rows = _largest(table, table["breaks"], shown)
    screen.table(
        [name.capitalize() for name in columns],
        ([member_name(code), *rest] for code, *rest in rows.only(*columns).tuples()),
    )
    screen.more(len(table), shown)


def show_golden_book(screen: Screen, book: GoldenBook) -> None:
    screen.say((f"{counted(len(book.ledger), 'position')} adjusted.", "bold"))
    _opening(screen, book)
    screen.heading("Positions")
    shown = screen.limit(len(book.ledger), 40)
    rows = book.position_rows().take(slice(shown)).tuples()
    screen.table(
        ["Member", "Client", "Contract", "Before", "Expected", ""],
        (
            [member_name(member), client_name(client), *rest, "tie" if tie else ""]
            for member, client, *rest, tie in rows
        ),
        texts=3,
    )
    screen.more(len(book.ledger), shown)
    _closing(screen, book)


def show_explanation(screen: Screen, explanation: Explanation) -> None:
    story = tell(explanation)
    screen.say((story.heading, "bold"))
    for finding in sentences.urgent(explanation.book):
        screen.say((finding.message, WARN))
    screen.items(story.answers, 20)
    if explanation.verdict == Verdict.INCONCLUSIVE:
        screen.verdict("INCONCLUSIVE", "no difference was found, but a control did not pass.", good=False)
    screen.say(WHOLE_BOOK)
    if story.cash:
        screen.heading(CASH_HEADING)
        screen.items(story.cash, 20)
    _controls(screen, explanation.book)
    screen.heading("Factor")
    screen.facts(story.working)
    columns = {
        "rank": "Rank",
        "client": "Client",
        "position": "Position",
        "share": "Exact share",
        "allocated": "Allocated",
        "expected": "Expected",
    }
    columns |= {"booked": "Booked"} if explanation.verdict else {}
    for table in story.tables:
        screen.heading(table["heading"])
        screen.say(table["story"], indent=2)
        rows = (
            [
                *(row[name] for name in columns),
                "break" if row["broken"] else "tie" if row["tied"] else "",
                "<" if row["client"] == story.client else "",
            ]
            for row in table["rows"]
        )
        screen.table([*columns.values(), "", ""], rows, texts=2, cut_after=table["left"])
    screen.heading("Would another rule change it?")
    screen.items(story.alternatives, 20)
    _basis(screen, explanation.book)

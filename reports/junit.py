"""JUnit XML: one test for each member and contract, so that a CI page counts what was checked.

CI servers choke on large files, so every list here is cut short. The counts in each message stay whole.
"""

from collections.abc import Iterable, Sequence
from itertools import islice
from xml.etree import ElementTree

import numpy as np

from ..golden.expected.arrays import by_group, counts, in_group_order, marked
from ..golden.expected.ledger import member_name
from ..golden.listing import Listing
from ..golden.result import Audit, BreakStatus
from .breaks import break_sentences
from .sentences import input_rows, summary_rows
from .text import counted, visible

TESTS, BREAKS, BREAKS_A_TEST, NOTES = 2_000, 500, 20, 200
_CHARACTERS = 2_000  # of a note or a property


def audit_suite(audit: Audit, name: str) -> ElementTree.Element:
    suite = ElementTree.Element("testsuite", name=visible(name), errors="0", skipped="0")
    properties = ElementTree.SubElement(suite, "properties")
    summary = list(summary_rows(audit))
    facts = [row for row in summary if row[0] in ("Verdict", "Control", "Factor", "Evidence")]
    for section, item, text in [*islice(input_rows(audit), NOTES), *facts]:
        ElementTree.SubElement(properties, "property", name=f"{section}: {item}", value=visible(text[:_CHARACTERS]))
    for control in audit.failures:
        case = _case(suite, f"{name}.controls", control.control)
        ElementTree.SubElement(case, "failure", message=f"control {control.status}").text = visible(control.detail)
    _add_holdings(suite, audit, name)
    notes = [f"{item}: {text[:_CHARACTERS]}" for section, item, text in summary if section in ("Cause", "Finding")]
    ElementTree.SubElement(suite, "system-out").text = _listing(notes[:NOTES], len(notes), "summary.csv")
    suite.attrib |= {"tests": str(len(suite.findall("testcase"))), "failures": str(len(suite.findall("*/failure")))}
    return suite


def _add_holdings(suite: ElementTree.Element, audit: Audit, name: str) -> None:
    ledger, firsts = audit.ledger, audit.ledger.firsts()
    owner = ledger.holding[audit.break_rows["row"]]
    stands = audit.break_rows.equals("status", BreakStatus.ACCEPTED)
    failed, accepted = counts(owner[~stands], len(firsts)), counts(owner[stands], len(firsts))  # for each holding
    shown = marked(np.lexsort((accepted == 0, failed == 0))[:TESTS], len(firsts))
    sentences = _sentences(audit, audit.break_rows.with_columns(holding=owner, stands=stands).take(shown[owner]))
    for holding in np.flatnonzero(shown).tolist():
        row = firsts[holding]
        case = _case(suite, f"{name}.{member_name(ledger.member[row])}", ledger.contract[row])
        if count := int(failed[holding]):
            failure = ElementTree.SubElement(case, "failure", message=counted(count, "break"))
            failure.text = _listing(sentences.get((holding, False), []), count, "breaks.csv")
        if count := int(accepted[holding]):
            output = ElementTree.SubElement(case, "system-out")
            output.text = _listing(sentences.get((holding, True), []), count, "breaks.csv")
    if not shown.all():
        case = _case(suite, name, f"{int((~shown).sum()):,} more holdings")
        if count := int(failed[~shown].sum()):
            ElementTree.SubElement(case, "failure", message=counted(count, "break")).text = "They are in breaks.csv."


def _sentences(audit: Audit, breaks: Listing) -> dict[tuple[int, bool], list[str]]:
    """By holding, and by whether they stand accepted. Each test gets its first break before any gets a second."""
    turn = np.zeros(len(breaks), np.int64)  # each break's place among those of its test
    for rows in by_group(np.arange(len(breaks)), 2 * breaks["holding"] + breaks["stands"]):
        turn[rows] = np.arange(len(rows))
    listed = breaks.take(in_group_order(np.flatnonzero(turn < BREAKS_A_TEST), turn)[:BREAKS])
    found: dict[tuple[int, bool], list[str]] = {}
    keys = listed.only("holding", "stands").tuples()
    for key, sentence in zip(keys, break_sentences(audit, listed), strict=True):
        found.setdefault(key, []).append(sentence[:_CHARACTERS])
    return found


def _listing(lines: Sequence[str], total: int, file: str) -> str:
    more = [f"{total - len(lines):,} not listed here are in {file}."] if total > len(lines) else []
    return "\n".join(map(visible, [*lines, *more]))


def _case(suite: ElementTree.Element, group: str, name: str) -> ElementTree.Element:
    return ElementTree.SubElement(suite, "testcase", classname=visible(group), name=visible(name))


def error_suite(name: str, message: str) -> ElementTree.Element:
    suite = ElementTree.Element("testsuite", name=visible(name), tests="1", failures="0", errors="1", skipped="0")
    case = ElementTree.SubElement(suite, "testcase", classname=visible(name), name="audit")
    ElementTree.SubElement(case, "error", message="not audited").text = visible(message, keep="\n")
    return suite


def junit_xml(suites: Iterable[ElementTree.Element]) -> bytes:
    root = ElementTree.Element("testsuites")
    root.extend(list(suites))
    root.attrib |= {
        name: str(sum(int(suite.attrib[name]) for suite in root)) for name in ("tests", "failures", "errors")
    }
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))

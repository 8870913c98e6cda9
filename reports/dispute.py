"""An explanation in words, and the dispute pack: a printable page and a feature that reproduces the case."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from ..calculator.figures import exact
from ..golden.explanation import Explanation
from ..golden.ledger import client_name, member_name
from ..golden.result import Audit
from ..golden.working import working
from ..notices.gherkin import table_lines
from .allocation_table import allocation_table
from .folder import Writer, text
from .sentences import figures_sentence, urgent
from .text import counted, visible

_NAMED = 6


@dataclass(frozen=True)
class Story:
    heading: str
    client: str | None
    answers: list[str]
    working: list[tuple[str, str]]
    tables: list[dict[str, Any]]
    alternatives: list[str]


def tell(explanation: Explanation, code: Callable[[str], str] = str) -> Story:
    """`code` gives the code to show for each client."""
    book, client = explanation.book, explanation.client

    def name(each: str) -> str:
        return client_name(code(each))

    whose = f"member {member_name(explanation.member)}"
    return Story(
        f"Allocation for {whose}" if client is None else f"Allocation for client {name(client)} of {whose}",
        None if client is None else name(client),
        list(_answers(explanation, name)),
        working(book.plan),
        [allocation_table(book, each, range(len(each.lines)), name) for each in explanation.allocations],
        list(_alternatives(explanation, name)),
    )


def _answers(explanation: Explanation, name: Callable[[str], str]) -> Iterator[str]:
    book, ledger = explanation.book, explanation.book.ledger
    breaks: dict[int, Any] = {}
    if isinstance(book, Audit):
        breaks = {int(each[0]): each for each in book.breaks[book.breaks.index.isin(explanation.rows)].itertuples()}
    rows = explanation.rows.tolist() if explanation.client is not None else list(breaks)
    if explanation.client is None:
        compared = f", with {counted(len(breaks), 'break')} against what was booked" if isinstance(book, Audit) else ""
        yield (
            f"{counted(len(explanation.rows), 'position')} in "
            f"{counted(len(explanation.allocations), 'allocation')}{compared}."
        )
    places = {
        line.row: (each, rank)
        for each in explanation.allocations
        if each.factor
        for rank, line in enumerate(each.lines)
    }
    for row in rows:
        words = [f"{name(ledger.client[row])}, {ledger.contract[row]}:"]
        if row in breaks:
            words.append(figures_sentence(breaks[row]))
        else:
            booked = ", as booked" if isinstance(book, Audit) else ""
            traded = f" and traded {ledger.traded[row]:+,}" if ledger.traded[row] else ""
            words.append(f"expected {book.expected[row]:,}{booked}. It held {ledger.before[row]:,}{traded}.")
        if row in places:
            allocation, rank = places[row]
            line = allocation.lines[rank]
            words += [f"Its exact share is {allocation.share(line.position)}.", allocation.standing(rank)]
            words += [allocation.margin(rank)] if line.fraction else []
        if row in breaks and isinstance(book, Audit):
            words.append(f"Cause: {book.causes[breaks[row].claim].detail} ({breaks[row].cause}).")
        yield " ".join(words)


def _alternatives(explanation: Explanation, name: Callable[[str], str]) -> Iterator[str]:
    book, ledger, rows = explanation.book, explanation.book.ledger, explanation.rows
    for rule, expected in explanation.alternatives.items():
        changed = rows[expected[rows] != book.expected[rows]].tolist()
        changes = [
            f"{name(ledger.client[n])} gets {expected[n]:,} of {ledger.contract[n]}, not {book.expected[n]:,}"
            for n in changed[:_NAMED]
        ]
        more = [f"and {len(changed) - _NAMED:,} more (--client shows each)"] * (len(changed) > _NAMED)
        yield f"If {rule}: {'; '.join(changes + more) or 'no change'}."


def _masks(explanation: Explanation) -> Callable[[str], str]:
    if explanation.client is None:
        return str
    ledger = explanation.book.ledger
    # In order of rank, since the order of the real codes would hint at them.
    clients = [line.client for each in explanation.allocations for line in each.lines]
    clients += ledger.client.take(explanation.involved).column().to_pylist()
    labels = (label for n in count(1) if (label := f"Other {n}") != explanation.client)
    masks = {each: each if each in (explanation.client, "") else next(labels) for each in dict.fromkeys(clients)}
    return masks.__getitem__


def _feature(explanation: Explanation, code: Callable[[str], str]) -> str:
    book, ledger = explanation.book, explanation.book.ledger
    rows = np.flatnonzero(explanation.involved).tolist()
    rows.sort(key=lambda row: (ledger.contract.index[row], code(ledger.client[row])))

    def table(step: str, positions: Any, kept: Any, values: dict[int, str] | None = None) -> list[str]:
        header = ["member", "client", "contract", "position"] + ["initial_value"] * bool(values)
        cells = [
            [
                explanation.member or "member",
                code(ledger.client[row]),
                ledger.contract[row],
                positions[row],
                (values or {}).get(row, "0"),
            ]
            for row in rows
            if kept[row]
        ] or [[explanation.member or "member", code(ledger.client[rows[0]]), ledger.contract[rows[0]], 0, "0"]]
        return [f"    {step}", *table_lines(header, [row[: len(header)] for row in cells], "      ")]

    pricing = []
    for n, step in enumerate(book.plan.steps, 1):
        figures = {"the close is R": step.close, "the exchange rate is ": step.fx}
        figures["the factor applied is "] = step.factor if step.origin == "given" else None
        pricing += [
            f"    And {words}{exact(value)}" + f" in step {n}" * (len(book.plan.steps) > 1)
            for words, value in figures.items()
            if value
        ]
    allocated = book.expected - ledger.traded
    lines = [
        "@exdate",
        f"Feature: {visible(tell(explanation, code).heading).replace('?', '')}",
        "",
        "  Background:",
        *(f"    {line}" for line in explanation.background),
        *pricing,
        *table("And the positions at the last day to trade are:", ledger.before, ledger.before),
        "",
        "  Scenario: The allocation that the notice gives",
        *table(
            "Then one allowed outcome is:" if book.tied[rows].any() else "Then the adjusted positions are:",
            allocated,
            allocated | ledger.before,
        ),
    ]
    if isinstance(book, Audit):
        breaks = book.breaks[book.breaks.index.isin(rows)]
        values = {
            int(row): text.split()[0] for row, text in zip(breaks.index, breaks["initial_value"], strict=True) if text
        }
        lines += [
            "",
            "  Scenario: What was booked",
            *table("When the positions booked are:", ledger.booked, ledger.listed, values),
        ]
        lines += (
            table("And the ex-date's trades are:", ledger.traded, ledger.traded) if ledger.traded[rows].any() else []
        )
        if not len(breaks) or book.tied[breaks.index].any():  # which tied client is at fault depends on the codes
            lines.append(
                f"    Then the audit finds {len(breaks)} breaks" if len(breaks) else "    Then the audit is clean"
            )
        else:
            listed = [
                [code(client), *rest]
                for client, *rest in breaks[["client", "contract", "expected", "booked"]].to_numpy().tolist()
            ]
            lines += [
                "    Then the breaks are:",
                *table_lines(["client", "contract", "expected", "booked"], listed, "      "),
            ]
    return "\n".join(lines) + "\n"


def dispute_files(explanation: Explanation) -> dict[str, Writer]:
    from .html import render

    code, book = _masks(explanation), explanation.book
    # Other findings quote lines of the files, which may be another client's.
    warnings = [
        each.message for each in urgent(book) if each.code in ("example-price", "check-the-close", "factor-differs")
    ]
    if any(each.code == "single-member" for each in book.findings):
        warnings.append("The file names no member. Member rounding needs that member's whole book.")
    hashes = [(f"{role.capitalize()} SHA-256", source.sha256) for role, source in book.inputs.items()]
    page = render(
        "dispute.html",
        book=book,
        story=tell(explanation, code),
        verdict=explanation.verdict,
        warnings=warnings,
        hashes=hashes,
    )
    return {"dispute.html": text(page), "dispute.feature": text(_feature(explanation, code))}

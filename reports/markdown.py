"""A Markdown summary for a CI job page."""

import re
from collections.abc import Iterable, Iterator, Sequence

from ..golden.expected.working import working
from ..golden.result import Audit
from .breaks import break_sentences, cause_sentence
from .controls import control_notes, control_rows
from .sentences import (
    coverage,
    engagement_facts,
    evidence_facts,
    headline,
    history_sentence,
    input_rows,
    title,
    urgent,
)
from .text import rand, visible

_LISTED = 50


def escaped(text: object) -> str:
    """Entities, where a backslash would not stop a tag, an :emoji: code or an @mention."""
    return re.sub(r"[\\`*_\[\]<>|&~$@#]|:(?=\S)", lambda match: f"&#{ord(match[0])};", visible(str(text)))


def table(headings: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *(list(map(escaped, row)) for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _more(total: int, what: str, where: str) -> Iterator[str]:
    if total > _LISTED:
        yield f"And {total - _LISTED:,} more {what}: all {total:,} are in {where}."


def markdown(audit: Audit) -> str:
    blocks = [
        f"## {escaped(': '.join(headline(audit)))}",
        *(f"> **{each.code}:** {escaped(each.message)}" for each in urgent(audit)),
    ]
    blocks += [
        escaped(f"{title(audit)}. {coverage(audit)} {history_sentence(audit)}".strip()),
        *(escaped(f"{label}: {text}") for label, text in engagement_facts(audit)),
        table(["Control", "Status", "Detail"], control_rows(audit)),
        *map(escaped, control_notes(audit)),
        table(["Factor", "Working"], working(audit.plan)),
    ]
    if breaks := audit.break_rows:
        causes = (
            (each.cause, f"{each.breaks:,}", rand(each.value), cause_sentence(each)) for each in audit.causes[:_LISTED]
        )
        blocks += [
            table(["Cause", "Breaks", "Value", "Evidence"], causes),
            *_more(len(audit.causes), "causes", "summary.csv"),
        ]
        blocks += [
            "### Breaks",
            "\n".join(f"- Break: {escaped(text)}" for text in break_sentences(audit, breaks.take(slice(_LISTED)))),
        ]
        blocks += _more(len(breaks), "breaks", "breaks.csv")
    blocks += [
        "### Findings",
        "\n".join(f"- **{each.code}:** {escaped(each.message)}" for each in audit.findings) or "None.",
    ]
    blocks += [
        "### Inputs and evidence",
        table(["", "", ""], [*input_rows(audit), *(("evidence", *fact) for fact in evidence_facts(audit))]),
    ]
    return "\n\n".join(blocks) + "\n"

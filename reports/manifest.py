"""One summary of several audits."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..golden.result import Audit
from .folder import Writer, chunks, text
from .json_report import json_chunks
from .junit import audit_suite, error_suite, junit_xml
from .markdown import escaped, table
from .sentences import cause_groups, urgent
from .text import counted

if TYPE_CHECKING:
    from .terminal.screen import Screen

_HEADINGS = ("Entry", "Verdict", "Factor", "Positions", "Breaks", "Run")


@dataclass(frozen=True)
class Entry:
    name: str
    audit: Audit | None
    error: str = ""

    @property
    def verdict(self) -> str:
        return self.audit.verdict if self.audit else "error"


def verdict(entries: Sequence[Entry]) -> str:
    return max((entry.verdict for entry in entries), key=("clean", "breaks", "error").index)


def _headline(entries: Sequence[Entry]) -> tuple[str, str]:
    count = [entry.verdict for entry in entries].count
    rest = f"{count('clean')} clean, {count('breaks')} with breaks, {count('error')} not audited."
    return verdict(entries).upper().replace("ERROR", "INCOMPLETE"), f"{counted(len(entries), 'notice')}: {rest}"


def _rows(entries: Sequence[Entry]) -> Iterator[Sequence[object]]:
    for entry in entries:
        if audit := entry.audit:
            yield (
                entry.name,
                audit.verdict,
                audit.factor,
                len(audit.ledger),
                len(audit.breaks),
                audit.receipt.run if audit.receipt else "",
            )
        else:
            yield entry.name, "error", "", "", "", ""


def _notes(entries: Sequence[Entry]) -> Iterator[str]:
    for entry in entries:
        if entry.audit:
            yield from (f"{entry.name}: {finding.message}" for finding in urgent(entry.audit))
            if groups := cause_groups(entry.audit):
                yield f"{entry.name}: {', '.join(f'{group.breaks:,} {group.name}' for group in groups)}."
        else:
            yield f"{entry.name} was not audited. {' '.join(entry.error.split())}"
    for receipt in [entry.audit.receipt for entry in entries if entry.audit and entry.audit.receipt][-1:]:
        yield f"For every break and assumption: exdate evidence show RUN. The chain's digest is {receipt.digest}"


def show_manifest(screen: "Screen", entries: Sequence[Entry]) -> None:
    screen.verdict(*_headline(entries), good=verdict(entries) == "clean")
    screen.table(_HEADINGS, _rows(entries), texts=2)
    for note in _notes(entries):
        screen.say(f"- {note}", hang=2)


def manifest_json(entries: Sequence[Entry]) -> Iterator[bytes]:
    yield f'{{"verdict": "{verdict(entries)}", "entries": [\n'.encode()
    for n, entry in enumerate(entries):
        opening = json.dumps({"name": entry.name, "verdict": entry.verdict, "error": entry.error or None})
        yield f'{"," * (n > 0)}{opening[:-1]}, "audit": '.encode()
        yield from json_chunks(entry.audit) if entry.audit else [b"null"]
        yield b"}\n"
    yield b"]}\n"


def manifest_files(entries: Sequence[Entry]) -> dict[str, Writer]:
    notes = "\n".join(f"- {escaped(note)}" for note in _notes(entries))
    suites = (
        audit_suite(each.audit, each.name) if each.audit else error_suite(each.name, each.error) for each in entries
    )
    return {
        "report.json": chunks(manifest_json(entries)),
        "junit.xml": chunks([junit_xml(suites)]),
        "summary.md": text(f"## {': '.join(_headline(entries))}\n\n{table(_HEADINGS, _rows(entries))}\n\n{notes}\n"),
    }

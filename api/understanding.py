"""How each role's files are understood for a notice, before there is a factor."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..books.book import Source
from ..books.figures import read_open_interest, read_prices
from ..books.files import Stored
from ..books.options import Profile, Role, Wanted
from ..books.reader import read_book
from ..calculator import ExdateError
from ..calculator.terms import Notice
from ..golden.compare.scope import unparsed_contracts
from ..golden.controls.reading import unread_parts
from ..golden.expected.inputs import wanted_for
from ..golden.expected.ledger import client_name, member_name
from ..golden.expected.plan import Origin, Plan, Pricing, Step
from ..golden.expected.roles import SideFile
from ..reports.sentences import WARNINGS
from .case import Case
from .previews import Preview, preview

_SAMPLE_ROWS = 4


class Question(NamedTuple):
    """All that a reading depends on."""

    notice: Notice
    role: str
    files: tuple[Stored, ...]
    profile: Profile
    known: tuple[str, ...] = ()  # the other files' contracts


@dataclass(frozen=True)
class Understanding:
    question: Question
    preview: Preview = field(default_factory=Preview)
    refusal: str = ""
    sources: Sequence[Source] = ()
    unread: Sequence[str] = ()  # each would fail the reading control
    warnings: Sequence[str] = ()  # each would stand beside the verdict
    notes: Sequence[str] = ()
    contracts: tuple[str, ...] = ()
    in_scope: int | None = None  # the rows in the notice's contracts; None for a side file
    sample: Sequence[tuple[str, str, str, int]] = ()  # the first of them: member, client, contract, position

    @property
    def is_sound(self) -> bool:
        return not self.refusal and not self.unread


def understand(case: Case, earlier: Sequence[Understanding] = ()) -> dict[str, Understanding]:
    """By role. Files are read again only if something has changed since `earlier`."""
    assert case.notice
    found = {}
    for role, files in case.files.items():
        question = Question(case.notice.notice, role, files, case.profile(role))
        same = (each for each in earlier if each.question == question)
        found[role] = next(same, None) or _read(question)
    # As in an audit, an expiry written by its month alone can take its day from another file's codes.
    known = tuple(code for each in found.values() if each.is_sound for code in each.contracts)
    for role, first in found.items():
        if not first.is_sound and role in list(Role) and set(known) - set(case.notice.notice.contracts):
            question = first.question._replace(known=known)
            same = (each for each in earlier if each.question == question)
            found[role] = next(same, None) or _read(question)
    return found


def _read(question: Question) -> Understanding:
    try:
        read = _read_book(question) if question.role in list(Role) else _read_side_file(question)
    except ExdateError as error:
        read = Understanding(question, refusal=str(error))
    except Exception as error:  # the other files and choices must outlast it
        logging.getLogger("exdate").exception("A file could not be read.")
        return Understanding(question, refusal=f"{type(error).__name__}: {error}. Save the file as CSV, and add that.")
    source = read.sources[0] if read.sources else None
    return replace(read, preview=preview(question.files[0], question.profile, source))


def _read_side_file(question: Question) -> Understanding:
    read = read_prices if question.role == SideFile.PRICES else read_open_interest
    wanted = _wanted(question, Role.BEFORE)
    return Understanding(question, sources=[read(question.files, question.profile, wanted).source])


def _any_plan(notice: Notice) -> Plan:
    """Only the notice's codes and days matter to a reading, so any factor will do."""
    return Plan(notice, Pricing(), tuple(Step(event, Fraction(1), Origin.GIVEN) for event in notice.events))


def _wanted(question: Question, role: str) -> Wanted:
    wanted = wanted_for(_any_plan(question.notice), role)
    return replace(wanted, contracts=wanted.contracts + question.known)


def _read_book(question: Question) -> Understanding:
    plan = _any_plan(question.notice)
    book = read_book(question.files, question.profile, _wanted(question, question.role))
    findings = [*unparsed_contracts([book]), *book.findings]
    rows = np.flatnonzero(book.contract.where(plan.covers_code))
    sample = [
        (member_name(book.member[row]), client_name(book.client[row]), book.contract[row], int(book.position[row]))
        for row in rows[:_SAMPLE_ROWS].tolist()
    ]
    return Understanding(
        question,
        sources=book.sources,
        unread=list(unread_parts(plan, {question.role: book})),
        warnings=[each.message for each in findings if each.code in WARNINGS],
        notes=[each.message for each in findings if each.code not in WARNINGS],
        contracts=tuple(book.contract.texts),
        in_scope=len(rows),
        sample=sample,
    )

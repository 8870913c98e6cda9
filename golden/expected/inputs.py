"""All the files of one audit, read for its plan."""

from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import pyarrow as pa

from ...books.book import Book, Source
from ...books.figures import OpenInterest, Prices, read_open_interest, read_prices
from ...books.files import Positions, Stored, load_files
from ...books.options import Profile, Role, Wanted
from ...books.reader import read_book
from ...calculator import ExdateError
from ...calculator.findings import Finding
from .plan import Plan
from .roles import SideFile


class InputFile(NamedTuple):
    role: str
    source: Source
    file: Stored
    profile: Profile


@dataclass(frozen=True)
class Inputs:
    books: Mapping[str, Book]  # by role
    open_interest: OpenInterest | None = None
    prices: Prices | None = None
    doubts: tuple[Finding, ...] = ()  # about the notice's own feature
    profiles: Mapping[str, Profile] = field(default_factory=dict)  # that the side files were read with
    market: Book | None = None  # the whole before book, where `books` hold one member's rows

    @property
    def has_booking(self) -> bool:
        return Role.BOOKED in self.books or Role.ENTRIES in self.books

    def by_role(self) -> dict[str, Source]:
        """Several files of one role count as one."""
        sources = {role: book.source for role, book in self.books.items()}
        return sources | {role: side.source for role, side in self._side_files()}

    def files(self) -> Iterator[InputFile]:
        for role, book in self.books.items():
            for source, file in zip(book.sources, book.files, strict=True):
                yield InputFile(role, source, file, book.profile)
        for role, side in self._side_files():
            yield InputFile(role, side.source, side.files[0], self.profiles.get(role, Profile()))

    def _side_files(self) -> Iterator[tuple[str, OpenInterest | Prices]]:
        if self.open_interest:
            yield SideFile.OPEN_INTEREST, self.open_interest
        if self.prices:
            yield SideFile.PRICES, self.prices


def wanted_for(plan: Plan, role: str) -> Wanted:
    notice = plan.notice
    day = notice.ldt if role == Role.BEFORE else notice.ex_date
    return Wanted(Role(role), tuple(plan.codes), day, (notice.title,), notice.contracts)


def read_inputs(
    plan: Plan, files: Mapping[str, Positions], profiles: Mapping[str, Profile], doubts: tuple[Finding, ...] = ()
) -> Inputs:
    books = _read_books(plan, {role: files[role] for role in Role if role in files}, profiles)
    open_interest = prices = None
    known = tuple(code for book in books.values() for code in book.contract.texts)
    wanted = replace(wanted_for(plan, Role.BEFORE), contracts=plan.notice.contracts + known)
    if SideFile.OPEN_INTEREST in files:
        open_interest = read_open_interest(files[SideFile.OPEN_INTEREST], profiles.get(SideFile.OPEN_INTEREST), wanted)
    if SideFile.PRICES in files:
        prices = read_prices(files[SideFile.PRICES], profiles.get(SideFile.PRICES), wanted)
    return Inputs(books, open_interest, prices, doubts, profiles)


def _read_books(plan: Plan, files: Mapping[str, Positions], profiles: Mapping[str, Profile]) -> dict[str, Book]:
    """Side by side, since most of the reading releases the interpreter. Every file's refusal is given at once."""
    loaded: dict[str, list[Stored]] = {}

    def read(role: str, known: tuple[str, ...] = (), dealt_at_zero: bool = False) -> Book | ExdateError:
        wanted = replace(wanted_for(plan, role), contracts=plan.notice.contracts + known, dealt_at_zero=dealt_at_zero)
        try:
            if role not in loaded:  # standard input can be read only once
                loaded[role] = load_files(files[role])
            return read_book(loaded[role], profiles.get(role), wanted)
        except ExdateError as error:
            return error

    pool = ThreadPoolExecutor(2)
    reading = {role: pool.submit(read, role) for role in files}
    pool.shutdown(wait=False)  # so that Ctrl-C does not wait for a long read
    results = {role: each.result() for role, each in reading.items()}
    # An expiry written by its month alone can take its day from another file's codes.
    understood = {role: each for role, each in results.items() if isinstance(each, Book) and not each.unread}
    known = tuple(code for book in understood.values() for code in book.contract.texts)
    # Buys and sells at a price of zero are no journal if the before file is written so too.
    at_zero = Role.BEFORE in understood and understood[Role.BEFORE].dealt_at_zero
    if at_zero or set(known) - set(plan.notice.contracts):
        results |= {role: read(role, known, at_zero) for role in loaded if role not in understood}
    for role, heading in _overlooked_sides(understood):
        profile = profiles.get(role, Profile())
        if not profile.columns.keys() & {"side", "ignore"}:
            with suppress(ExdateError):  # then the column says something else in this file
                sided = replace(profile, columns={**profile.columns, "side": heading})
                results[role] = read_book(loaded[role], sided, wanted_for(plan, role))
    if refusals := [str(each) for each in results.values() if isinstance(each, ExdateError)]:
        raise ExdateError("\n".join(dict.fromkeys(refusals)))
    pa.default_memory_pool().release_unused()
    return {role: each for role, each in results.items() if isinstance(each, Book)}


def _overlooked_sides(books: Mapping[str, Book]) -> Iterator[tuple[str, str]]:
    """Each unsigned book with an unused column that is the side in the other day's, as an S under Type may be."""
    for role, other in ((Role.BEFORE, Role.BOOKED), (Role.BOOKED, Role.BEFORE)):
        if role in books and other in books and "side" not in books[role].source.columns:
            heading = books[other].source.columns.get("side")
            if heading in books[role].source.ignored_columns and not (books[role].position < 0).any():
                yield role, heading

"""Reading a book: files into sheets, sheets into tables, tables into positions, with an account of all the rest."""

from collections.abc import Sequence

from .book import Book, added_up
from .files import Positions, Stored, load_files
from .layout.columns import drop_empty_cells, refuse_rival_headings
from .layout.keys import fill_keys, refuse_lost_keys, require_keys
from .layout.kinds import set_aside_other_kinds
from .layout.lots import doubt_unmarked_summaries, set_aside_lots
from .layout.page import Page
from .layout.section_bounds import check_section_bounds
from .layout.sheets import read_pages
from .layout.strange_headings import check_headings
from .layout.table import Table
from .options import Profile, Wanted
from .reading import Reading
from .scope import Scope
from .values import overlaps
from .values.assembly import assembled
from .values.contracts import read_contracts, read_strikes
from .values.days import settle_days
from .values.extras import read_extras, refuse_journal_as_book
from .values.marks import decimal_mark
from .values.quantities import read_quantities
from .values.shifted import refuse_shifted
from .values.side_columns import doubt_files_of_shorts, doubt_tables_of_one_side
from .values.statuses import set_aside_cancelled, set_aside_repeats
from .values.totals import check_totals, revive_clients_called_total
from .values.unparsed import check_unparsed, other_assets
from .values.unused import check_unused_columns

__all__ = ["Positions", "Stored", "read_book"]


def read_book(positions: Positions, profile: Profile | None = None, wanted: Wanted | None = None) -> Book:
    """Several files add up. What could change the book and was not understood is in its `unread`."""
    wanted = wanted or Wanted()
    scope = Scope(wanted)
    readings = [Reading(file, profile or Profile(), wanted, scope) for file in load_files(positions)]
    pages = {reading: read_pages(reading) for reading in readings}
    tables = {reading: [table for page in pages[reading] for table in page.tables] for reading in readings}
    every_table = [table for each in tables.values() for table in each]

    set_aside_other_kinds(every_table)
    for each in tables.values():
        require_keys(each)
    for table in every_table:
        if "contract" in table.columns:
            _read_table(table)
        else:
            drop_empty_cells(table)
    _put_together(every_table, [page for each in pages.values() for page in each])
    return added_up([assembled(reading, tables[reading]) for reading in readings])


def _read_table(table: Table) -> None:
    refuse_rival_headings(table)
    refuse_shifted(table)
    fill_keys(table)
    drop_empty_cells(table)  # only now, since a code that is written once may be beside an empty cell
    read_contracts(table)
    _read_values(table)
    if revive_clients_called_total(table):
        _read_values(table)
    read_extras(table)
    table.raise_if_refused()
    refuse_journal_as_book(table)
    set_aside_cancelled(table)
    set_aside_repeats(table)
    set_aside_lots(table)
    check_totals(table)
    table.raise_if_refused()


def _read_values(table: Table) -> None:
    assets = other_assets(table)
    table.mark = decimal_mark(table, table.live & ~assets)
    read_strikes(table)
    read_quantities(table, assets)
    refuse_lost_keys(table, table.live & ~assets)
    check_unparsed(table, assets)
    table.raise_if_refused()


def _put_together(tables: Sequence[Table], pages: Sequence[Page]) -> None:
    """The checks that need every table of every file, and those that need only the wanted day's rows."""
    settle_days(_filled(tables))
    for page in pages:
        for table in _filled(page.tables):
            if "client" in table.columns:
                check_unused_columns(table)
                doubt_unmarked_summaries(table)
                check_headings(table, page.sections, page.title)
                check_section_bounds(table, page.sections)
    if len(_filled(tables)) > 1:
        of_clients = [table for table in _filled(tables) if "client" in table.columns]
        doubt_tables_of_one_side(of_clients)
        doubt_files_of_shorts(of_clients)
        overlaps.check_members(of_clients)
        overlaps.check_overlaps(of_clients)
        overlaps.set_aside_summaries(_filled(tables))


def _filled(tables: Sequence[Table]) -> list[Table]:
    return [table for table in tables if table.live.any()]

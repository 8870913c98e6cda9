"""Unsigned quantities beside a side column that we overlooked would all be read as long."""

import re
from collections.abc import Sequence
from pathlib import PureWindowsPath

import numpy as np

from ...calculator import ExdateError
from ..codes import Ints, Mask, sums
from ..layout.facts import Fact
from ..layout.headings import squeezed
from ..layout.strange_headings import is_unsigned
from ..layout.table import Table
from ..options import FROM_SHEET
from ..sides import FLAT, OF_SHORTS, is_dealt, is_held, side_of

# Headings that fit a side, and those that fit little else.
_MAY_BE = re.compile(
    r"(position|pos|trade|transaction|txn|deal|order|entry)?(type|action|ind|indicator|flag|code)|\d*|rigting"
)
_MUST_BE = re.compile(
    r"(position|pos|qty|quantity)?sign|teken|d[rb]?cr?|cr?d[rb]?|debitcredit|(is)?(short|long)(flag|ind)?|way"
    r"|(is)?(buy|sell)(flag|ind)?|bid(offer|ask)|ps|kv|lk|kant|sens|koopverkoop|assetliab\w*|pay(or)?rec\w*"
    r"|(side|direction|buysell|longshort)(code|cd|ind|flag|id|type)"
)
_DEBITS = {"d", "dr", "db", "debit", "c", "cr", "credit"}
_A_NOTE = re.compile("note|comment|remark|narrat|memo|strateg|mandate|style")
_SAYS_SHORT = r"(?i)\bshort\b"
_NO_SIDE = r"(?i)short[ -]?(term|dated|name|code|street|st\b)|long.{1,5}short"
_FEW = 8  # more words than this say something else


def find_side_column(table: Table, rows: Mask, written: Ints) -> None:
    """Takes such a column as the side where its heading and its words leave no doubt, and stops where they do."""
    if (
        "side" in table.columns
        or not (table.unused() or "contract_size" in table.places)
        or (rows & (written < 0)).any()
    ):
        return
    held = rows & (written != 0)
    for place in table.unused_text():
        said = {text.lower() for text in table.grid.column(place).take(held).compact().texts}
        heading = squeezed(table.heading_at(place))
        if not said - {""} or len(said) > _FEW:
            _doubt_sides_in_words(table, place, held, heading)
            continue
        sides = {side_of(text) for text in said - set(FLAT)}
        fits = _MAY_BE.fullmatch(heading) or _MUST_BE.fullmatch(heading)
        in_words = all(is_held(text) or is_dealt(text) for text in said)
        is_flag = re.search("short|long", heading) and not in_words
        # A lone L changes nothing here, but shows what an S means in the other day's file.
        clear = in_words or sides == {1, -1} or said in ({"l"}, {"b"})
        plain = all(map(is_held, said)) or (fits and clear and not said & set(FLAT) and not is_flag)
        if 0 not in sides and (plain or (said <= {"+", "-", ""} and _MUST_BE.fullmatch(heading) and not is_flag)):
            if "side" in table.reading.profile.columns and -1 in sides:
                _stop(table, place, "says that some rows are short, but no quantity is negative")
            if "side" not in table.reading.profile.columns and Fact.SIDE not in table.stated:
                column = table.grid.column(place)
                table.places["side"] = place
                table.columns["side"] = column.renamed([text or "+" for text in column.texts])
                return
        elif _may_say_short(said, heading) and all(map(side_of, said)):
            _stop(table, place, "seems to say long or short")
        elif _may_say_short(said, heading) or _is_coded(table, place, held, written, said, heading):
            _doubt(table, place, held)
        else:
            _doubt_sides_in_words(table, place, held, heading)
    if Fact.SIDE not in table.stated:
        if "contract_size" in table.places:
            _doubt(table, table.places["contract_size"], held & table.columns["contract_size"].has("^-.*[1-9]"))
        _doubt_negative_values(table, held)


def _doubt(table: Table, place: int, rows: Mask) -> None:
    heading = table.heading_at(place)
    why = (
        f"has no sign, and column {heading} may say long or short in words that we do not know. "
        f'Write the shorts as negative; or, if it says something else, give --column "ignore={heading}".'
    )
    table.doubt(rows & table.in_scope(), why)


def _doubt_sides_in_words(table: Table, place: int, held: Mask, heading: str) -> None:
    """Such as "Short Ford future" in a description. In a note, the word must be all that the cell says."""
    if Fact.SIDE in table.stated or re.search("name|rating|recommend|last|term|period|address", heading):
        return
    column = table.grid.column(place)
    if _A_NOTE.search(heading):
        _doubt(table, place, held & column.has("(?i)^short$"))
    else:
        _doubt(table, place, held & column.has(_SAYS_SHORT) & ~column.has(_NO_SIDE))


def doubt_tables_of_one_side(tables: Sequence[Table]) -> None:
    """A Type that is S throughout one table is a side after all, if another table has L or B there."""
    types = [
        (table, place)
        for table in tables
        for place in (*table.unexcused(), *table.places.values())
        if squeezed(table.heading_at(place)) == "type"
    ]
    if not any((table.live & table.grid.column(place).has("(?i)^[lb]$")).any() for table, place in types):
        return
    for table, place in types:
        if "side" not in table.columns and not (table.live & (table.amounts["position"] < 0)).any():
            why = 'may be short, by column Type. If so, give --column side=Type; if not, --column "ignore=Type".'
            table.doubt(table.in_scope() & table.grid.column(place).has("(?i)^s$"), why)


def _doubt_negative_values(table: Table, held: Mask) -> None:
    """A position that is worth less than nothing is a short."""
    for place in table.unexcused():
        heading = table.heading_at(place)
        if re.fullmatch("(market|mkt|position|notional)value|notional|exposure", squeezed(heading)):
            short = held & table.in_scope() & table.grid.column(place).has("^R? ?[-(].*[1-9]")
            why = (
                f"has a negative {heading}, but its quantity has no sign. Write the shorts as negative; "
                f'or, if it is long, give --column "ignore={heading}".'
            )
            table.doubt(short, why)


def _may_say_short(said: set[str], heading: str) -> bool:
    if re.search("note|comment|remark|narrat|memo|name|rating|recommend|last|strateg", heading):
        return False
    sides = {side_of(text) for text in said - {"-", "1", *FLAT}}
    # A Type that is S on every row is likelier a kind of contract, such as a single-stock future.
    lone_letter = said - {""} == {"s"} and bool(_MAY_BE.fullmatch(heading)) and (said, heading) != ({"s"}, "type")
    return sides == {1, -1} or lone_letter or any(side_of(text) < 0 and len(text) > 2 for text in said)


def _is_coded(table: Table, place: int, held: Mask, written: Ints, said: set[str], heading: str) -> bool:
    """By its heading; or because it has two values, and in every contract they hold equal amounts, as sides do."""
    if said <= {"n", "no", "false", "0", ""} and not re.search("long|buy", heading):
        return False
    if _MUST_BE.fullmatch(heading) or (len(said) == 2 and said <= _DEBITS):
        return True
    if said in ({"1", "-1"}, {"-1"}) and not re.search("change|move|diff|varian|trade|adj|^day", heading):
        return True
    if "liability" in said and said <= {"asset", "liability"}:
        return True
    if said in ({"", "-"}, {"", "cr"}) and _MAY_BE.fullmatch(heading):
        return True
    if len(said) != 2 or held.sum() < 4:
        return False
    column, contracts = table.grid.column(place), table.columns["contract"]
    first = column.index == column.index[np.flatnonzero(held)[0]]
    signed = np.where(first, written, -written)
    return (
        len(np.unique(written[held])) > 2 and not sums(contracts.index[held], signed[held], len(contracts.values)).any()
    )


def _stop(table: Table, place: int, cause: str) -> None:
    heading = table.heading_at(place)
    raise ExdateError(
        f'{table.where}: column {heading!r} {cause}. If it does, give --column "side=#{place + 1}". '
        f'If it says something else, give --column "ignore={heading}".'
    )


def doubt_files_of_shorts(tables: Sequence[Table]) -> None:
    """Of several files, one may hold the shorts, with only its name to say so."""
    names = {table.reading.file.name: PureWindowsPath(table.reading.file.name).stem for table in tables}
    of_shorts = {name for name, stem in names.items() if OF_SHORTS.search(stem.replace("_", " "))}
    for table in tables if of_shorts != set(names) else ():
        reading = table.reading
        unsigned = Fact.SIDE not in table.stated and is_unsigned(table)
        if reading.file.name in of_shorts and unsigned and not reading.ignores(FROM_SHEET):
            why = (
                "may be short, by its file's name. If so, put a line 'Short positions' above the header; "
                'if not, give --column "ignore=(sheet)".'
            )
            table.doubt(table.in_scope(), why)

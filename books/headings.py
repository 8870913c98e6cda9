"""Finding the sheet and the header line that hold the book, and what each column is."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, zip_longest

from ..calculator import ExdateError
from ..calculator.contracts import parse_contract
from . import limits
from .formats.sheet import Row, Sheet
from .options import Profile

_CODE = "(code|id|no|nr|num|number|ref)"
_COUNT = "(qty|quantity|positions?|posn?|contracts|lots)"
_MEMBER = "((trading)?member|mbr|tm|broker|firm|participant)"
_CLIENT = "(client(acc(ount)?)?|(trading)?account|acct|acc|ac|customer)"
_CONTRACT = "(instrument|instr|symbol|ticker|security|product|futures?)"
# For each column, patterns from the most to the least preferred.
_HEADINGS = {
    "member": (f"{_MEMBER}{_CODE}?", f"{_MEMBER}name", f"clearingmember({_CODE}|name)?"),
    "client": (f"{_CLIENT}{_CODE}?", f"{_CLIENT}name", f"(portfolio|subaccount){_CODE}?"),
    "contract": (
        "contractcode",
        "contract",
        f"{_CONTRACT}code",
        _CONTRACT,
        f"(contract|{_CONTRACT})(short)?name|shortname",
        f"(contract|{_CONTRACT})(id|description)",
    ),
    "expiry": ("(contract)?(expiry|expiration|exp|maturity)(date)?",),
    "strike": ("(strike|exercise)(price)?",),
    "option_type": ("optiontype|callput|putcall|callorput|cp",),
    "position": (
        f"(net|open|closing|current|new|adjusted|booked|signed|trade|traded)?{_COUNT}|net|(net)?nominalqty"
        "|(no|number)ofcontracts|holding|position(qty|quantity|size)|openinterest",
    ),
    "long": ("longnominal(qty|quantity)?", f"longs?{_COUNT}?|{_COUNT}long|(bought|buy){_COUNT}?"),
    "short": ("shortnominal(qty|quantity)?", f"shorts?{_COUNT}?|{_COUNT}short|(sold|sell){_COUNT}?"),
    "side": ("(position|trade)?side|direction|(long(or)?short|buy(or)?sell|ls|bs)(ind|indicator|flag)?",),
    "initial_value": ("initial(value|val|price)",),
}


@dataclass(frozen=True)
class Header:
    line: int
    cells: Sequence[str]
    columns: dict[str, int]

    def heading(self, column: str) -> str:
        return self.cells[self.columns[column]] or f"#{self.columns[column] + 1}"

    def ignored(self) -> list[int]:
        return [n for n in range(len(self.cells)) if n not in self.columns.values()]


def squeezed(heading: str) -> str:
    return re.sub(r"\((contracts|lots|net|zar|r)\)|[\W_]", "", heading.lower())


def find_header(file: str, sheets: Sequence[Sheet], profile: Profile) -> tuple[Sheet, Header]:
    found: list[tuple[Sheet, list[Row]]] = []
    others: list[tuple[Sheet, list[Row]]] = []
    failure = None
    for sheet in _chosen(file, sheets, profile.sheet):
        rows: list[Row] = []
        try:
            has_header = _read_to_header(sheet, profile, rows)
        except ExdateError as error:
            if not sheet.delimiter:
                raise
            has_header, failure = False, failure or error  # quotes look broken under the wrong delimiter
        (found if has_header else others).append((sheet, rows))
        if found and sheet.delimiter:
            break
    if not found:
        raise _no_header(file, [row for _, rows in others for row in rows], profile, failure)
    sheet, (*above, (line, cells)) = found[0]
    _refuse_positions_above(file, above)
    cells = [cell.strip() for cell in cells]
    header = Header(line, cells, _columns(f"{file}, line {line}", cells, profile))
    found += [(each, rows) for each, rows in others if not each.delimiter and rows and _continues(header, rows[0][1])]
    if len(found) > 1:
        names = ", ".join(repr(each.name) for each, _ in found)
        raise ExdateError(f"{file}: more than one sheet holds positions: {names}. Choose one with --sheet NAME.")
    return sheet, header


def _read_to_header(sheet: Sheet, profile: Profile, rows: list[Row]) -> bool:
    """Adds to `rows`, so that they are kept even if the reading fails."""
    filled = (row for row in sheet.checked_rows() if any(row[1]))
    for line, cells in islice(filled, limits.HEADER_ROWS):
        limits.check(f"{sheet.file}, line {line}", max(map(len, cells)), limits.CELL_CHARACTERS, "characters in a cell")
        rows.append((line, cells))
        if not _missing(_candidates(cells, profile), profile):
            with suppress(ExdateError):  # a bad row is refused with the body
                rows[-1] = _with_second_row(rows[-1], next(filled, (line, ())), profile)
            return True
    return False


def _with_second_row(header: Row, below: Row, profile: Profile) -> Row:
    """Read as one column, "Position" over "Long" and "Short" would lose every short."""
    cells = [lower.strip() or upper for upper, lower in zip_longest(header[1], below[1], fillvalue="")]
    sides = {"long", "short"} <= _candidates(below[1], Profile()).keys() and not any(map(parse_contract, below[1]))
    return (below[0], cells) if sides and not _missing(_candidates(cells, profile), profile) else header


def _continues(header: Header, cells: Sequence[str]) -> bool:
    """Whether a sheet with no header of its own opens with more rows of the same book."""
    return any(map(parse_contract, cells[header.columns["contract"] :][:1]))


def _chosen(file: str, sheets: Sequence[Sheet], wanted: str | None) -> Sequence[Sheet]:
    names = [sheet.name for sheet in sheets if sheet.name is not None]
    if wanted is None or not names:
        return sheets
    chosen = [sheet for sheet in sheets if str(sheet.name).strip().casefold() == wanted.strip().casefold()]
    if not chosen:
        raise ExdateError(f"{file} has no sheet {wanted!r}. Give --sheet one of: {', '.join(map(repr, names))}.")
    return chosen


def _candidates(cells: Sequence[str], profile: Profile) -> dict[str, list[int]]:
    names = [squeezed(cell) for cell in cells]
    found = {}
    for column, heading in profile.columns.items():
        places = [n for n, cell in enumerate(cells) if cell.strip() == heading or f"#{n + 1}" == heading]
        places = places or [n for n, name in enumerate(names) if name and name == squeezed(heading)]
        if heading and places:
            found[column] = places
    taken = {n for places in found.values() for n in places}
    for column, patterns in _HEADINGS.items():
        for pattern in patterns if column not in profile.columns else ():
            if places := [n for n, name in enumerate(names) if n not in taken and re.fullmatch(pattern, name)]:
                # Of "Client" and "Client Code", the code is the key.
                found[column] = [n for n in places if not any(re.fullmatch(names[n] + _CODE, m) for m in names)]
                break
    if profile.columns.get("position"):
        found = {name: at for name, at in found.items() if name in profile.columns or name not in ("long", "short")}
    elif "long" in found and (profile.columns.get("long") or "nominal" in names[found["long"][0]]):
        found.pop("position", None)  # the clearing feed's other quantities count shares
    return {column: places for column, places in found.items() if places}


def _missing(found: dict[str, list[int]], profile: Profile) -> list[str]:
    needed = ["client", "contract"] + ([] if "long" in found and "short" in found else ["position"])
    needed += [column for column, heading in profile.columns.items() if heading and column not in needed]
    return [column for column in needed if column not in found]


def _columns(where: str, cells: Sequence[str], profile: Profile) -> dict[str, int]:
    found = _candidates(cells, profile)
    for column, places in found.items():
        if len(places) > 1:
            headings = " and ".join(f"{cells[n]!r} (#{n + 1})" for n in places)
            raise ExdateError(
                f'{where}: {headings} could each be the {column}. Choose one: --column "{column}=#{places[0] + 1}".'
            )
    columns = {column: found[column][0] for column in _HEADINGS if column in found}
    if not {"long", "short"} <= set(columns):
        return {column: n for column, n in columns.items() if column not in ("long", "short")}
    if cells[columns["long"]] == "longQty" and "long" not in profile.columns:
        raise ExdateError(
            f"{where}: in the clearing feed, longQty is contracts x size. Export longNominalQty and shortNominalQty; "
            "or, if these do count contracts, give --column long=longQty --column short=shortQty."
        )
    return columns


def _no_header(file: str, rows: list[Row], profile: Profile, failure: ExdateError | None) -> ExdateError:
    lacks = [(_missing(_candidates(cells, profile), profile), line, cells) for line, cells in rows]
    if not lacks:
        return failure or ExdateError(f"{file} is empty: it has no header and no positions. Export it again.")
    missing, line, cells = min(lacks, key=lambda each: (len(each[0]), len(each[2]) < 2))
    if failure and len(missing) > 2:
        return failure
    wanted = " or ".join(
        f"{name} ({profile.columns[name]!r})" if profile.columns.get(name) else name for name in missing
    )
    headings = ", ".join(repr(cell[:40]) for cell in cells[:30] if cell)
    return ExdateError(
        f"{file}, line {line}: no column for {wanted}. The nearest to a header is: {headings}. "
        f"Name the column with --column {missing[0]}=HEADING (for one file, --column booked:{missing[0]}=HEADING)."
    )


def _refuse_positions_above(file: str, above: list[Row]) -> None:
    for line, cells in above:
        if any(map(parse_contract, cells)) and any(re.fullmatch(r"[-(]?\d[\d., ]*[-)]?", c.strip()) for c in cells):
            raise ExdateError(f"{file}, line {line}: this looks like a position, above the header. Move the header up.")

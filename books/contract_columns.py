"""Each row's contract code, with an expiry, strike or option type from columns of their own joined on."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction

import numpy as np

from ..calculator.contracts import MONTHS, expiry_code, parse_contract
from ..calculator.figures import exact
from .cells import ERROR_VALUE, Cells
from .codes import Codes, Mask, combinations
from .numbers import read_number
from .options import Profile

_EXCEL_DAY_ZERO = date(1899, 12, 30)
TIME = r"[ T]\d\d?:\d\d.*"
_ORDERS = ("dmy", "mdy")
_OPTION_TYPES = {"c": "C", "call": "C", "p": "P", "put": "P"}


def is_contract(cells: Cells) -> Mask:
    """Rows that name a contract, before any other column is trusted."""
    codes = cells.columns["contract"]
    whole = codes.where(parse_contract)
    if "expiry" not in cells.columns:
        return whole
    partial = codes.where(lambda code: "total" not in code.lower() and parse_contract(f"01JAN20 {code}"))
    return whole | (partial & cells.columns["expiry"].where(_readings))


def read_contracts(cells: Cells, live: Mask, mark: str, profile: Profile) -> Codes:
    """Codes in capitals with single spaces. One in no known form is kept as text, to be reported."""
    codes = cells.columns["contract"]
    cells.refuse(live & codes.blank(), "contract", "is blank. Fill in the contract code.")
    cells.refuse(live & codes.matches(ERROR_VALUE, b"#"), "contract", "is an Excel error value. Correct the cell.")
    if "expiry" in cells.columns:
        order = profile.date_order or _date_order(cells.columns["expiry"].take(live).compact().texts)
        pairs, index = combinations([codes, cells.columns["expiry"]])
        codes = _joined(cells, live, "expiry", [_with_expiry(code, text, order) for code, text in pairs], index)
    if "strike" in cells.columns:
        types = cells.columns.get("option_type") or Codes.repeat("", len(live))
        triples, index = combinations([codes, cells.columns["strike"], types])
        codes = _joined(
            cells, live, "strike", [_with_strike(code, strike, kind, mark) for code, strike, kind in triples], index
        )
    return codes.renamed([str(parse_contract(text) or " ".join(text.upper().split())) for text in codes.texts])


def _joined(cells: Cells, live: Mask, column: str, results: list[tuple[str, str]], index: np.ndarray) -> Codes:
    bad = np.array([bool(fault) for _, fault in results], bool)[index]
    cells.refuse(live & bad, column, lambda row: results[index[row]][1])
    return Codes.of([code for code, _ in results]).take(index)


def _readings(text: str) -> dict[str, date]:
    """The date under each order of day and month in which the text is one."""
    text = re.sub(TIME, "", text.upper()[:40])
    if re.fullmatch(r"[3-7][0-9]{4}", text):
        return dict.fromkeys(_ORDERS, _EXCEL_DAY_ZERO + timedelta(int(text)))
    parts = re.findall(r"[0-9]+|[A-Z]+", re.sub(r"^(20\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", text))
    parts = [part for part in parts if not re.fullmatch(r"ST|ND|RD|TH|[A-Z]+DAY", part)]
    if len(parts) != 3:
        return {}
    named = [n for n, part in enumerate(parts) if part[:3] in MONTHS]
    for n in named:
        parts[n] = str(MONTHS.index(parts[n][:3]) + 1)
    a, b, c = parts
    ways = {"dmy": (c, b, a), "mdy": (c, a, b)}
    if len(a) == 4 or named:
        ways = dict.fromkeys(_ORDERS, (a, b, c) if len(a) == 4 else ways["mdy" if named == [0] else "dmy"])
    readings = {}
    for order, (year, month, day) in ways.items():
        with suppress(ValueError, OverflowError):
            if re.fullmatch(r"(20)?\d\d", year):
                readings[order] = date(2000 + int(year) % 100, int(month), int(day))
    return readings


def _date_order(texts: list[str]) -> str | None:
    proven = {next(iter(readings)) for readings in map(_readings, texts) if len(readings) == 1}
    return proven.pop() if len(proven) == 1 else None


def _with_expiry(code: str, text: str, order: str | None) -> tuple[str, str]:
    contract, readings = parse_contract(code), _readings(text)
    if contract and contract.expiry:
        agrees = not readings or contract.expiry in readings.values()
        return code, "" if agrees else f"is not the expiry in the code {code!r}. Correct one of them."
    if not text or (contract and not readings):
        return code, ""
    days = {day for each, day in readings.items() if order in (None, each)}
    if len(days) > 1:
        return code, "could have the day or the month first. Give --date-order dmy or --date-order mdy."
    if not days:
        return code, "is not a whole date. Write it as 21Jun18 or 2018-06-21."
    return f"{expiry_code(days.pop())} {code}", ""


def _with_strike(code: str, text: str, option_type: str, mark: str) -> tuple[str, str]:
    contract, strike = parse_contract(code), read_number(text or "0", mark)
    if contract is None or strike in (0, contract.strike or 0):
        return code, ""
    if strike is None or strike < 0 or contract.strike is not None:
        return code, f"is not a strike that fits the code {code!r}. Correct one of them."
    if option_type.lower() not in _OPTION_TYPES:
        return code, "is a strike with no call or put. Name that column with --column option_type=HEADING."
    series = exact(Fraction(strike)) + _OPTION_TYPES[option_type.lower()]
    return str(replace(contract, words=(*contract.words, series))), ""

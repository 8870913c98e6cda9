"""Dates as exports write them, in English or Afrikaans."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone
from functools import lru_cache

from ..calculator.contracts import MONTHS

_EXCEL_DAY_ZERO = date(1899, 12, 30)
_JOHANNESBURG = timezone(timedelta(hours=2))
_ORDERS = ("dmy", "mdy")
_MONTH_NUMBERS = {name: n for n, name in enumerate(MONTHS, 1)} | {"MRT": 3, "MAA": 3, "MEI": 5, "OKT": 10, "DES": 12}
MONTH = (
    r"(?:JAN(?:UARY|UARIE)?|FEB(?:RUARY|RUARIE)?|MAR(?:CH)?|MRT|MAART|APR(?:IL)?|MAY|MEI|JUN(?:E|IE)?|JUL(?:Y|IE)?"
    r"|AUG(?:UST|USTUS)?|SEP(?:T|TEMBER)?|O[CK]T(?:OBER)?|NOV(?:EMBER)?|DE[CS](?:EMBER)?)"
)
_CLOCK = r"[ T,]+\d\d?[:H]\d\d.*|(?<=\d)(Z|[+-]\d\d:\d\d)$| ?\(?(SAST|UTC|GMT|CAT)\b.*"
_LEADING_CLOCK = r"^\d\d?[:H]\d\d(:\d\d(\.\d+)?)? ?([AP]M)?"
# A date within a line of text, with its time if it has one.
DATE = re.compile(
    rf"(?<![\w.])(?:\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:20)?\d\d|20\d\d[01]\d[0-3]\d"
    rf"|\d\d?(?:ST|ND|RD|TH)?[-/ ]?{MONTH}[-/ ,]{{0,2}}(?:20)?\d\d|{MONTH} \d\d?(?:ST|ND|RD|TH)?,? +20\d\d)"
    r"(?:[ T]\d\d?:\d\d(?::\d\d)?)?(?!\d)",
    re.I,
)


@lru_cache(4096)
def readings(text: str) -> dict[str, date]:
    """The date under each order of day and month in which the text is one."""
    text = re.sub(_CLOCK, "", re.sub(_LEADING_CLOCK, "", _in_johannesburg(text.upper()[:60])))
    if re.fullmatch(r"[3-7][0-9]{4}", text):
        return dict.fromkeys(_ORDERS, _EXCEL_DAY_ZERO + timedelta(int(text)))
    parts = re.findall(r"[0-9]+|[A-Z]+", re.sub(r"^(20\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", text))
    parts = [part for part in parts if not re.fullmatch(r"ST|ND|RD|TH|[A-Z]+DA[YG]|MON|TUE|WED|THU|FRI", part)]
    if len(parts) != 3:
        return {}
    named = [n for n, part in enumerate(parts) if part[:3] in _MONTH_NUMBERS]
    for n in named:
        parts[n] = str(_MONTH_NUMBERS[parts[n][:3]])
    a, b, c = parts
    ways = {"dmy": (c, b, a), "mdy": (c, a, b)}
    if len(a) == 4 or named:
        ways = dict.fromkeys(_ORDERS, (a, b, c) if len(a) == 4 else ways["mdy" if named == [0] else "dmy"])
    found = {}
    for order, (year, month, day) in ways.items():
        with suppress(ValueError, OverflowError):
            if re.fullmatch(r"(20)?\d\d", year):
                found[order] = date(2000 + int(year) % 100, int(month), int(day))
    return found


def _in_johannesburg(text: str) -> str:
    """A system that works in UTC writes the 18th as 22:00 on the 17th. Midnight anywhere means its own date."""
    if re.match(r"\d{4}-\d\d-\d\d[ T]\d\d:", text):
        with suppress(ValueError, OverflowError):
            instant = datetime.fromisoformat(re.sub(r" ?(UTC|GMT)$", "Z", text))
            if instant.tzinfo and instant.time() not in (time(), time(23, 59, 59)):
                return instant.astimezone(_JOHANNESBURG).date().isoformat()
    return text


def days(text: str, order: str | None) -> frozenset[date]:
    return frozenset(day for each, day in readings(text).items() if order in (None, each))


def proven_order(texts: Iterable[str]) -> str | None:
    """The order of day and month, where some of the dates allow only that one."""
    proven = {next(iter(found)) for found in map(readings, texts) if len(found) == 1}
    return proven.pop() if len(proven) == 1 else None


def month_of(text: str) -> tuple[int, int] | None:
    """The year and month of a text that has no day, such as `MAR 24` or `2024-03`."""
    if named := re.fullmatch(rf"({MONTH})[-/ ']?(?:20)?(\d\d)", text.upper()):
        return 2000 + int(named[2]), _MONTH_NUMBERS[named[1][:3]]
    if numbered := re.fullmatch(r"(20\d\d)[-/]?(0[1-9]|1[0-2])", text):
        return int(numbered[1]), int(numbered[2])
    if numbered := re.fullmatch(r"(0?[1-9]|1[0-2])[-/](20\d\d)", text):
        return int(numbered[2]), int(numbered[1])
    return None

"""A plan as plain data and back. Figures are exact text, since sqlite-utils would pass a Decimal through a float."""

from dataclasses import asdict
from datetime import date
from fractions import Fraction
from typing import Any

from ...calculator.figures import exact
from ...calculator.terms import Event, Notice, Rules
from ..plan import Plan, Pricing, Step


def plain(value: Any) -> Any:
    match value:
        case dict():
            return {key: plain(each) for key, each in value.items()}
        case list() | tuple():
            return list(map(plain, value))
        case Fraction():
            return exact(value)
        case date():
            return value.isoformat()
        case _:
            return value


def plan_data(plan: Plan) -> dict[str, Any]:
    return dict(plain(asdict(plan)))


def _figures(data: dict[str, Any], *names: str) -> dict[str, Any]:
    return data | {name: data[name] and Fraction(data[name]) for name in names}


def _event(data: dict[str, Any]) -> Event:
    values = _figures(data, "example_close")
    values.update({name: _figures(data[name], *data[name]) for name in ("terms", "foreign")})
    return Event(**values)


def _step(data: dict[str, Any]) -> Step:
    values = _figures(data, "factor", "close", "fx")
    values["event"] = _event(data["event"])
    return Step(**values)


def plan_from(data: dict[str, Any]) -> Plan:
    notice = dict(data["notice"])
    notice.update({name: notice[name] and date.fromisoformat(notice[name]) for name in ("dated", "ldt", "ex_date")})
    notice.update(
        events=tuple(map(_event, notice["events"])),
        contracts=tuple(notice["contracts"]),
        rules=Rules(**notice["rules"]),
    )
    return Plan(Notice(**notice), Pricing(**data["pricing"]), tuple(map(_step, data["steps"])))

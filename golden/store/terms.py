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
    amounts = {name: _figures(data[name], *data[name]) for name in ("terms", "foreign")}
    return Event(**_figures(data, "example_close") | amounts)


def plan_from(data: dict[str, Any]) -> Plan:
    notice = data["notice"]
    notice = notice | {name: notice[name] and date.fromisoformat(notice[name]) for name in ("dated", "ldt", "ex_date")}
    notice |= {"events": tuple(map(_event, notice["events"])), "contracts": tuple(notice["contracts"])}
    steps = (
        Step(**_figures(step, "factor", "close", "fx") | {"event": _event(step["event"])}) for step in data["steps"]
    )
    return Plan(Notice(**notice | {"rules": Rules(**notice["rules"])}), Pricing(**data["pricing"]), tuple(steps))

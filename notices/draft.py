"""A reading, written as a feature that runs. Each value has a comment saying where it was found."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from fractions import Fraction
from typing import NamedTuple

from ..calculator import ExdateError
from ..calculator.figures import exact, round_to
from ..calculator.terms import Rules
from ..calculator.wording import EVENTS, GAP, sentence
from .dates import written
from .example import example_factor, figures_of
from .gherkin import table_lines
from .printed import NAMES, TABLE_1, TABLE_2, NoticeFinding, places
from .reader import Reading


class _Step(NamedTuple):
    text: str
    names: Sequence[str] = ()  # of the values in it
    table: Sequence[str] = ()


def draft_feature(reading: Reading, faults: list[NoticeFinding]) -> str:
    notice, event = reading.notice, reading.notice.events[0]
    terms, facts = list(_terms(reading)), list(_printed(reading))
    placed = {name for step in terms + facts for name in step.names}
    terms += [_Step(GAP, [name]) for name in reading.gaps if name not in placed]
    when = f", ex-date {written(notice.ex_date)}" if notice.ex_date else ""
    lines = [
        "@exdate",
        f"Feature: {event.underlying} {event.kind.replace('-', ' ')}{when}",
        "  Drafted from the notice's text. Check each value against it.",
    ]
    lines += ["", "  Background:", *_steps(reading, "Given", terms)]
    checks = [] if reading.gaps else list(_reproduced(reading))
    if checks:
        priced = ["    When the example's close is used"] * bool(event.example_close)
        lines += ["", "  Scenario: The worked example", *priced, *_steps(reading, "Then", checks)]
    lines += [
        "",
        f"  Scenario: {'The faults and notes in' if faults else 'Every figure in'} the notice",
        *_steps(reading, "Given", facts),
    ]
    lines += [f"    # {each.message}" for each in faults]
    if faults:
        rows = [(each.code, " ".join(each.figures)) for each in faults]
        lines += ["    Then the notice's findings are:", *table_lines(("finding", "figures"), rows, "      ")]
    else:
        lines.append("    Then the notice has no findings")
    return "\n".join(lines) + "\n"


def _steps(reading: Reading, keyword: str, steps: list[_Step]) -> Iterator[str]:
    for n, (text, names, table) in enumerate(steps):
        gaps = [reading.gaps[name].message for name in names if name in reading.gaps]
        found = [
            f"{name}: {reading.places[name]}" for name in names if name in reading.places and name not in reading.gaps
        ]
        yield from (f"    # FILL IN. {message}" for message in gaps)
        if found:
            yield f"    # {'. '.join(found)}"
        yield f"    {'And' if n else keyword} {text}{f' {GAP}' * bool(gaps and GAP not in text)}"
        yield from table


def _terms(reading: Reading) -> Iterator[_Step]:
    notice, (event, *endings) = reading.notice, reading.notice.events

    def value(name: str, text: object) -> str:
        return GAP if name in reading.gaps else exact(text) if isinstance(text, Fraction) else str(text)

    if notice.number:
        yield _Step("JSE notice " + value("notice's number", notice.number), ["notice's number"])
    weekdays = {day: f"{name} " for name, day in reading.printed.weekdays}
    dates = (
        ("notice's date", "the notice is dated", notice.dated),
        ("last day to trade", "the last day to trade is", notice.ldt),
        ("ex-date", "the ex-date is", notice.ex_date),
    )
    for name, words, day in dates:
        if day or name in reading.gaps:
            yield _Step(f"{words} {value(name, day and weekdays.get(day, '') + written(day))}", [name])
    slots = {"underlying": value("underlying", event.underlying), "into": value("new code", event.into)}
    slots |= {name: value("ratio", event.terms.get(name)) for name in ("new", "old", "held")}
    slots["price"] = "R" + value("subscription price", event.terms.get("price"))
    names = ["event", "underlying", "new code", "ratio", "subscription price"]
    yield _Step(f"{EVENTS[event.kind].format(**slots)} ({event.basis['formula']})", names)
    if event.scales == "size":
        yield _Step(
            f"the factor scales the contract size, under the new code {slots['into']} (stated)", ["contract size"]
        )
    elif event.into and "{into}" not in EVENTS[event.kind]:
        yield _Step(f"the contracts move to the new code {slots['into']}")
    for term, name in NAMES.items():
        rand = value(f"{name} in rand", reading.printed.amounts.get(term) or event.terms.get(term, ""))
        parts = (
            [f"{value('currency', event.currency)} {value(name, event.foreign[term])}"] if term in event.foreign else []
        )
        if parts := parts + [f"R{rand}"] * bool(rand):
            words = "capital repayment" if (event.kind, term) == ("capital-repayment", "special") else name
            yield _Step(
                f"the {words} is {', converted to '.join(parts)}",
                [name, f"{name} in rand", *["currency"] * ("currency" in reading.gaps)],
            )
    if event.example_close or "example's close" in reading.gaps:
        yield _Step(
            "the example's close is R" + value("example's close", exact(event.example_close or Fraction(0), 2)),
            ["example's close"],
        )
    if "precision" in reading.gaps:
        yield _Step(f"prices are {GAP}", ["precision"])
        yield _Step(sentence("places", GAP))
    for name in filter(event.basis.get, ("prices", "places", "multiplier", "ratio_places")):
        yield _Step(
            f"{sentence(name, getattr(event, name))} ({event.basis[name]})", ["working"] * (name != "multiplier")
        )
    for ending in endings:
        yield _Step(
            f"{EVENTS[ending.kind].format(underlying=value('termination', ending.underlying))} (stated)",
            ["termination"],
        )
    if notice.contracts:
        yield _Step(
            "the notice lists these contracts:",
            ["contracts"],
            table_lines(["contract"], zip(notice.contracts), "      "),
        )
    for name in (each.name for each in fields(Rules)):
        yield _Step(f"{sentence(name, getattr(notice.rules, name))} ({notice.basis[name]})", [name])


def _reproduced(reading: Reading) -> Iterator[_Step]:
    """The example's results. One that is misprinted is asserted as a fault instead."""
    event = reading.notice.events[0]
    try:
        right = figures_of(event)
    except ExdateError:  # an example that cannot be worked
        return
    for line in {(line.figure, line.result): line for line in reading.printed.sums}.values():
        if line.figure.endswith(" price") and line.figure in right:
            if round_to(right[line.figure], max(places(line.result), 2)) == Fraction(line.result):
                yield _Step(f"the {line.figure} is R{line.result}", ["working"])
        elif line.figure == "factor" and example_factor(event) == Fraction(line.result) != 0:
            yield _Step(f"the factor is {line.result}", ["working"])


def _printed(reading: Reading) -> Iterator[_Step]:
    printed, notice = reading.printed, reading.notice
    for weekday, day in printed.weekdays:
        if (
            day not in (notice.dated, notice.ldt, notice.ex_date)
            or [each for _, each in printed.weekdays].count(day) > 1
        ):
            yield _Step(f"the notice prints the date {weekday} {written(day)}")
    if printed.formula_spot_is_close:
        yield _Step("the formula takes the close as the spot price", ["formula"])
    if printed.formula_amount:
        yield _Step(f"the formula deducts R{printed.formula_amount} as the special dividend", ["formula's amount"])
    if printed.rate_fixed_on_ldt:
        yield _Step("the exchange rate is to be fixed on the last day to trade", ["rate's fixing"])
    if printed.rate:
        yield _Step(f"the notice prints the exchange rate {printed.rate}", ["exchange rate"])
    if printed.sums:
        table = table_lines(("figure", "working", "printed"), printed.sums, "      ")
        yield _Step("the notice prints this working:", ["working"], table)
    if swap := printed.swap:
        yield _Step(
            f'the notice\'s example turns {swap.before} of "{swap.old}" into {swap.after} of "{swap.new}"', ["example"]
        )
    if printed.table_1 or printed.table_2:
        yield _Step(f"the notice's tables use the factor {printed.table_factor or GAP}", ["tables' factor"])
    for name, header, rows_printed in (("table 1", TABLE_1, printed.table_1), ("table 2", TABLE_2, printed.table_2)):
        if rows_printed or name in reading.gaps:
            yield _Step(f"the notice prints {name}:", [name], table_lines(header, rows_printed, "      "))
    for client, count in printed.awards:
        yield _Step(
            f"the notice's text gives {count} {f'to client {client}' if client else 'additional contracts in all'}"
        )

"""Recomputing what a notice prints. The rules are general: none knows any particular notice."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from ..calculator import ExdateError
from ..calculator.contracts import parse_contract
from ..calculator.events import applied_factor, work_out
from ..calculator.figures import exact, fixed, round_to
from ..calculator.terms import Event, Notice
from .cost import cost
from .dates import WEEKDAYS, next_business_day, written
from .printed import NAMES, Cost, NoticeFinding, Printed, places
from .tables import MISMATCH, check_swap, check_tables

_RATE_PLACES = 4  # to which rand exchange rates are quoted


def check_notice(notice: Notice, printed: Printed) -> list[NoticeFinding]:
    findings = []
    for event in notice.events[:1]:
        if "special" in event.terms:
            findings += [*_formula(event, printed), *_rates(event, printed), *_example(event, printed)]
        findings += check_swap(event, printed)
    findings += [*check_tables(printed), *_dates(notice, printed), *_contracts(notice)]
    return sorted(dict.fromkeys(findings), key=lambda finding: not finding.fault)


def at_example(event: Event, **terms: Fraction) -> Event:
    return replace(event, terms={**event.terms, "close": event.example_close or Fraction(0), **terms})


def _factor(event: Event, **terms: Fraction) -> Fraction | None:
    try:
        return applied_factor(at_example(event, **terms))
    except ExdateError:  # no example close, or a reading that leaves no price
        return None


def _cost(event: Event, other: Fraction | None) -> Cost | None:
    own = _factor(event)
    return cost(own, other, event.places) if own and other else None


def _formula(event: Event, printed: Printed) -> Iterator[NoticeFinding]:
    special, cash = event.terms["special"], event.terms.get("ordinary")
    named = Fraction(printed.formula_amount or special)
    if named != special:
        opening = f"The formula calls {printed.formula_amount} the special dividend"
        figures = (printed.formula_amount,)
        if named == cash:
            # The formula says nothing of rounding prices, so a literal reader does none.
            ordinary = Fraction(0) if printed.formula_spot_is_close else named
            literal = _cost(event, _factor(replace(event, prices="unrounded"), special=named, ordinary=ordinary))
            yield NoticeFinding("mislabelled-amount", f"{opening}, but that is the cash dividend.", figures, literal)
        else:
            yield NoticeFinding(
                MISMATCH,
                f"{opening}, but it is {exact(special)}.",
                figures,
                _cost(event, _factor(event, special=named)),
            )
    if cash and printed.formula_spot_is_close:
        message = (
            f"The formula takes the close as the spot price, but the cash dividend, {exact(cash)}, comes off first."
        )
        yield NoticeFinding(
            "formula-omits-cash-dividend", message, (), _cost(event, _factor(event, ordinary=Fraction(0)))
        )


def _rates(event: Event, printed: Printed) -> Iterator[NoticeFinding]:
    rand = {name: printed.amounts[name] for name, amount in event.foreign.items() if amount and name in printed.amounts}
    implied = {name: Fraction(text) / event.foreign[name] for name, text in rand.items()}

    def gives(rate: Fraction, name: str) -> bool:
        return round_to(rate * event.foreign[name], places(rand[name])) == Fraction(rand[name])

    if printed.rate:
        rates, agree = [Fraction(printed.rate)], all(gives(Fraction(printed.rate), name) for name in rand)
    else:
        quoted = [
            rate for name, rate in implied.items() if round_to(rate, _RATE_PLACES) == rate and places(rand[name]) > 4
        ]
        rates = quoted or list(implied.values())
        # Each rand amount was rounded, so it stands for a range of rates, and the ranges must meet.
        slack = {name: Fraction(1, 2 * 10 ** places(rand[name])) / event.foreign[name] for name in rand}
        meet = all(abs(implied[a] - implied[b]) <= slack[a] + slack[b] for a in rand for b in rand)
        agree = meet and (not quoted or any(all(gives(rate, name) for name in rand) for rate in quoted))
    shown = {name: exact(round_to(rate, 8)) for name, rate in implied.items()}
    if not agree:
        name = next((name for name in rand if not gives(rates[0], name)), "special")
        parts = [f"the {NAMES[each]} implies {rate}" for each, rate in shown.items()]
        parts += [f"the notice prints {printed.rate}"] * bool(printed.rate)
        reading = _cost(event, _factor(event, **{name: rates[0] * event.foreign[name]}))
        message = f"The amounts do not share one {event.currency} exchange rate: {'; '.join(parts)}."
        yield NoticeFinding("exchange-rate-mismatch", message, tuple(shown.values()), reading)
    elif rand and not printed.rate:
        candidates = [round_to(rate, n) for rate in implied.values() for n in (_RATE_PLACES, 5 if rate > 1 else 7)]
        if not any(all(gives(rate, name) for name in rand) for rate in candidates):
            message = f"No quoted exchange rate gives the rand amounts, which imply {min(shown.values())}. Check them."
            yield NoticeFinding("odd-exchange-rate", message, tuple(shown.values()), fault=False)


def _example(event: Event, printed: Printed) -> Iterator[NoticeFinding]:
    if event.example_close is None:
        return
    try:
        worked = work_out(at_example(event))
    except ExdateError as error:
        yield NoticeFinding(MISMATCH, f"The example cannot be worked. {error}")
        return
    assert worked.spot is not None and worked.adjusted is not None
    right = {"spot price": worked.spot, "adjusted price": worked.adjusted, "factor": worked.factor}
    shown = {line.figure: Fraction(line.result) for line in printed.sums}
    spot, adjusted = shown.get("spot price", event.example_close), shown.get("adjusted price", worked.adjusted)
    operands = {
        "spot price": (event.example_close, event.terms.get("ordinary", Fraction(0))),
        "adjusted price": (spot, event.terms["special"]),
        "factor": (spot, adjusted),
    }
    division = _division(printed)
    for line in printed.sums:
        wanted = operands[line.figure]
        if line.figure == "adjusted price" and len(line.operands) == 3:
            wanted = (*operands["spot price"], event.terms["special"])  # type: ignore[assignment]
        for n, (text, value) in enumerate(zip(line.operands, wanted, strict=False)):
            if Fraction(text) != value:
                message = f"The {line.figure} is worked from {text}, but that figure is {exact(value, 2)} elsewhere."
                yield NoticeFinding(
                    MISMATCH, message, (text,), _cost(event, _followed(event, line.figure, n, text, spot, adjusted))
                )
        if round_to(right[line.figure], places(line.result)) != Fraction(line.result):
            is_factor = line.figure == "factor"
            calculated = fixed(right["factor"], places(line.result)) if is_factor else exact(right[line.figure], 2)
            message = f"The {line.figure} is {calculated}, but it is printed as {line.result}."
            figures: tuple[str, ...] = (calculated, line.result)
            if division and not is_factor:
                message, figures, division = f"{message} {division[0]}", figures + division[1], None
            other = (
                Fraction(line.result)
                if is_factor
                else _followed(event, "factor", line.figure != "spot price", line.result, worked.spot, worked.adjusted)
            )
            yield NoticeFinding(MISMATCH, message, figures, _cost(event, other))
            division = None if is_factor else division
    if division:
        yield NoticeFinding(MISMATCH, division[0], division[1], _cost(event, Fraction(division[1][0])))


def _division(printed: Printed) -> tuple[str, tuple[str, ...]] | None:
    """The printed division, where it does not give the printed factor."""
    for line in printed.sums:
        if line.figure == "factor" and len(line.operands) == 2 and Fraction(line.operands[1]):
            quotient = fixed(Fraction(line.operands[0]) / Fraction(line.operands[1]), places(line.result))
            if Fraction(quotient) != Fraction(line.result):
                return f"The printed division gives {quotient}, not the printed {line.result}.", (quotient, line.result)
    return None


def _followed(
    event: Event, figure: str, operand: int, text: str, spot: Fraction, adjusted: Fraction
) -> Fraction | None:
    """The factor that a reader gets by trusting one misprinted operand."""
    value, special = Fraction(text), event.terms["special"]
    if figure == "factor":
        spot, adjusted = (spot, value) if operand else (value, adjusted)
    elif figure == "adjusted price":
        adjusted = spot - value if operand else value - special
    else:
        spot = (event.example_close or 0) - value if operand else value - event.terms.get("ordinary", 0)
        adjusted = spot - special
    return round_to(spot / adjusted, event.places) if adjusted > 0 and spot > 0 else None


def _dates(notice: Notice, printed: Printed) -> Iterator[NoticeFinding]:
    for weekday, day in printed.weekdays:
        if weekday != WEEKDAYS[day.weekday()]:
            message = f"{written(day)} is a {WEEKDAYS[day.weekday()]}, but the notice calls it a {weekday}."
            yield NoticeFinding("weekday-mismatch", message, (day.isoformat(),))
    if notice.ldt and notice.ex_date and notice.ex_date != (due := next_business_day(notice.ldt)):
        message = (
            f"The ex-date is given as {written(notice.ex_date)}, but the JSE business day after the last day to "
            f"trade, {written(notice.ldt)}, is {written(due)}."
        )
        yield NoticeFinding("ex-date-mismatch", message, (notice.ex_date.isoformat(), due.isoformat()))
    if printed.rate_fixed_on_ldt and printed.amounts and notice.dated and notice.ldt and notice.dated < notice.ldt:
        message = (
            f"The notice is dated {written(notice.dated)}, yet it converts at a rate to be fixed on "
            f"{written(notice.ldt)}. The real rate may differ: audit with --fx."
        )
        yield NoticeFinding(
            "rate-before-fixing", message, (notice.dated.isoformat(), notice.ldt.isoformat()), fault=False
        )


def _contracts(notice: Notice) -> Iterator[NoticeFinding]:
    names = [name for event in notice.events for name in (event.underlying, event.into) if name]
    for code in notice.contracts:
        contract = parse_contract(code)
        if contract is None:
            yield NoticeFinding("contract-code", f"The listed contract {code} is not a valid code.")
        elif names and not any(map(contract.is_on, names)):
            yield NoticeFinding("contract-on-other-underlying", f"The listed contract {code} is not on {names[0]}.")
        elif contract.expiry and notice.ex_date and contract.expiry < notice.ex_date:
            yield NoticeFinding("contract-expired", f"The listed contract {code} expires before the ex-date.")

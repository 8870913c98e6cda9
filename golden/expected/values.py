"""What a contract is worth in rand on the ex-date, where a price is known."""

from fractions import Fraction

import numpy as np

from ...books.codes import Codes, Ints
from ...calculator.contracts import parse_contract
from ...calculator.events import work_out
from ...calculator.figures import fixed
from ...calculator.money import worth
from .adjusted import Adjusted
from .arrays import distinct
from .plan import Plan


def contract_values(adjusted: Adjusted) -> list[Fraction | None]:
    """For each of the ledger's contracts: its size x its settlement price, or failing that the share's price."""
    plan, prices = adjusted.plan, adjusted.inputs.prices
    settled = {each.contract: each.ex_date_price for each in prices.rows} if prices else {}
    share_prices = _share_prices(plan)
    values: list[Fraction | None] = []
    for code in adjusted.ledger.contract.texts:
        contract, price = parse_contract(code), settled.get(code)
        if contract is None or not plan.covers(contract):
            price = None
        elif price is None and contract.strike is None:  # an option's premium cannot be worked out
            price = next((each for name, each in share_prices.items() if each and contract.is_on(name)), None)
        values.append(None if price is None else worth(1, adjusted.sizes.after(code).new, price))
    return values


def _share_prices(plan: Plan) -> dict[str, Fraction | None]:
    """Each underlying's price after the event, as its terms imply it. Neither is known after an unbundling."""
    prices: dict[str, Fraction | None] = {}
    for step in plan.steps:
        before = prices[step.event.underlying] = step.close or prices.get(step.event.underlying)
        for adjustment in step.adjustments:
            if len(step.adjustments) > 1:
                prices[adjustment.new] = None
            elif step.is_priced:
                prices[adjustment.new] = work_out(step.event).adjusted
            else:
                prices[adjustment.new] = before / step.factor if before and step.factor else before
    return prices


def rand_values(values: list[Fraction | None], contract: Ints, difference: Ints) -> Codes:
    """Each difference in rand, to cents, or "" where no price is known. Each distinct pair is worked out once."""
    places, differences = distinct(difference)
    index, pairs = distinct(places.astype(np.int64) * len(values) + contract)
    texts = []
    for pair in pairs.tolist():
        place, code = divmod(pair, len(values))
        value = values[code]
        texts.append("" if value is None else fixed(value * int(differences[place]), 2))
    return Codes.of(texts).take(index)


def gross_values(values: Codes, group: Ints, groups: int) -> list[str | None]:
    """The sum of the sizes of each group's values; None where it has none."""
    totals: list[Fraction | None] = [None] * groups
    pairs, counts = np.unique(group.astype(np.int64) * len(values.values) + values.index, return_counts=True)
    for pair, count in zip(pairs.tolist(), counts.tolist(), strict=True):
        number, place = divmod(pair, len(values.values))
        if text := values.texts[place]:
            totals[number] = (totals[number] or 0) + count * abs(Fraction(text))
    return [None if total is None else fixed(total, 2) for total in totals]

"""An independent statement of the rule. It shares no code with exdate: votelib allocates, and Decimal rounds."""

import math
from collections import defaultdict
from decimal import ROUND_HALF_UP, Decimal, localcontext
from fractions import Fraction

from votelib.component import quota
from votelib.evaluate.core import Tie
from votelib.evaluate.proportional import LargestRemainder


def half_up(value):
    with localcontext(prec=120):
        return int((Decimal(value.numerator) / value.denominator).quantize(1, ROUND_HALF_UP))


def votelib_shares(sizes, factor):
    """The contracts that each client is sure of, the clients tied for the rest, and how many those are."""
    seats = LargestRemainder(quota.constant(1 / factor)).evaluate(sizes, half_up(sum(sizes.values()) * factor))
    tie = next((key for key in seats if isinstance(key, Tie)), ())
    return {client: seats.get(client, 0) for client in sizes}, set(tie), seats.get(tie, 0)


def default_order(client, size):
    return -size, client


def pool_by_votelib(sizes, factor, order=default_order):
    sure, tied, left = votelib_shares(sizes, factor)
    for client in sorted(tied, key=lambda each: order(each, sizes[each]))[:left]:
        sure[client] += 1
    return sure


def pool_by_hand(sizes, factor, order=default_order, rounding=half_up, rescale=False):
    """The same rule, with the knobs that planted faults turn."""
    total = rounding(sum(sizes.values()) * factor)
    exact = {
        client: size * (Fraction(total, sum(sizes.values())) if rescale else factor) for client, size in sizes.items()
    }
    new = {client: math.floor(share) for client, share in exact.items()}
    ranked = sorted(sizes, key=lambda client: (new[client] - exact[client], order(client, sizes[client])))
    for client in ranked[: total - sum(new.values())]:
        new[client] += 1
    return new


def adjusted(book, factor, pool=pool_by_hand, alone=False, netted=False, **knobs):
    """`book` maps (member, client, contract) to a position."""
    pools = defaultdict(dict)
    for (member, client, contract), position in book.items():
        if position:
            pools[member, contract, client if alone else not netted and position < 0][client] = position
    new = dict.fromkeys(book, 0)
    for (member, contract, _), positions in pools.items():
        side = -1 if sum(positions.values()) < 0 else 1
        shares = pool({client: side * position for client, position in positions.items()}, Fraction(factor), **knobs)
        new |= {(member, client, contract): side * share for client, share in shares.items()}
    return new

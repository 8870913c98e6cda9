"""Made-up Ford books, and faults planted in them by code that is independent of exdate's replays."""

import math
import random
from collections import defaultdict
from fractions import Fraction

from .oracle import adjusted

CONTRACTS = [
    f"{expiry} FI CSH{kind}" for expiry in ("18MAR24", "14JUN24", "16SEP24", "13DEC24") for kind in ("", " DN")
]
# The Ford notice's example, and the factors that rules.md gives for its other readings.
CLOSE, FACTOR, UNROUNDED, CASH_AS_SPECIAL = "244.36", Fraction("1.014278"), "1.014284", "1.011736"


def market(seed, members=20, clients=50, each=4, scale=3.5):
    chance = random.Random(seed)
    return {
        (f"M{member:02}", f"C{client:04}", contract): math.ceil(chance.lognormvariate(scale, 1.5))
        * chance.choice((1, -1))
        for member in range(members)
        for client in range(clients)
        for contract in chance.sample(CONTRACTS, each)
    }


def _misallocated(book, factor):
    """One contract in each allocation goes to the wrong client."""
    new, pools = adjusted(book, factor), defaultdict(list)
    for key, position in book.items():
        pools[key[0], key[2], position < 0].append(key)
    for (_, _, short), keys in pools.items():
        if len(keys) > 1:
            new[max(keys, key=lambda key: abs(book[key]))] -= -1 if short else 1
            new[min(reversed(keys), key=lambda key: abs(book[key]))] += -1 if short else 1
    return new


FAULTS = {
    "not-adjusted": lambda book, factor: dict(book),
    "adjusted-twice": lambda book, factor: adjusted(adjusted(book, factor), factor),
    "factor-inverted": lambda book, factor: adjusted(book, 1 / factor),
    "truncated": lambda book, factor: adjusted(book, factor, alone=True, rounding=math.floor),
    "rounded-up": lambda book, factor: adjusted(book, factor, alone=True, rounding=math.ceil),
    "half-even": lambda book, factor: adjusted(book, factor, rounding=round),
    "rounded-per-account": lambda book, factor: adjusted(book, factor, alone=True),
    "rescaled-quota": lambda book, factor: adjusted(book, factor, rescale=True),
    "netted-sides": lambda book, factor: adjusted(book, factor, netted=True),
    "other-precision": lambda book, factor: adjusted(book, UNROUNDED),
    "wrong-dividend": lambda book, factor: adjusted(book, CASH_AS_SPECIAL),
    "other-factor": lambda book, factor: adjusted(book, "1.0163"),
    "misallocated": _misallocated,
    "wrong-sign": lambda book, factor: {key: -position for key, position in adjusted(book, factor).items()},
    "wrong-units": lambda book, factor: {key: 100 * position for key, position in adjusted(book, factor).items()},
}


def with_strays(booked, count, seed):
    """The book with small random errors, and where they are."""
    chance = random.Random(seed)
    keys = chance.sample(sorted(booked), count)
    return booked | {
        key: booked[key] + chance.choice((-1, 1)) * chance.choice((1, 1, 1, 2, 3, 5, 10)) for key in keys
    }, set(keys)


def by_member(book, factor, faults):
    """Each member, in order, gets the next of these faults. Gives the booked book and each member's fault."""
    members = sorted({member for member, _, _ in book})
    planted = {member: faults[n % len(faults)] for n, member in enumerate(members)}
    booked = {}
    for member, fault in planted.items():
        booked |= FAULTS[fault]({key: position for key, position in book.items() if key[0] == member}, factor)
    return booked, planted

"""Rounding a member's position and sharing it among its clients (JSE notice F708)."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from .figures import nearest
from .terms import Allocating, House, Rules, Sides

HOUSE = ""
_fraction = lru_cache(maxsize=4096)(Fraction)  # positions of one size share a fraction, which is slow to make


class Share(NamedTuple):
    client: str
    position: int
    whole: int  # before any contract left over is given
    fraction: Fraction
    allocated: int
    tied: bool  # another tie-break would change `allocated`


def pool_key(client: str, position: int, rules: Rules) -> str | bool:
    """A member's positions in one contract are rounded together where this is the same."""
    if rules.allocation == Allocating.PER_ACCOUNT:
        return client
    if rules.house == House.ALONE and client == HOUSE:
        return client
    return rules.sides == Sides.APART and position < 0


def pools(positions: Mapping[str, int], rules: Rules) -> list[dict[str, int]]:
    """Split one member's positions in one contract into the groups that are rounded together."""
    groups: dict[str | bool, dict[str, int]] = {}
    for client, position in positions.items():
        if position:
            groups.setdefault(pool_key(client, position, rules), {})[client] = position
    return list(groups.values())


def share_out(pool: Mapping[str, int], factor: Fraction, winners: Collection[str] = ()) -> list[Share]:
    """The pool's shares, highest fraction first. A short pool mirrors a long one."""
    side = -1 if sum(pool.values()) < 0 else 1
    numerator, denominator = factor.as_integer_ratio()
    whole, remainder = {}, {}
    for client, position in pool.items():
        whole[client], remainder[client] = divmod(side * position * numerator, denominator)
    left = nearest(side * sum(pool.values()) * factor) - sum(whole.values())
    # No notice breaks a tie. Here any named winners come first, then the larger position, then the lower code.
    ranked = sorted(pool, key=lambda client: (-remainder[client], client not in winners, -abs(pool[client]), client))
    at_cut = {remainder[client] for client in ranked[:left]} & {remainder[client] for client in ranked[left:]}
    shares = []
    for rank, client in enumerate(ranked):
        allocated = whole[client] + 1 if rank < left else whole[client]
        fraction = _fraction(remainder[client], denominator)
        tied = remainder[client] in at_cut
        shares.append(Share(client, pool[client], side * whole[client], fraction, side * allocated, tied))
    return shares


def allocate(positions: Mapping[str, int], factor: Fraction, rules: Rules) -> dict[str, int]:
    """One member's new positions in one contract, by client."""
    shares = (share for pool in pools(positions, rules) for share in share_out(pool, factor))
    return dict.fromkeys(positions, 0) | {share.client: share.allocated for share in shares}

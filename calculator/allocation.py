"""Rounding a member's position and sharing it among its clients (JSE notice F708)."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from .figures import nearest
from .terms import Rules

HOUSE = ""


class Share(NamedTuple):
    client: str
    position: int
    whole: int  # before any contract left over is given
    fraction: Fraction
    allocated: int
    tied: bool  # another tie-break would change `allocated`


def pools(positions: Mapping[str, int], rules: Rules) -> list[dict[str, int]]:
    """Split one member's positions in one contract into the groups that are rounded together."""
    groups: dict[str | bool, dict[str, int]] = {}
    for client, position in positions.items():
        match rules.allocation, rules.house, rules.sides:
            case "per-account", _, _:
                key: str | bool = client
            case _, "alone", _ if client == HOUSE:
                key = client
            case _, _, "netted":
                key = False
            case _:
                key = position < 0
        if position:
            groups.setdefault(key, {})[client] = position
    return list(groups.values())


def share_out(pool: Mapping[str, int], factor: Fraction) -> list[Share]:
    """The pool's shares, highest fraction first. A short pool mirrors a long one."""
    side = -1 if sum(pool.values()) < 0 else 1
    whole, remainder = {}, {}
    for client, position in pool.items():
        whole[client], remainder[client] = divmod(side * position * factor.numerator, factor.denominator)
    left = nearest(side * sum(pool.values()) * factor) - sum(whole.values())
    # No notice breaks a tie. Here the larger position comes first, then the lower client code.
    ranked = sorted(pool, key=lambda client: (-remainder[client], -abs(pool[client]), client))
    at_cut = {remainder[client] for client in ranked[:left]} & {remainder[client] for client in ranked[left:]}
    return [
        Share(
            client,
            pool[client],
            side * whole[client],
            Fraction(remainder[client], factor.denominator),
            side * (whole[client] + (rank < left)),
            remainder[client] in at_cut,
        )
        for rank, client in enumerate(ranked)
    ]


def allocate(positions: Mapping[str, int], factor: Fraction, rules: Rules) -> dict[str, int]:
    """One member's new positions in one contract, by client."""
    shares = (share for pool in pools(positions, rules) for share in share_out(pool, factor))
    return dict.fromkeys(positions, 0) | {share.client: share.allocated for share in shares}

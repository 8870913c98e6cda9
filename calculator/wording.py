"""Each event's and each setting's sentence. Feature files, drafts and reports all use these words."""

GAP = "???"  # what a draft has in place of a value still to be filled in
EVENTS = {
    "special-dividend": "a special dividend on {underlying}",
    "capital-repayment": "a capital repayment on {underlying}",
    "split": "a split of {underlying}, {new} new for every {old} old",
    "consolidation": "a consolidation of {underlying}, {new} new for every {old} old",
    "conversion": "a conversion of {underlying} into {into}, {new} new for every {old} old",
    "capitalisation": "a capitalisation issue on {underlying}, {new} new for every {held} held",
    "rights": "a rights issue on {underlying}, {new} new for every {held} held, at {price}",
    "unbundling": "an unbundling of {into} from {underlying}, {new} new for every {held} held",
    "basket": "an unbundling from {underlying} into the basket {into}",
    "close-out": "a close-out of {underlying}",
}
CHOICES = {
    "prices": {"cents": "prices are rounded to cents", "unrounded": "prices are not rounded"},
    "multiplier": {
        "rounded": "positions are multiplied by the rounded factor",
        "exact": "positions are multiplied by the exact factor",
    },
    "rounding": {
        "now": "positions are rounded before the next step",
        "later": "positions are not rounded until the next step",
    },
    "cfds": {"adjusted": "a CFD is adjusted as a future is", "kept": "a CFD is left as it is"},
    "allocation": {
        "member-then-client": "contracts are allocated member-then-client",
        "per-account": "contracts are allocated per-account",
    },
    "sides": {"apart": "longs and shorts are allocated apart", "netted": "longs and shorts are allocated together"},
    "house": {
        "shared": "a house account is one more account of its member",
        "alone": "a house account is rounded alone",
    },
    "ties": {
        "any": "a tie may be broken any way",
        "fixed": "a tie goes to the larger position, then the lower client code",
    },
    "rows": {"netted": "several rows of one account are netted", "refused": "several rows of one account are refused"},
    "existing": {
        "added": "a position already in the new contract is added after rounding",
        "refused": "a position already in the new contract is refused",
    },
}
COUNTS = {
    "places": "the factor is rounded to {} places",
    "strike_places": "strikes are rounded to {} places",
    "ratio_places": "strikes use the price ratio rounded to {} places",
    "size": "the number of shares in a contract is {}",
}


def sentence(setting: str, value: object) -> str:
    return COUNTS[setting].format(value) if setting in COUNTS else CHOICES[setting][str(value)]

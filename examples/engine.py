"""A small adjustment engine, to try `exdate conform` on: python engine.py BEFORE FACTOR"""

import csv
import math
import sys
from collections import defaultdict
from fractions import Fraction
from pathlib import Path


def main(before: str, written_factor: str) -> None:
    factor = Fraction(written_factor)
    pools: dict[object, list[dict[str, str]]] = defaultdict(list)
    for row in csv.DictReader(Path(before).read_text(encoding="utf-8").splitlines()):
        pools[row["member"], row["contract"], int(row["position"]) < 0].append(row)
    output = csv.writer(sys.stdout, lineterminator="\n")
    output.writerow(["member", "client", "contract", "position"])
    for rows in pools.values():
        shares = [abs(int(row["position"])) * factor for row in rows]
        total = math.floor(sum(shares) + Fraction(1, 2))
        new = [math.floor(share) for share in shares]
        for n in sorted(range(len(rows)), key=lambda n: new[n] - shares[n])[: total - sum(new)]:
            new[n] += 1
        for row, size in zip(rows, new, strict=True):
            output.writerow(
                [row["member"], row["client"], row["contract"], -size if int(row["position"]) < 0 else size]
            )


if __name__ == "__main__":
    main(*sys.argv[1:])

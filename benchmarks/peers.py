"""What exdate is timed against, each as a whole process: python benchmarks/peers.py pandas|polars|duckdb FOLDER"""

import sys
from typing import Any

KEYS = ["member", "client", "contract"]
# Only the allocation and the join: no input checks, ties, causes or evidence.
QUERY = """
WITH shares AS (
  SELECT *, abs(position) * 1014278 // 1000000 AS whole, abs(position) * 1014278 % 1000000 AS part
  FROM read_csv($before, types = {'client': 'VARCHAR'})
), golden AS (
  SELECT member, client, contract, sign(position) * (whole + (
    row_number() OVER (pool ORDER BY part DESC, abs(position) DESC, client)
    <= (sum(abs(position)) OVER pool * 1014278 + 500000) // 1000000 - sum(whole) OVER pool)::INT) AS expected
  FROM shares WINDOW pool AS (PARTITION BY member, contract, position < 0)
)
SELECT * FROM golden FULL JOIN read_csv($booked, types = {'client': 'VARCHAR'}) USING (member, client, contract)
WHERE expected IS DISTINCT FROM position
"""


def main(peer: str, folder: str) -> None:
    if peer == "duckdb":
        import duckdb

        print(duckdb.execute(QUERY, {name: f"{folder}/{name}.csv" for name in ("before", "booked")}).fetchall())
        return
    import datacompy

    files = [f"{folder}/golden.csv", f"{folder}/booked.csv"]
    compare: Any
    if peer == "pandas":
        import pandas as pd

        frames = (pd.read_csv(file, dtype=dict.fromkeys(KEYS, str), keep_default_na=False) for file in files)
        compare = datacompy.PandasCompare(*frames, join_columns=KEYS)
        print(compare.report(), compare.all_mismatch().to_csv())
    else:
        import polars as pl

        compare = datacompy.PolarsCompare(*map(pl.read_csv, files), join_columns=KEYS)
        print(compare.report(), compare.all_mismatch().write_csv())


if __name__ == "__main__":
    main(*sys.argv[1:])

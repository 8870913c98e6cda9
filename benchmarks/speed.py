"""Time whole processes, in turn, and print the table in docs/benchmarks.md. Run: make benchmark

Peak memory comes from wait4, so this one script needs Linux.
"""

import argparse
import json
import os
import platform
import subprocess
import sys
import time
from importlib.metadata import version
from pathlib import Path
from statistics import median
from typing import NamedTuple

FOLDER = Path("build/benchmark")
EXDATE = str(Path(sys.executable).with_name("exdate"))


class Timing(NamedTuple):
    seconds: float
    mib: float


def timed(command: list[str], code: int) -> Timing:
    (FOLDER / "evidence.db").unlink(missing_ok=True)
    with (FOLDER / "output").open("wb") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    if os.waitstatus_to_exitcode(status) != code:
        raise SystemExit(f"{command} did not exit {code}")
    return Timing(seconds, usage.ru_maxrss / 1024)


def audit(rows: int, booked: str = "booked", stored: bool = True, suffix: str = "csv") -> Timing:
    files = ["--before", f"{FOLDER}/{rows}/before.{suffix}", "--booked", f"{FOLDER}/{rows}/{booked}.{suffix}"]
    evidence = ["--db", f"{FOLDER}/evidence.db"] if stored else ["--no-db"]
    timing = timed([EXDATE, "audit", "ford-2024", "--close", "244.36", *files, *evidence, "--format", "json"], 1)
    # A quick wrong answer must not count. Only the summary is parsed: a child's peak includes this process's size.
    with (FOLDER / "output").open("rb") as output:
        report = json.loads(output.read(32 * 2**20).partition(b',\n  "breaks": [')[0] + b"}")
    causes = {cause["cause"] for cause in report["causes"]}
    if causes != {"wrong-dividend"} if booked == "faulty" else report["counts"]["breaks"] != rows // 1000:
        raise SystemExit(f"The audit of {rows} rows gave {report['counts']['breaks']} breaks: {causes}")
    return timing


def peer(name: str, rows: int) -> Timing:
    return timed([sys.executable, "benchmarks/peers.py", name, f"{FOLDER}/{rows}"], 0)


def heavy_imports() -> str:
    found = set()
    for arguments in (["--help"], ["factor", "split", "--old", "1", "--new", "2"]):
        run = subprocess.run(
            [sys.executable, "-X", "importtime", EXDATE, *arguments], capture_output=True, text=True, check=True
        )
        found |= {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()} & {"pandas", "pytest"}
    return ", ".join(sorted(found)) or "neither"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--quick", action="store_true", help="leave out the 10,000,000-row book and the workbook")
    options = parser.parse_args()
    jobs = {
        "1m": lambda: audit(10**6),
        "1m pandas": lambda: peer("pandas", 10**6),
        "1m no-db": lambda: audit(10**6, stored=False),
        "1m polars": lambda: peer("polars", 10**6),
        "1m fault": lambda: audit(10**6, "faulty"),
        "1m duckdb": lambda: peer("duckdb", 10**6),
        "10k": lambda: audit(10**4),
        "10k pandas": lambda: peer("pandas", 10**4),
        "100k": lambda: audit(10**5),
    }
    if not options.quick:
        jobs |= {"100k xlsx": lambda: audit(10**5, suffix="xlsx"), "10m": lambda: audit(10**7)}
    for rows in (10**4, 10**5, 10**6, 10**7)[: 4 - options.quick]:
        if not (FOLDER / str(rows) / "faulty.csv").exists():
            write = f"import pathlib, benchmarks.market as m; m.write_market(pathlib.Path('{FOLDER}/{rows}'), {rows})"
            subprocess.run([sys.executable, "-c", write], check=True)
    rounds = [{name: job() for name, job in jobs.items()} for _ in range(options.rounds)]

    def row(work: str, job: str, against: str, other: str, target: float | None, unit: str = "s") -> None:
        if job in jobs:
            pairs = [(each[job][unit != "s"], each[other][unit != "s"]) for each in rounds]
            ours, theirs = (f"{median(side):,.{2 * (unit == 's')}f} {unit}" for side in zip(*pairs, strict=True))
            ratio = median(a / b for a, b in pairs)
            verdict = "none" if target is None else f"{target:g}: {'met' if ratio <= target else 'MISSED'}"
            print(f"| {work} | {ours} | {against} | {theirs} | {ratio:.2f} | {verdict} |")

    print("| Work | Median | Against | Median | Ratio | Target |\n|---|--:|---|--:|--:|---|")
    row("1,000,000 rows, evidence stored", "1m", "datacompy on pandas", "1m pandas", 0.75)
    peak = max(each["1m"].mib for each in rounds)
    print(f"| its highest peak memory | {peak:.0f} MiB | | | | 600 MiB: {'met' if peak <= 600 else 'MISSED'} |")
    row("1,000,000 rows, `--no-db`", "1m no-db", "datacompy on polars", "1m polars", 1)
    row("10,000 rows, evidence stored", "10k", "datacompy on pandas", "10k pandas", 1)
    row("1,000,000 rows, a market-wide fault", "1m fault", "0.1% breaks", "1m", 3)
    for unit, what in (("s", "time"), ("MiB", "memory")):
        row(f"1,000,000 rows, {what}", "1m", "100,000 rows", "100k", 12, unit)
        row(f"10,000,000 rows, {what}", "10m", "1,000,000 rows", "1m", 12, unit)
    row("DuckDB: allocation and join only", "1m duckdb", "datacompy on pandas", "1m pandas", None)
    row("100,000 rows in two xlsx files", "100k xlsx", "the same as CSV", "100k", None)
    print(f"| `--help` and `factor` import, of pandas and pytest | {heavy_imports()} | | | | neither |")
    versions = ", ".join(f"{name} {version(name)}" for name in ("pandas", "pyarrow", "datacompy", "polars", "duckdb"))
    print(
        f"\n{options.rounds} rounds, {os.cpu_count()} cores, {platform.machine()}, "
        f"Python {platform.python_version()}, {versions}."
    )


if __name__ == "__main__":
    main()

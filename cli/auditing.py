"""The commands that adjust or audit position files: demo, audit, adjust and explain."""

import sys
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..calculator import ExdateError
from ..golden.controls.control import Engagement
from . import options
from .output import AGREES, DIFFERS, FAILED, INCONCLUSIVE, complain, deliver, progress_bar, screen
from .start_up import spare_pandas

if TYPE_CHECKING:
    from ..golden.result import Audit, GoldenBook

_EXIT = {"clean": AGREES, "breaks": DIFFERS, "error": FAILED, "inconclusive": INCONCLUSIVE}
_DETAILS = 5
AUDIT_FORMATS = ("json", "csv", "junit", "markdown")


def check_output(form: str, output: str | None) -> None:
    if output is not None and form == "text":
        raise ExdateError("--output needs a --format, such as --format csv.")


def print_audit(result: "Audit", form: str, everything: bool, out: str | None, output: str | None = None) -> int:
    if form == "text":
        from ..reports.terminal.audit import show_audit

        show_audit(screen(everything), result)
    else:
        deliver(_audit_data(result, form), output)
    sys.stdout.flush()
    if form == "csv":
        from ..reports.sentences import input_rows, summary_rows

        complain("\n".join(f"{item}: {text}" for _, item, text in [*summary_rows(result), *input_rows(result)]))
    if out is not None:
        complain(f"The reports are in {out}. Open {Path(out) / 'report.html'}.")
    return _EXIT[result.verdict]


def _audit_data(result: "Audit", form: str) -> Iterable[bytes]:
    if form == "json":
        from ..reports.json_report import json_chunks

        return json_chunks(result)
    if form == "csv":
        from ..reports.csv_report import breaks_table, csv_chunks

        return csv_chunks(breaks_table(result))
    from ..reports import junit, markdown

    if form == "junit":
        return [junit.junit_xml([junit.audit_suite(result, result.plan.notice.name)]), b"\n"]
    return [markdown.markdown(result).encode()]


@click.command()
@options.out
@click.option("--examples", "copy_to", metavar="FOLDER", help="Also copy the manual's example files here.")
@options.formats("json")
def demo(out: str | None, copy_to: str | None, form: str) -> int:
    """Audit a made-up Ford book with a few planted faults."""
    from .. import api, examples
    from ..books.reader import Stored

    if copy_to is not None:
        from ..reports.folder import chunks, write_folder

        files = [path for path in Path(examples.__file__).parent.iterdir() if not path.name.startswith("_")]
        write_folder(copy_to, {path.name: chunks([path.read_bytes()]) for path in files})
    complain("A made-up Ford book, a made-up close, and a few planted faults.\n")
    before, booked = (
        Stored(name, (Path(examples.__file__).parent / name).read_bytes()) for name in examples.DEMO_FILES
    )
    print_audit(
        api.audit("ford-2024", close=examples.DEMO_CLOSE, before=before, booked=booked, out=out), form, False, out
    )
    if out is None:
        complain("\nFor the page and the workpaper: exdate demo --out report")
    return AGREES


@click.command()
@click.argument("notice", required=False)
@options.terms
@options.before(required=False)
@options.booking
@click.option("--manifest", metavar="FILE", help="Audit every notice in this TOML file instead.")
@click.option("--db", metavar="FILE", help=f"The evidence database. Default: {options.DEFAULT_DB}.")
@click.option("--no-db", is_flag=True, help="Store no evidence.")
@options.by
@click.option("--entity", metavar="NAME", default="", help="Whose books these are, for the workpaper.")
@click.option("--reference", metavar="TEXT", default="", help="The workpaper's reference in your audit file.")
@options.out
@options.formats(*AUDIT_FORMATS)
@options.output
@options.everything
@options.reading
def audit(
    notice: str | None,
    manifest: str | None,
    db: str | None,
    no_db: bool,
    by: str | None,
    out: str | None,
    form: str,
    output: str | None,
    everything: bool,
    **given: Any,
) -> int:
    """Compare booked positions with what a notice gives.

    NOTICE is a bundled id, a number such as 045/2024, or a .feature file.

    \b
    Examples:
      exdate audit ford-2024 --close 244.36 --before ldt.csv --booked ex.csv
      exdate audit distell-2018 --before ldt.xlsx --booked ex.xlsx --out report
      exdate audit --manifest period.toml
    """
    if no_db and db is not None:
        raise ExdateError("Give --db or --no-db, not both.")
    check_output(form, output)
    db = None if no_db else options.DEFAULT_DB if db is None else db
    asked = Engagement(given.pop("strict"), options.waivers(given), given.pop("entity"), given.pop("reference"))
    del given["waive"]
    if manifest:
        if notice or any(given.values()) or form not in ("text", "json"):
            raise ExdateError(
                "A manifest holds the notices, prices, files and profiles, and prints text or json. Leave the rest out."
            )
        return _audit_manifest(Path(manifest), asked, db, by, out, form, output)
    needed = {"NOTICE": notice, "--before": given["before"], "--booked": given["booked"] or given["entries"]}
    for name, value in needed.items():
        if not value:
            raise click.UsageError(f"Missing {name}.")
    if out is None and form != "csv":
        spare_pandas(stores=db is not None)
    with progress_bar(3 + (db is not None) + (out is not None)) as progress:
        from ..golden.expected.plan import Pricing
        from ..steps.inputs import planned, read_files

        file, plan = planned(str(notice), Pricing.of(**options.pricing(given)))
        # The files are read on the other core while this one imports the rest.
        pool = ThreadPoolExecutor(1)
        reading = pool.submit(read_files, file, plan, options.files(given), options.profiles(given))
        pool.shutdown(wait=False)
        from ..api.audit import run_audit

        result = run_audit(file, plan, reading.result, asked, db=db, by=by, out=out, progress=progress)
    return print_audit(result, form, everything, out, output)


def _audit_manifest(
    path: Path, asked: Engagement, db: str | None, by: str | None, out: str | None, form: str, output: str | None
) -> int:
    from ..api.manifest import audit_manifest
    from ..reports.manifest import manifest_json, show_manifest, verdict

    with progress_bar() as progress:
        entries = audit_manifest(path, asked, db, by, out, progress)
    if form == "json":
        deliver(manifest_json(entries), output)
    else:
        show_manifest(screen(), entries)
    for entry in entries:
        if entry.error:
            complain(f"Error: {entry.error}")
    return _EXIT[verdict(entries)]


@click.command()
@click.argument("notice")
@options.terms
@options.before(required=True)
@options.formats("csv", "json")
@options.output
@options.everything
@options.reading
def adjust(notice: str, before: tuple[str, ...], form: str, output: str | None, everything: bool, **given: Any) -> int:
    """Work out the positions that a notice gives.

    \b
    Example:
      exdate adjust ford-2024 --factor 1.014278 --before ldt.csv --format csv
    """
    check_output(form, output)
    with progress_bar() as progress:
        from .. import api

        progress("Adjusting")
        book = api.adjust(notice, before=before, **options.pricing(given), profile=options.profiles(given))
    if form == "csv":
        from ..reports.csv_report import csv_chunks, positions_table

        deliver(csv_chunks(positions_table(book)), output)
        _beside_the_csv(book)
    elif form == "json":
        from ..reports.json_report import json_chunks

        deliver(json_chunks(book), output)
    else:
        from ..reports.terminal.audit import show_golden_book

        show_golden_book(screen(everything), book)
    return INCONCLUSIVE if book.failures else AGREES


def _beside_the_csv(book: "GoldenBook") -> None:
    from ..reports.sentences import input_rows

    complain("\n".join([f"Factor: {book.factor}", *(f"{item}: {text}" for _, item, text in input_rows(book))]))
    for finding in book.findings:
        details = list(finding.details[:_DETAILS])
        if len(finding.details) > _DETAILS:
            details.append(f"... and {len(finding.details) - _DETAILS:,} more: --format json lists all.")
        complain("\n  ".join([f"{finding.code}: {finding.message}", *details]))
    for control in book.failures:
        complain(f"The control {control.control} failed. {control.detail}")


@click.command()
@click.argument("notice")
@options.terms
@options.before(required=True)
@options.booking
@click.option("--member", metavar="CODE", required=True, help="The member to explain.")
@click.option("--client", metavar="CODE", callback=options.client_code, help='One client, or "(house)".')
@click.option("--contract", metavar="CODE", help="One contract.")
@click.option("--out", metavar="FOLDER", help="Write a dispute pack here.")
@options.everything
@options.reading
def explain(notice: str, out: str | None, everything: bool, **given: Any) -> int:
    """Show why a member's clients got what they got.

    \b
    Example:
      exdate explain ford-2024 --close 244.36 --before ldt.csv --member ABC
    """
    from .. import api
    from ..reports.terminal.audit import show_explanation

    asked = {name: given[name] for name in ("member", "client", "contract", "strict")}
    asked |= options.files(given) | options.pricing(given)
    explanation = api.explain(notice, **asked, waive=options.waivers(given), profile=options.profiles(given), out=out)
    show_explanation(screen(everything), explanation)
    if out is not None:
        complain(f"The dispute pack is in {out}: dispute.html and dispute.feature.")
    if explanation.verdict is None:
        return INCONCLUSIVE if explanation.book.failures else AGREES
    return _EXIT[explanation.verdict]


COMMANDS = (demo, audit, adjust, explain)

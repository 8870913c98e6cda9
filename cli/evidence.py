"""The evidence commands."""

import click

from ..reports.text import counted
from . import options
from .auditing import AUDIT_FORMATS, print_audit
from .output import AGREES, DIFFERS, emit_json, progress_bar, screen


@click.group()
def evidence() -> None:
    """List, verify, re-perform and sign off stored audits.

    RUN is a run's number, or latest.
    """


@evidence.command("list")
@options.database
@options.formats("json")
def list_records(db: str, form: str) -> int:
    """List the runs, acceptances and sign-offs."""
    from ..golden.store.evidence import listing

    records = listing(db)
    if form == "json":
        emit_json(records)
    else:
        about = [
            f"run {each['run']}" if "run" in each else f"{each.get('notice')} {each.get('verdict')}" for each in records
        ]
        rows = (
            [each["record"], each["kind"], each["at"][:16].replace("T", " "), each["by"], text]
            for each, text in zip(records, about, strict=True)
        )
        screen().table(["Record", "Kind", "When (UTC)", "By", "About"], rows, texts=5)
    return AGREES


@evidence.command()
@click.argument("run")
@options.database
@options.out
@options.formats(*AUDIT_FORMATS)
@options.everything
def show(run: str, db: str, out: str | None, form: str, everything: bool) -> int:
    """Render a run's reports again, as it was stored."""
    from ..api import evidence
    from ..api.audit import write_reports

    with progress_bar() as progress:
        progress("Verifying and reading the evidence")
        result = evidence.show(db, run)
        if out is not None:
            progress("Writing the reports")
            write_reports(result, out)
    print_audit(result, form, everything, out)
    return AGREES


@evidence.command()
@options.database
@click.option("--digest", help="A digest from a report, which the chain must hold.")
def verify(db: str, digest: str | None) -> int:
    """Check that no row has been edited or removed."""
    from ..api import evidence

    with progress_bar() as progress:
        progress("Verifying the evidence")
        result, display = evidence.verify(db, digest), screen(everything=True)
    if result.problems:
        display.verdict("ALTERED", f"{db} cannot be relied on.", good=False)
        display.items(result.problems, 0)
        return DIFFERS
    matched = f" The digest given is record {result.matched}'s." if result.matched else ""
    display.verdict("INTACT", f"{counted(result.records, 'record')} in {db}.{matched}", good=True)
    display.facts([("Digest", result.digest)])
    return AGREES


@evidence.command()
@click.argument("run")
@options.database
@options.everything
def reperform(run: str, db: str, everything: bool) -> int:
    """Repeat a run from the database alone, and compare."""
    from ..api import evidence

    with progress_bar() as progress:
        progress("Verifying the evidence and repeating the run")
        (stored, differences), display = evidence.reperform(db, run), screen(everything)
    if stored is None or differences:
        display.verdict("DIFFERS" if stored else "ALTERED", f"run {run} could not be reproduced.", good=False)
        display.items(differences, 30)
        return DIFFERS
    same = f"{counted(len(stored.ledger), 'position')} and {counted(len(stored.breaks), 'break')}"
    display.verdict("REPRODUCED", f"run {run} gives the same {same}, with the same causes.", good=True)
    return AGREES


@evidence.command()
@click.argument("run")
@click.option("--member", metavar="CODE", help="The break's member.")
@click.option("--client", metavar="CODE", required=True, callback=options.client_code, help='Its client, or "(house)".')
@click.option("--contract", metavar="CODE", help="Its contract.")
@click.option("--reason", required=True, help="Why it may stand.")
@options.by
@options.database
def accept(
    run: str, member: str | None, client: str, contract: str | None, reason: str, by: str | None, db: str
) -> int:
    """Accept one known break. It stays visible, and lapses if its figures change."""
    from ..golden.store import evidence

    record, account = evidence.accept(db, run, member, client, contract, reason, by)
    screen().say(f"Accepted {account}, from the next run on. Record {record.number} has the digest {record.digest}")
    return AGREES


@evidence.command("sign-off")
@click.argument("run")
@options.by
@click.option("--note", default="", help="What was reviewed.")
@options.database
def sign_off(run: str, by: str | None, note: str, db: str) -> int:
    """Record a review by someone other than the preparer."""
    from ..golden.store import evidence

    record = evidence.sign_off(db, run, by, note)
    screen().say(f"{record.by} signed off run {run}. Record {record.number} has the digest {record.digest}")
    return AGREES

"""The `exdate` command. Each command imports what it needs when it runs, so `--help` stays quick."""

import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

import click

from ..calculator import VERSION, ExdateError
from ..golden.store.commits import COMMITTED
from . import auditing, evidence, goldens, inspecting, notices, serving, testing
from .output import FAILED, INTERRUPTED, complain
from .start_up import take_over_process


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, prog_name="exdate", message="%(prog)s %(version)s")
def exdate() -> None:
    """Check JSE corporate-action adjustments against their notices.

    \b
    Examples:
      exdate demo
      exdate audit ford-2024 --close 244.36 --before ldt.xlsx --booked ex.xlsx
      exdate explain ford-2024 --close 244.36 --before ldt.xlsx --member ABC
      exdate notice draft notice.pdf --output notice.feature

    \b
    Exit codes:
      0  all agrees
      1  breaks, failed scenarios or a faulty notice
      2  the job could not be done
      3  inconclusive: no break, but a control failed
    """


for _command in (
    *auditing.COMMANDS,
    serving.open_page,
    inspecting.inspect,
    *testing.COMMANDS,
    notices.factor,
    notices.notice,
    goldens.golden,
    evidence.evidence,
):
    exdate.add_command(_command)


def run(arguments: Sequence[str] | None = None) -> int:
    """The one place where an error becomes a message and an exit code. Only a verdict may exit 1."""
    COMMITTED.clear()
    try:
        with exdate.make_context("exdate", list(sys.argv[1:] if arguments is None else arguments)) as context:
            code = int(exdate.invoke(context) or 0)
        sys.stdout.flush()
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show()
    except ExdateError as error:
        complain(f"Error: {error}")
    except KeyboardInterrupt:
        complain(_interrupted())
        return INTERRUPTED
    except (BrokenPipeError, SystemExit):  # the reader went away, as `head` does; rich reports that as an exit
        pass
    except Exception as error:
        if os.environ.get("EXDATE_DEBUG"):
            raise
        ours = (
            ""
            if isinstance(error, OSError | MemoryError)
            else " This is a fault in exdate: set EXDATE_DEBUG=1 to see where."
        )
        complain(f"Error: {type(error).__name__}: {error}.{ours}")
    else:
        return code
    return FAILED


def _interrupted() -> str:
    if not COMMITTED:
        return "Interrupted. Nothing was stored, and nothing was left half written."
    stored = ", ".join(f"record {number} in {database}" for database, number in COMMITTED)
    return f"Stopped early, but the work so far was stored: {stored}. See it with: exdate evidence list"


def main() -> NoReturn:
    take_over_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console that is not Unicode
    code = run()
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError):
            stream.flush()
    os._exit(code)  # every file is closed by now; this skips tearing down Python, and any read that Ctrl-C cut short

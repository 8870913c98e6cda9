"""Options that several commands share."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import click

from ..books.options import COLUMNS, ROLES, Profile
from ..calculator import ExdateError

_Command = TypeVar("_Command", bound=Callable[..., Any])
DEFAULT_DB = "exdate.db"


def _together(*options: Callable[[Any], Any]) -> Callable[[_Command], _Command]:
    def apply(command: _Command) -> _Command:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


terms = _together(
    click.option(
        "--close",
        metavar="PRICE",
        multiple=True,
        help="The real close on the last day to trade, in rand. With several steps: STEP=PRICE.",
    ),
    click.option("--fx", metavar="RATE", multiple=True, help="The real exchange rate, if it is not the notice's."),
    click.option("--factor", metavar="FACTOR", multiple=True, help="The factor that was applied, as a decimal or P/Q."),
    click.option("--example-price", is_flag=True, help="Use the notice's example close. The report says so."),
)
reading = _together(
    click.option("--column", metavar="NAME=HEADING", multiple=True, help=f"Name a column: {', '.join(COLUMNS)}."),
    click.option("--sheet", metavar="NAME", multiple=True, help="The sheet or table that holds the book."),
    click.option("--encoding", metavar="NAME", multiple=True, help="A text file's encoding."),
    click.option("--decimal", metavar="point|comma", multiple=True, help="The decimal mark."),
    click.option("--date-order", metavar="dmy|mdy", multiple=True, help="The order in an expiry such as 01/06/2018."),
    click.option(
        "--profile",
        metavar="FILE",
        multiple=True,
        help=(
            "A TOML file of the five settings above. Start any of the six with before:, "
            "booked: or trades: to set it for one file."
        ),
    ),
)
everything = click.option("--all", "everything", is_flag=True, help="Shorten no list.")
by = click.option("--by", metavar="NAME", help="Who is doing this. Default: the login name.")
database = click.option("--db", metavar="FILE", default=DEFAULT_DB, show_default=True, help="The evidence database.")
out = click.option("--out", metavar="FOLDER", help="Write the report files here.")


def client_code(context: click.Context, option: click.Parameter, code: str | None) -> str | None:
    """PowerShell drops an empty argument, so the house account can also be named as the reports name it."""
    return "" if code == "(house)" else code


def formats(*more: str) -> Callable[[_Command], _Command]:
    return click.option("--format", "form", type=click.Choice(["text", *more]), default="text", help="What to print.")


def pricing(given: dict[str, Any]) -> dict[str, Any]:
    """The API's arguments, from `--close 244.36` or `--close 2=244.36`."""
    figures: dict[str, Any] = {"example_price": given["example_price"]}
    for name in ("close", "fx", "factor"):
        figures[name] = {text.rpartition("=")[0]: text.rpartition("=")[2] for text in given[name]}
        if len(figures[name]) < len(given[name]):
            raise ExdateError(
                f"--{name} is given twice. With several steps, say which is which: --{name} 1=... --{name} 2=..."
            )
    return figures


def _for_role(values: Sequence[str], role: str) -> list[str]:
    """Those for every file, then those for this one."""
    general = [value for value in values if value.partition(":")[0] not in ROLES or ":" not in value]
    return general + [value.partition(":")[2] for value in values if value.startswith(f"{role}:")]


def profiles(given: dict[str, Any]) -> dict[str, Profile]:
    found = {}
    for role in ROLES:
        saved = _for_role(given["profile"], role)
        profile = Profile.load(saved[-1]) if saved else Profile()
        columns = dict(profile.columns)
        for text in _for_role(given["column"], role):
            name, equals, heading = text.partition("=")
            if not equals:
                raise ExdateError(f'--column {text!r} needs a name and a heading, as in --column "client=Account No".')
            columns[name.strip().lower()] = heading.strip()
        flags = {
            name: values[-1]
            for name in ("sheet", "encoding", "decimal", "date_order")
            if (values := _for_role(given[name], role))
        }
        found[role] = replace(profile, columns=columns, **flags)
    return found

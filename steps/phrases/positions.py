"""Phrases that check a book's adjustment and its audit.

Each imports the audit when it runs, because that brings in pandas.
"""

from collections import Counter
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from ...books.options import Role
from ...calculator import ExdateError
from ...calculator.figures import fixed
from ...calculator.terms import Notice, Ties
from ...golden.expected.roles import FILES
from ..world import PROFILE, World
from .figures import prices
from .files import as_file
from .registry import Mismatch, Table, phrase

if TYPE_CHECKING:
    from ...golden.result import Audit

_BEFORE, _ALL = (Role.BEFORE, PROFILE), (*FILES, PROFILE)
_BREAK_COLUMNS = (
    *("member", "contract", "before", "expected", "booked", "difference", "value", "cause"),
    *("entered", "strike_due", "expected_size", "booked_size", "expected_margin", "booked_margin"),
)


def _fail_unless_clean(audit: "Audit") -> None:
    from ...reports.breaks import break_sentences

    lines = [f"The control {each.control} is {each.status}. {each.detail}" for each in audit.failures]
    if len(audit.breaks):
        lines = [f"{len(audit.breaks):,} break(s):", *break_sentences(audit, audit.break_rows), *lines]
    elif lines:
        lines = ["It is inconclusive:", *lines]
    if lines:
        raise Mismatch("\n".join(lines))


def _sound_audit(world: World) -> "Audit":
    """For a check of the breaks, which would mean little if part of a book was not read."""
    audit = world.audit()
    audit.require_sound()
    return audit


def _same_rows(table: Table, found: list[tuple[object, ...]]) -> None:
    columns = [name.lower() for name in table.header]
    calculated, listed = Counter(tuple(map(str, row)) for row in found), Counter(map(tuple, table.rows))
    lines = [
        f"{label}: {', '.join(map(' '.join, zip(columns, row, strict=True)))}"
        for label, rows in (
            ("printed but not found", listed - calculated),
            ("found but not printed", calculated - listed),
        )
        for row in rows
    ]
    if lines:
        raise Mismatch("\n".join(lines))


def adjusted_positions(ties: Ties, world: World, table: Table) -> None:
    from ...books.reader import read_book
    from ...golden.compare.reconcile import reconcile

    plan = world.plan()
    plan = replace(plan, notice=replace(plan.notice, rules=replace(plan.notice.rules, ties=ties)))
    stated = read_book(as_file(table))
    if others := [code for code in stated.contract.texts if not plan.covers_code(code)]:
        raise Mismatch(f"{others[0]} is not one of the notice's contracts, so it is not adjusted. Take it out.")
    inputs = world.inputs(plan, (Role.BEFORE,))
    audit = reconcile(plan, replace(inputs, books={**inputs.books, Role.BOOKED: stated}), world.engagement)
    audit.require_sound()
    ledger, lines = audit.ledger, []
    for row in (ledger.booked != audit.expected).nonzero()[0].tolist():
        printed = ledger.booked[row] if ledger.listed[row] else "nothing"
        lines.append(f"{ledger.account(row)}: printed {printed}, calculated {audit.expected[row]}")
    if lines:
        raise Mismatch("\n".join(lines))


for _words, _ties in (("the adjusted positions are:", Ties.FIXED), ("one allowed outcome is:", Ties.ANY)):
    phrase(_words, "check", columns=["client", "contract", "position"], optional=["member"], reads=_BEFORE)(
        partial(adjusted_positions, _ties)
    )


@phrase("each position keeps its value to within one contract", "check", reads=_BEFORE)
def value_kept(world: World) -> None:
    (spot, adjusted), golden = prices(world), world.golden()
    golden.require_sound()
    for row, (before, after) in enumerate(zip(golden.ledger.before.tolist(), golden.expected.tolist(), strict=True)):
        if abs(after * adjusted - before * spot) > adjusted:
            values = f"{fixed(before * spot, 2)} before and {fixed(after * adjusted, 2)} after"
            raise Mismatch(f"{golden.ledger.account(row)} is worth {values}")


@phrase("the audit is clean", "check", reads=_ALL)
def audit_clean(world: World) -> None:
    _fail_unless_clean(world.audit())


@phrase("the audit is inconclusive", "check", reads=_ALL)
def audit_inconclusive(world: World) -> None:
    from ...golden.result import Verdict

    if (verdict := world.audit().verdict) != Verdict.INCONCLUSIVE:
        raise Mismatch(f"the verdict is {verdict}")


@phrase("the control {name} has the status {name}", "check", reads=_ALL)
def control_status(world: World, name: str, status: str) -> None:
    found = [each for each in world.result().controls if each.control == name.lower()]
    if not found or found[0].status != status.lower():
        actual = f"{found[0].status}. {found[0].detail}" if found else "no such control"
        raise Mismatch(f"printed {status}, found {actual}")


@phrase("the audit finds {count} breaks", "check", reads=_ALL)
def break_count(world: World, count: str) -> None:
    audit = _sound_audit(world)
    if len(audit.breaks) != int(count):
        raise Mismatch(f"printed {count}, found {len(audit.breaks)}")
    if not len(audit.breaks):
        _fail_unless_clean(audit)


@phrase("the breaks are:", "check", columns=["client"], optional=_BREAK_COLUMNS, reads=_ALL)
def breaks(world: World, table: Table) -> None:
    columns = [name.lower() for name in table.header]
    _same_rows(table, list(_sound_audit(world).breaks[columns].itertuples(index=False, name=None)))


@phrase(
    "the corrections are:",
    "check",
    columns=["client", "position"],
    optional=["member", "contract", "price"],
    reads=_ALL,
)
def proposed(world: World, table: Table) -> None:
    from ...golden.compare.corrections import corrections

    columns = [name.lower() for name in table.header]
    _same_rows(table, [tuple(getattr(each, name) for name in columns) for each in corrections(_sound_audit(world))])


@phrase("every break has the cause {name}", "check", reads=_ALL)
def cause(world: World, name: str) -> None:
    found = sorted(set(_sound_audit(world).breaks["cause"]))
    if found != [name]:
        raise Mismatch(f"printed {name}, found {', '.join(found) or 'no break'}")


@phrase("there is the finding {name}", "check", reads=_ALL)
def finding(world: World, code: str) -> None:
    codes = sorted({each.code for each in world.result().findings})
    if code not in codes:
        raise Mismatch(f"printed {code}, found {', '.join(codes) or 'none'}")


@phrase("the job is refused because {text}", "check", reads=_ALL)
def refused(world: World, words: str) -> None:
    try:
        world.result().require_sound()
    except ExdateError as error:
        if words not in str(error):
            raise Mismatch(f"printed {words!r}, but the cause is: {error}") from None
    else:
        raise Mismatch("it was not refused")


@phrase("the positions booked match the golden {text}", "check", distinctive=True, reads=_ALL)
def matches_golden(world: World, name: str) -> None:
    from ...golden.files.approvals import find_golden
    from ...golden.files.matching import match_golden

    world.require(Role.BOOKED)
    path = find_golden(name.replace("\\", "/"), world.folder)
    notice = world.notice if world.notice != Notice() else None
    match = match_golden(path, notice, world.pricing, *world.named(), world.engagement)
    if match.other_case:
        lines = [f"{what}: the golden has {old}, the scenario {new}" for what, old, new in match.other_case]
        raise Mismatch("\n".join(["The golden file is of another case:", *lines]))
    _fail_unless_clean(match.audit)
    if match.differences:
        raise Mismatch("\n".join(match.differences))

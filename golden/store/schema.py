"""The database format. A new version is a new entry in MIGRATIONS; an old entry is never edited."""

APPLICATION_ID = int.from_bytes(b"EXDT")
# A row's id is its record's number x SPAN + its place, so a record's rows are one range and need no index.
SPAN = 1_000_000_000


def _columns(text: str) -> dict[str, str]:
    kinds = {"i": "INTEGER", "t": "TEXT", "b": "BLOB"}
    return {name: kinds[kind] for name, kind in (column.split(":") for column in text.split())}


# Each table also has `id` and `record`.
TABLES = {
    "records": _columns("kind:t at:t by:t reason:t version:t"),
    "files": _columns("sha256:t content:b"),
    "runs": _columns("notice:t verdict:t factor:t feature:t terms:t summary:t"),
    "inputs": _columns("role:t name:t sha256:t profile:t understood:t"),
    "members": _columns("code:t"),
    "clients": _columns("code:t"),
    "contracts": _columns("code:t"),
    "positions": _columns("member:i client:i contract:i before:i traded:i expected:i booked:i listed:i tie:i"),
    "breaks": _columns(
        "claim:i cause:t value:t initial_value:t before_lines:t booked_lines:t trades_lines:t "
        "status:t first_run:i age_days:i acceptance:i accepted:t"
    ),
    "acceptances": _columns(
        "run:i notice:t member:t client:t contract:t before:i traded:i expected:i booked:i initial_value:t"
    ),
    "sign_offs": _columns("run:i"),
}

_ACCOUNT = f"""CROSS JOIN members m ON m.id = r.record * {SPAN} + p.member
CROSS JOIN clients k ON k.id = r.record * {SPAN} + p.client
CROSS JOIN contracts c ON c.id = r.record * {SPAN} + p.contract"""
_FIGURES = """r.record AS run, r.notice, m.code AS member, k.code AS client, c.code AS contract,
  p."before", p.traded, p.expected, p.booked, p.booked - p.expected AS difference"""


def _table(name: str) -> str:
    columns = "".join(f', "{column}" {kind} NOT NULL' for column, kind in TABLES[name].items())
    return f"CREATE TABLE {name} (id INTEGER PRIMARY KEY, record INTEGER NOT NULL{columns})"


_VERSION_1 = (
    *map(_table, TABLES),
    "CREATE TABLE chain (record INTEGER PRIMARY KEY, digest TEXT NOT NULL)",
    "CREATE TABLE head (records INTEGER NOT NULL, digest TEXT NOT NULL)",
    "INSERT INTO head VALUES (0, '')",
    f"""CREATE VIEW book AS SELECT {_FIGURES}, p.listed, p.tie
FROM runs r CROSS JOIN positions p ON p.id BETWEEN r.id AND r.id + {SPAN - 1}
{_ACCOUNT}""",
    f"""CREATE VIEW discrepancies AS SELECT {_FIGURES},
  b.value, b.cause, b.initial_value, b.status, b.first_run, b.acceptance, b.before_lines, b.booked_lines, b.trades_lines
FROM runs r CROSS JOIN breaks b ON b.id BETWEEN r.id AND r.id + {SPAN - 1}
CROSS JOIN positions p ON p.id = b.id
{_ACCOUNT}""",
    *(
        f"CREATE TRIGGER {table}_no_{verb.lower()} BEFORE {verb} ON {table} "
        "BEGIN SELECT RAISE(ABORT, 'evidence is append-only'); END"
        for table in (*TABLES, "chain")
        for verb in ("UPDATE", "DELETE")
    ),
)
MIGRATIONS = (_VERSION_1,)
VERSION = len(MIGRATIONS)


def is_marked(header: bytes) -> bool:
    """Whether a file's first 100 bytes are those of one of our databases."""
    return header.startswith(b"SQLite format 3\0") and int.from_bytes(header[68:72]) == APPLICATION_ID

"""Opening a store. Anything that is not plainly ours, and not newer than us, is refused untouched."""

import logging
import os
import secrets
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

from sqlite_utils import Database

from ...calculator import ExdateError
from .commits import COMMITTED
from .schema import APPLICATION_ID, VERSION, is_marked, migration

StorePath = str | os.PathLike[str]
WAIT_SECONDS = 30
_TRY_SECONDS = 1
# Closing any handle on a file drops the whole process's locks on it, so threads take turns.
_TURN = threading.RLock()


class Damaged(ExdateError):
    """The file is ours, but SQLite cannot read all of it."""


def check_path(path: Path, create: bool) -> None:
    """Looks at the header itself: opening a foreign database could roll back its journal."""
    with _TURN:
        try:
            with path.open("rb") as file:
                header = file.read(100)
        except FileNotFoundError:
            if create and path.parent.is_dir():
                return
            missing = f"there is no folder {path.parent}" if create else "there is no such database"
            raise ExdateError(f"{path}: {missing}. Check the path.") from None
        except OSError as error:
            raise ExdateError(f"{path} cannot be opened: {error.strerror}. Name a database file.") from None
    if not header and create:
        return
    if not is_marked(header):
        raise ExdateError(f"{path} is not an exdate database, and was left untouched. Check the path.")
    if (version := int.from_bytes(header[60:64])) > VERSION:
        raise ExdateError(f"{path} has format {version}, from a newer exdate, and was left untouched. Upgrade exdate.")


@contextmanager
def open_store(path: StorePath, write: bool = False, create: bool = False) -> Iterator[Database]:
    """One transaction: all of it is kept, or none."""
    path = Path(path)
    with _TURN:
        check_path(path, create)
        try:
            if create and not path.exists():
                _create(path)
            with _transaction(path, write or create) as db:
                yield db
        except (sqlite3.OperationalError, OSError) as error:
            if str(error).startswith(("no such", "Could not decode")):
                raise Damaged(f"{path} has been altered ({error}). Restore it from a copy.") from None
            raise ExdateError(
                f"{path}: {error}. Nothing was stored. Check the disk's space, the file's permissions, "
                "and that no other program holds it open."
            ) from None
        except sqlite3.DatabaseError as error:
            raise Damaged(f"{path} is damaged ({error}). Restore it from a copy.") from None


@contextmanager
def _transaction(path: Path, write: bool, mode: str = "rw") -> Iterator[Database]:
    # SQLite takes no host in a URI, so a network share goes into the path, as //server/share.
    place = urlsplit(path.absolute().as_uri())
    uri = f"file://{f'//{place.netloc}' if place.netloc else ''}{place.path}"
    connection = sqlite3.connect(f"{uri}?mode={mode}", timeout=_TRY_SECONDS, uri=True, isolation_level=None)
    with closing(connection):
        if mode == "rwc":
            connection.execute("PRAGMA page_size = 16384")  # quicker to fill
        _lock(connection, path, write)
        db = Database(connection, execute_plugins=False)
        connection.execute("PRAGMA cache_size = -16000")
        with db.atomic():
            if write:
                migrate(db)
            first = _records(connection)
            yield db
        added = [(str(path), number) for number in range(first + 1, _records(connection) + 1)]
        try:
            connection.execute("COMMIT")
        except sqlite3.Error:
            added = []
            raise
        finally:  # Ctrl-C may strike just as the commit returns
            if not connection.in_transaction:
                COMMITTED.extend(added)


def _records(connection: sqlite3.Connection) -> int:
    return int(connection.execute("SELECT coalesce(max(record), 0) FROM chain").fetchone()[0])


def _lock(connection: sqlite3.Connection, path: Path, write: bool) -> None:
    """Every lock is taken at the start, so that audits queue, and this is the only place where one waits."""
    patience = os.environ.get("EXDATE_WAIT", "")
    seconds = int(patience) if patience.isdecimal() else WAIT_SECONDS
    start, told = time.monotonic(), False
    while True:
        try:
            if not connection.in_transaction:
                connection.execute("BEGIN EXCLUSIVE" if write else "BEGIN")
            connection.execute("SELECT count(*) FROM sqlite_master").fetchall()
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY:
                raise
        if time.monotonic() - start >= seconds:
            raise ExdateError(
                f"{path} is still locked by another program after {seconds} seconds. Nothing was stored. "
                "Close that program, or set EXDATE_WAIT to a longer wait."
            )
        if not told:
            message = "%s is locked by another program. Waiting for up to %d seconds."
            logging.getLogger("exdate").warning(message, path, seconds)
            told = True


def format_of(db: Database) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0]) or 1


def migrate(db: Database, to: int = VERSION) -> None:
    for number in range(db.execute("PRAGMA user_version").fetchone()[0] + 1, to + 1):
        for statement in migration(number):
            db.conn.execute(statement)
        db.conn.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        db.conn.execute(f"PRAGMA user_version = {number}")


def _create(path: Path) -> None:
    """Built aside and moved into place, so that a kill never leaves an empty file under the real name."""
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}.tmp")
    try:
        with _transaction(draft, write=True, mode="rwc"):
            pass
        with suppress(FileExistsError):  # another audit got there first
            try:
                os.link(draft, path)
            except OSError:  # a file system with no links
                if not path.exists():
                    draft.rename(path)
    finally:
        draft.unlink(missing_ok=True)

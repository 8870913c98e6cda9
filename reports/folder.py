"""Writing a set of files whole or not at all."""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from ..calculator import ExdateError

Writer = Callable[[Path], object]


def check_folder(folder: str | os.PathLike[str]) -> Path:
    """Before any work is done or stored."""
    path = Path(folder)
    existing = next(each for each in (path, *path.absolute().parents) if each.exists())
    if not existing.is_dir() or not os.access(existing, os.W_OK):
        raise ExdateError(f"{path} cannot be written: {existing} is a file, or is read-only. Give another --out.")
    return path


def chunks(parts: Iterable[bytes]) -> Writer:
    def write(path: Path) -> None:
        with path.open("wb") as file:
            file.writelines(parts)

    return write


def text(content: str) -> Writer:
    return chunks([content.encode(errors="backslashreplace")])


def write_folder(folder: str | os.PathLike[str], files: Mapping[str, Writer]) -> list[Path]:
    """Every file is written aside first. If one cannot then be put in place, the earlier set is put back."""
    folder = check_folder(folder)
    created, staging = not folder.exists(), None
    moves: list[tuple[Path, Path]] = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        staging = Path(tempfile.mkdtemp(prefix=".exdate-", dir=folder))
        for name, write in files.items():
            write(staging / name)
        old = [(folder / name, staging / f"old-{name}") for name in files if (folder / name).is_file()]
        for source, target in old + [(staging / name, folder / name) for name in files]:
            moves.append((source, target))
            source.replace(target)
        moves.clear()
    except OSError as error:
        raise ExdateError(
            f"The reports could not be written to {folder}: {error}. "
            f"Close any that is open, and check the disk's space."
        ) from None
    finally:
        for source, target in reversed(moves):
            if not source.exists():
                with suppress(OSError):
                    target.replace(source)
        if staging:
            shutil.rmtree(staging, ignore_errors=True)
        if created:
            with suppress(OSError):
                folder.rmdir()  # only if it was left empty
    return [folder / name for name in files]

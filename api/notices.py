"""Checking a notice, and drafting its feature."""

from pathlib import Path

from ..books.text import STANDARD_INPUT, decode, read_bytes
from ..calculator import ExdateError
from ..notices import document
from ..notices.check import check_notice
from ..notices.draft import draft_feature
from ..notices.printed import NoticeFinding
from ..notices.reader import Reading, read_notice_text
from ..steps.notice_file import load_notice


def read(file: str) -> Reading:
    content = read_bytes(file, document.FILE_BYTES)
    if b"%PDF-" in content[:1024]:
        return read_notice_text(document.from_pdf(file, content))
    try:
        text = decode(file, content)
    except ExdateError:
        if b"\0" not in content:  # text, in an encoding that the message names
            raise
        raise ExdateError(
            f"{file} is neither a PDF nor text. Give the notice's PDF, or paste its text into a file."
        ) from None
    return read_notice_text(document.from_text(file, text))


def check(file: str) -> list[NoticeFinding]:
    """A published notice, or what a feature records of one."""
    if file.lower().endswith(".feature") or not (file == STANDARD_INPUT or Path(file).exists() or Path(file).suffix):
        feature = load_notice(file)
        return check_notice(feature.notice, feature.printed())
    reading = read(file)
    return [*reading.gaps.values(), *reading.faults()]


def draft(file: str) -> tuple[str, list[NoticeFinding], list[NoticeFinding]]:
    """The feature, the faults that it records, and its gaps."""
    reading = read(file)
    faults = reading.faults()
    return draft_feature(reading, faults), faults, list(reading.gaps.values())

"""A notice's text as one line, free of wrapping and markup, with each character's place remembered."""

import html
import io
import logging
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterable

from ..calculator import ExdateError
from .dates import DATE

FILE_BYTES = 10 * 2**20
PAGES = 50
CHARACTERS = 200_000
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-") | {"\u00f7": "/", "\u2044": "/"})
_TIMES = re.compile(r"(?<=[0-9)]) ?\* ?(?=[0-9(]|R ?[0-9])|\u00d7")
_UNSEEN = re.compile("[\u00ad\u200b-\u200f\ufeff]|</?su[pb]>")
_MARKUP = re.compile(r"</?[A-Za-z][^<>]{0,200}>|[*_|#`\\\u2022]|^\s*>|:?-{3,}:?|^\s*Page \d+( of \d+)?\s*$")
_DECIMAL_COMMA = re.compile(r"(?<=[0-9]),(?=(?:[0-9]{1,2}|(?!20[0-9][0-9]\b)[0-9]{4,20})\b)|(?<=\b0),(?=[0-9])")


class Document:
    def __init__(self, name: str, lines: Iterable[tuple[str, str]]) -> None:
        """Each line comes with the words that locate it."""
        self.name = name
        parts: list[str] = []
        self._starts: list[int] = []
        self._places: list[str] = []
        length = 0
        for place, line in lines:
            if length + len(line) > CHARACTERS:
                raise too_large(name, f"{CHARACTERS:,} characters")
            line = unicodedata.normalize("NFKC", _UNSEEN.sub("", html.unescape(line))).translate(_DASHES)
            line = " ".join(_MARKUP.sub(" ", _TIMES.sub(" x ", line)).split())
            if not line:
                continue
            if parts and re.search(r"[A-Za-z]- $", parts[-1][-3:]) and line[0].islower():  # a word cut by the wrap
                parts[-1], length = parts[-1][:-2], length - 2
            self._starts.append(length)
            self._places.append(place)
            parts.append(f"{line} ")
            length += len(parts[-1])
        self.text = _DECIMAL_COMMA.sub(".", "".join(parts))
        # The same length, with the dates blotted out so that their digits are never taken for figures.
        self.undated = re.sub(DATE, lambda date: "~" * len(date[0]), self.text)

    def where(self, offset: int) -> str:
        return self._places[max(bisect_right(self._starts, offset) - 1, 0)]


def too_large(name: str, limit: str) -> ExdateError:
    return ExdateError(f"{name} is past the limit of {limit} for a notice. Give just the notice's own pages.")


def from_text(name: str, text: str) -> Document:
    if len(text) > 5 * CHARACTERS:
        raise too_large(name, f"{CHARACTERS:,} characters")
    return Document(name, ((f"line {n}", line) for n, line in enumerate(text.split("\n"), 1)))


def from_pdf(name: str, content: bytes) -> Document:
    import pypdf

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        pages = pypdf.PdfReader(io.BytesIO(content)).pages
        if len(pages) > PAGES:
            raise too_large(name, f"{PAGES} pages")
        if (
            sum(len(drawing.get_data()) for page in pages if (drawing := page.get_contents()) is not None)
            > FILE_BYTES // 2
        ):
            raise too_large(name, f"{FILE_BYTES // 2:,} bytes of page drawing")
        texts = [page.extract_text() for page in pages]
    except ExdateError:
        raise
    except Exception as error:  # pypdf raises all kinds on a damaged file
        raise ExdateError(
            f"{name} is damaged or needs a password ({str(error)[:80]}). "
            f"Download it again, or paste its text into a file."
        ) from None
    if sum(len(text.strip()) for text in texts) < 40:
        raise ExdateError(
            f"{name} has no text, so it is probably a scanned image. Get the original PDF, or type its text."
        )
    lines = (
        (f"page {p}, line {n}", line) for p, text in enumerate(texts, 1) for n, line in enumerate(text.split("\n"), 1)
    )
    return Document(name, lines)

"""Something a reader should know that is not a break."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    code: str
    message: str
    details: tuple[str, ...] = ()

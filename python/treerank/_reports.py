"""What a dictionary tells about itself and about its rows."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Share:
    """The bytes that one path takes in some rows and pages together."""

    path: str | None
    """A JSON Pointer, or None for tags, seals and checksums. `*` is any place in a list, and any
    key of a map that has too many to name. The keys of a map count for the map."""
    bytes: float
    """The bytes, with fractions."""
    spelled: float
    """How many of those spell strings that neither the dictionary nor the row had."""
    is_new: bool
    """Whether the dictionary lacks the path's last key, so that each row spells it."""


@dataclass(frozen=True)
class Estimate:
    """What the last samples take under a dictionary of the others."""

    samples: int
    """The samples that were held out."""
    row_bytes: int
    """The bytes of their rows, with tags."""
    text_bytes: int | None
    """The bytes of their text, if all came as JSON text or as trees."""


@dataclass(frozen=True)
class Contents:
    """What a dictionary knows."""

    parts: dict[str, int]
    """The bytes of each part, which add up to its length. The names may change."""
    words: list[bytes]
    """The whole labels, the most widespread first. Those that are UTF-8 are strings and keys."""
    forms: list[list[bytes]]
    """The lists of keys that maps are known to have, the most widespread first."""
    pieces: int
    """The number of strings in which other labels are spelled."""
    contexts: int
    """The number of places for which it has odds of their own."""

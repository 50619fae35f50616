"""Caps on the memory and time that an input may ask for."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Caps that are checked before memory is allocated. None stands for the default."""

    nodes: int | None = None
    """Nodes in one tree or document. 2**26 by default."""
    exact: int | None = None
    """The size n for counts and ranks. 100,000 by default."""
    twintree: int | None = None
    """The size n of a twintree. 20,000 by default."""
    unordered: int | None = None
    """The size n in unordered, free, unordered-binary and multifurcating. 1,000 by default."""
    block_bytes: int | None = None
    """Bytes of text held at once: one tree, one line or one block. 2**30 by default."""
    depth: int | None = None
    """How deeply a document's lists and dicts nest. 256 by default."""

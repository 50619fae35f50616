"""Counting, ranking and encoding the trees of one kind."""

import operator
import os
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

from numpy.typing import NDArray

from treerank import _native
from treerank._errors import Error
from treerank._files import as_bytes, several
from treerank._limits import Limits
from treerank._tree import Tree

if TYPE_CHECKING:
    from typing_extensions import Buffer

FAMILIES: tuple[str, ...] = tuple(_native.family_names())
"""The names that `family` takes. D stands for an arity, as in "dary:3"."""

Texts: TypeAlias = list[str]

_KEY_BYTES = 32


def _key(seed: int | None) -> bytes:
    if seed is None:
        return os.urandom(_KEY_BYTES)
    if not 0 <= (seed := operator.index(seed)) < 2**64:
        raise Error("the seed must be from 0 to 2**64 - 1")
    return seed.to_bytes(_KEY_BYTES, "little")


def _written(tree: Tree | str, form: str | None) -> tuple[str, str | None]:
    return (str(tree), "newick") if isinstance(tree, Tree) else (tree, form)


class Family:
    """A kind of tree, with a number for each of its trees. `family` makes one.

    Its trees are text, in the first of its `forms` unless `form` names another. A `Tree` stands for
    its Newick. Ranks and blobs never change between releases.
    """

    def __init__(self, name: str, limits: Limits | None = None) -> None:
        self._family, self._limits = _native.Family(name, limits), limits

    @property
    def name(self) -> str:
        """The name, with any arity."""
        return self._family.name()

    @property
    def forms(self) -> tuple[str, ...]:
        """The text forms, the usual one first."""
        return tuple(self._family.forms())

    def count(self, n: int) -> int:
        """The number of trees of size n."""
        return int.from_bytes(self._family.count(n), "little")

    def size(self, tree: Tree | str, form: str | None = None) -> int:
        """The size n of a tree."""
        return self._family.size(*_written(tree, form))

    def rank(self, tree: Tree | str, form: str | None = None) -> int:
        """The tree's place among those of its size, from 0."""
        return int.from_bytes(self._family.rank(*_written(tree, form)), "little")

    def unrank(self, n: int, rank: int, form: str | None = None) -> str:
        """The tree of size n with this rank."""
        if (rank := operator.index(rank)) < 0:
            raise Error("rank out of range: it must be at least 0")
        return self._family.unrank(n, rank.to_bytes(rank.bit_length() // 8 + 1, "little"), form)

    def list(self, n: int, form: str | None = None) -> Iterator[str]:
        """All trees of size n, one at a time, in the order of their ranks."""
        return (self.unrank(n, rank, form) for rank in range(self.count(n)))

    def random(self, n: int, form: str | None = None, *, seed: int | None = None) -> str:
        """An exactly uniform tree of size n. A seed gives the same tree as on the command line."""
        return self._family.random(n, _key(seed), form)

    def rank_many(self, trees: Iterable[Tree | str], form: str | None = None) -> NDArray[Any]:
        """The trees' ranks: `uint64` if all ranks of their sizes fit that, or else objects."""
        given = (tree._tree if isinstance(tree, Tree) else tree for tree in several(trees))
        return self._family.rank_many(given, form)

    def unrank_many(self, n: int, ranks: Iterable[SupportsIndex], form: str | None = None) -> Texts:
        """The trees of size n with these ranks."""
        return self._family.unrank_many(n, several(ranks), form)

    def random_many(
        self, n: int, count: int, form: str | None = None, *, seed: int | None = None
    ) -> Texts:
        """So many exactly uniform trees. A seed gives the same trees as on the command line."""
        return self._family.random_many(n, count, _key(seed), form)

    def random_ranks(self, n: int, count: int, *, seed: int | None = None) -> NDArray[Any]:
        """The trees of `random_many` as an array of their ranks, like that of `rank_many`."""
        return self._family.random_ranks(n, count, _key(seed))

    def encode(self, tree: Tree | str, form: str | None = None) -> bytes:
        """The tree's blob. Each tree has exactly one, so it serves as a key."""
        return self._family.encode(*_written(tree, form))

    def decode(self, blob: "Buffer", form: str | None = None) -> str:
        """The tree whose blob this is."""
        return self._family.decode(as_bytes(blob), form)

    def convert(self, tree: Tree | str, form: str | None = None, *, to: str | None = None) -> str:
        """The tree as the family writes it, in the form `to`."""
        return self._family.convert(*_written(tree, form), to)

    def __repr__(self) -> str:
        return f"family({self.name!r})"

    def __reduce__(self) -> tuple[type["Family"], tuple[str, Limits | None]]:
        return type(self), (self.name, self._limits)


def family(name: str, *, limits: Limits | None = None) -> Family:
    """The family of this name, such as "binary" or "dary:3". `FAMILIES` lists the names."""
    return Family(name, limits)

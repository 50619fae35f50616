"""Packing documents and trees one at a time."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from treerank import _native
from treerank._files import as_bytes
from treerank._limits import Limits
from treerank._tree import Tree

if TYPE_CHECKING:
    from typing_extensions import Buffer


class Dictionary:
    """What many documents have in common, so that each can be packed alone into a small row.

    `train` makes one, and the constructor takes its `to_bytes`. It never changes, and serves all
    threads. It holds its samples' common strings in the clear, so guard it as you guard them.
    """

    def __init__(self, data: "Buffer", limits: Limits | None = None) -> None:
        self._dictionary, self._limits = _native.Dictionary(as_bytes(data), limits), limits

    @classmethod
    def train(
        cls, samples: Iterable[Any], *, max_bytes: int | None = None, limits: Limits | None = None
    ) -> "Dictionary":
        """A dictionary for values like these samples, of at most 110 KiB by default."""
        trainer = _native.Trainer(max_bytes, limits)
        for sample in samples:
            if isinstance(sample, Tree):
                trainer.add_tree(sample._tree)
            else:
                trainer.add(sample)
        return cls(trainer.finish(), limits)

    @property
    def id(self) -> int:
        """The number by which rows name this dictionary."""
        return self._dictionary.id()

    def to_bytes(self) -> bytes:
        """The bytes to keep for as long as any row. `treerank train` writes the same format."""
        return self._dictionary.to_bytes()

    def pack(self, value: Any, *, bare: bool = False) -> bytes:
        """The row of a `Tree`, or of a document of dicts, lists, str, bytes, numbers and None.

        A `bare` row leaves out the tag of up to 3 bytes that names its dictionary.
        """
        if isinstance(value, Tree):
            return self._dictionary.pack_tree(value._tree, bare)
        return self._dictionary.pack(value, bare)

    def unpack(self, row: "Buffer", *, bare: bool = False) -> Any:
        """The document of a row. A tuple comes back as a list, except in a dict's key."""
        return self._dictionary.unpack(as_bytes(row), bare)

    def unpack_tree(self, row: "Buffer", *, bare: bool = False) -> Tree:
        """The tree of a row, with its names, lengths and comments."""
        return Tree._of(self._dictionary.unpack_tree(as_bytes(row), bare))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Dictionary):
            return NotImplemented
        return self.to_bytes() == other.to_bytes()

    def __hash__(self) -> int:
        return self.id

    def __repr__(self) -> str:
        return f"<Dictionary {self.id:06x} of {len(self.to_bytes()):,} bytes>"

    def __reduce__(self) -> tuple[type["Dictionary"], tuple[bytes, Limits | None]]:
        return type(self), (self.to_bytes(), self._limits)

"""A stored tree that is queried in place."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from treerank import _native
from treerank._tree import Tree

if TYPE_CHECKING:
    from typing_extensions import Buffer, Self


class View(_native.View):
    """A tree that answers from any buffer, such as an mmap, in constant time and with no copy.

    Nodes are numbered in preorder from 0, and a number that is no node is an IndexError. Opening
    checks only the header and the length. On bytes that are damaged elsewhere, or that change, a
    query may give a wrong answer or an `Error`. `verify` finds such damage.
    """

    def __new__(cls, buffer: "Buffer") -> "Self":
        # A memoryview keeps its buffer from being closed or resized.
        held = memoryview(buffer)
        return super().__new__(cls, np.frombuffer(held if held.c_contiguous else bytes(held), "B"))

    @staticmethod
    def encode(tree: Tree, labels: bool | Iterable[str | bytes] = True) -> bytes:
        """The bytes of a tree's view. The labels are its names, none, or a list in preorder."""
        if isinstance(labels, bool):
            return _native.encode_view(tree._tree, tree._columns[2] if labels else None)
        return _native.encode_view(tree._tree, list(labels))

    def verify(self) -> None:
        """Check the checksum and every part, in linear time, on a copy of the buffer."""
        _native.verify_view(self._array().tobytes())

    def to_tree(self) -> Tree:
        """Verify the view, and give its tree, with the labels as names."""
        return Tree._of(_native.decode_view(self._array().tobytes()))

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *exception: object) -> None:
        self.release()

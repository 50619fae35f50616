"""Stored trees that are queried in place."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from treerank import _native
from treerank._errors import warn
from treerank._limits import Limits
from treerank._tree import Tree

if TYPE_CHECKING:
    from typing_extensions import Buffer, Self

Node: TypeAlias = "int | np.integer[Any] | str | bytes"


def _array(buffer: "Buffer") -> NDArray[np.uint8]:
    # A memoryview keeps its buffer from being closed or resized.
    held = memoryview(buffer)
    return np.frombuffer(held if held.c_contiguous else bytes(held), np.uint8)


class View(_native.View):
    """A tree that answers from any buffer, such as an mmap, in constant time and with no copy.

    Nodes are numbered in preorder from 0, and a number that is no node is an IndexError. A query
    takes one node, or a list or an array of them. It then gives an array, with -1 for None.

    Opening checks only the header and the length. On bytes that are damaged elsewhere, or that
    change, a query may give a wrong answer or an `Error`. `verify` finds such damage.
    """

    def __new__(cls, buffer: "Buffer") -> "Self":
        return super().__new__(cls, _array(buffer))

    @staticmethod
    def encode(tree: Tree, labels: bool | Iterable[str | bytes] = True) -> bytes:
        """The bytes of a tree's view. The labels are its names, none, or a list in preorder.

        Branch lengths and comments are lost. A `NamedView` keeps the lengths.
        """
        if isinstance(labels, bool):
            return _native.encode_view(tree._tree, tree._columns[2] if labels else None)
        return _native.encode_view(tree._tree, labels)

    def to_tree(self) -> Tree:
        """Verify the view, and give its tree, with the labels as names."""
        return Tree._of(self._to_tree())

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *exception: object) -> None:
        self.release()


class NamedView(_native.NamedView):
    """Like a `View`, with compressed names, branch lengths, and an index of the names.

    Wherever a node is taken, its name will do, if no other node has it. In a search a blank equals
    an underscore. The limits bound what is copied out at once, as a lineage or a tree.
    """

    def __new__(cls, buffer: "Buffer", limits: Limits | None = None) -> "Self":
        return super().__new__(cls, _array(buffer), limits)

    @staticmethod
    def encode(tree: Tree) -> bytes:
        """The bytes of a tree's named view. It warns about anything but names and lengths."""
        data, comments, fields = _native.encode_named_view(tree._tree)
        left_out = {"comments": comments, "fields after a second colon": fields}
        warn(f"the view leaves out {what}: {count}" for what, count in left_out.items() if count)
        return data

    def subtree(self, node: Node) -> Tree:
        """A node and all below it."""
        return Tree._of(self._subtree(node))

    def induced(self, nodes: Iterable[Node]) -> Tree:
        """The tree of these nodes alone, and of the forks where their lineages part.

        An edge that stands for a path has the exact sum of its lengths, and the root the sum down
        to it. The time depends on the number of nodes, and not on the size of the view.
        """
        return Tree._of(self._induced(nodes))

    def to_tree(self) -> Tree:
        """Verify the view, and give its tree."""
        self.verify()
        return self.subtree(0)

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *exception: object) -> None:
        self.release()

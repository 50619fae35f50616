"""A tree with names and lengths, and its conversions."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from treerank import _arrays, _linkage, _native
from treerank._arrays import NO_NODE, Floats, Integers
from treerank._errors import Error, warn

_MOST_SHOWN = 200
_PREVIEW = (1000, 60)
"""The nodes that a notebook draws, and the letters of a name."""


def _is_missing(value: object) -> bool:
    """Whether it is what Python, numpy or pandas has for an empty cell."""
    if isinstance(value, float | np.floating):
        return math.isnan(value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def _written(lengths: ArrayLike) -> list[str | None]:
    numbers = _arrays.floats(lengths, "lengths").tolist()
    return [None if math.isnan(length) else repr(length) for length in numbers]


def _names(names: Iterable[object]) -> list[str]:
    return ["" if _is_missing(name) else str(name) for name in names]


class Tree:
    """A tree that never changes, made from Newick text. `str` gives that text back.

    Nodes are numbered in preorder from 0: a node comes before its children, and they come in order.
    Two trees are equal if their shapes, names and lengths are. Comments do not count.
    """

    def __init__(self, newick: str) -> None:
        self._tree = _native.Tree(newick)

    @classmethod
    def _of(cls, native: _native.Tree) -> "Tree":
        tree = cls.__new__(cls)
        tree._tree = native
        return tree

    @classmethod
    def _build(
        cls,
        parents: Integers,
        places: Integers,
        names: Iterable[object] | None,
        lengths: list[str | None] | None,
    ) -> "Tree":
        names = _names(range(len(parents)) if names is None else names)
        lengths = [None] * len(parents) if lengths is None else lengths
        return cls._of(_native.Tree.from_columns(parents.tolist(), places.tolist(), names, lengths))

    @cached_property
    def _columns(self) -> tuple[Integers, Floats, list[str], str | None]:
        parents, lengths, names, no_number = self._tree.columns()
        return _arrays.read_only(parents), _arrays.read_only(lengths), names, no_number

    @property
    def parents(self) -> Integers:
        """Each node's parent, and -1 for the root. The array is read-only."""
        return self._columns[0]

    @cached_property
    def lengths(self) -> Floats:
        """The length of the edge above each node, or NaN for none. The array is read-only."""
        if (text := self._columns[3]) is not None:
            warn([f"a length that is no number is read as NaN ({text[:_MOST_SHOWN]!r})"])
        return self._columns[1]

    @cached_property
    def names(self) -> list[str]:
        """Each node's name, or "". Underscores stay underscores."""
        return self._columns[2].copy()

    @cached_property
    def numbers(self) -> Integers:
        """Each node's number in the arrays that the tree came from. The array is read-only.

        It is the node's name if the names are the numbers from 0 on, and otherwise its own number.
        """
        numbers = _arrays.numbering(self._columns[2])
        return _arrays.read_only(np.arange(len(self)) if numbers is None else numbers)

    def _by_number(self, nodes: Integers) -> Integers:
        """A column of nodes, with both its places and its values as `numbers`."""
        column = np.empty(len(self), dtype=np.int64)
        column[self.numbers] = np.where(nodes == NO_NODE, NO_NODE, self.numbers[nodes])
        return column

    @classmethod
    def from_parents(
        cls,
        parents: ArrayLike,
        names: Iterable[object] | None = None,
        lengths: ArrayLike | None = None,
    ) -> "Tree":
        """The tree in which node k has the parent `parents[k]`, and the root has -1 or NaN.

        The nodes may be in any order, which siblings keep. Without `names`, node k is named k.
        """
        array = _arrays.nodes(parents, "parents")
        written = None if lengths is None else _written(lengths)
        return cls._build(array, np.zeros_like(array), names, written)

    def to_parents(self) -> Integers:
        """The parent array, by the nodes' `numbers`."""
        return self._by_number(self.parents)

    @classmethod
    def from_edges(cls, edges: Iterable[Sequence[Any]]) -> "Tree":
        """The tree of edges (parent, child) or (parent, child, length), in which ids become names.

        Siblings keep the order of their edges. An edge from None or NaN marks the root, and is
        optional.
        """
        above: dict[Hashable, tuple[Hashable, Any]] = {}
        for edge in edges:
            if isinstance(edge, str | bytes) or len(edge) not in (2, 3) or _is_missing(edge[1]):
                raise Error("an edge is (parent, child) or (parent, child, length)")
            if edge[1] in above:
                raise Error(f"{edge[1]!r} is a child twice", name=str(edge[1]))
            parent, child, length, *_ = (
                None if _is_missing(cell) else cell for cell in (*edge, None)
            )
            above[child] = (parent, length)
        for parent, _ in list(above.values()):
            if parent is not None:
                above.setdefault(parent, (None, None))
        numbers = {None: NO_NODE} | {node: number for number, node in enumerate(above)}
        parents = [numbers[parent] for parent, _ in above.values()]
        return cls.from_parents(parents, above, [length for _, length in above.values()])

    def to_edges(self, *, lengths: bool = False) -> list[tuple[Any, ...]]:
        """The edges (parent, child) in preorder, or (parent, child, length).

        A node's id is its name, as an int if all names are distinct integers. A node whose name is
        empty or shared has its number in preorder instead.
        """
        names = self._columns[2]
        uses = Counter(names)
        ids: Sequence[int | str] | None = None
        if len(uses) == len(names):
            ids = _arrays.integers(names)
        if ids is None:
            ids = [name if name and uses[name] == 1 else node for node, name in enumerate(names)]
        columns = [[ids[parent] for parent in self.parents[1:].tolist()], ids[1:]]
        if lengths:
            columns.append(self.lengths[1:].tolist())
        return list(zip(*columns, strict=True))

    @classmethod
    def from_children(
        cls,
        children_left: ArrayLike,
        children_right: ArrayLike,
        names: Iterable[object] | None = None,
    ) -> "Tree":
        """The tree of scikit-learn's two arrays. Without `names`, node k is named k."""
        left = _arrays.nodes(children_left, "children_left")
        right = _arrays.nodes(children_right, "children_right")
        if len(left) != len(right):
            raise Error(f"there are {len(left)} left children, but {len(right)} right ones")
        for node in np.flatnonzero((left == NO_NODE) != (right == NO_NODE)):
            raise Error(f"node {node} has 1 child, but must have 0 or 2")
        forks = np.flatnonzero(left != NO_NODE)
        children = np.concatenate([left[forks], right[forks]])
        parents, places = _arrays.links(np.tile(forks, 2), children, len(left)), np.zeros_like(left)
        places[right[forks]] = 1
        return cls._build(parents, places, names, None)

    def to_children(self) -> tuple[Integers, Integers]:
        """scikit-learn's `children_left` and `children_right`, by the nodes' `numbers`."""
        left, right = _arrays.two_children(self.parents)
        return self._by_number(left), self._by_number(right)

    @classmethod
    def from_linkage(cls, linkage: ArrayLike, names: Iterable[object] | None = None) -> "Tree":
        """The tree of scipy's linkage matrix, whose lengths are the differences of its heights.

        Cluster k is named k, unless it is an observation and `names` are given for those.
        """
        parents, places, lengths = _linkage.to_columns(linkage)
        leaves = len(parents) // 2 + 1
        given = _names(range(leaves) if names is None else names)
        if len(given) != leaves:
            raise Error(f"expected {leaves} names, but found {len(given)}")
        return cls._build(parents, places, [*given, *range(leaves, len(parents))], lengths)

    def to_linkage(self, names: Iterable[object] | None = None) -> Floats:
        """scipy's linkage matrix of a binary tree. A node's height is its longest path to a leaf.

        Observation k is the leaf `names[k]`. Without `names` it is the leaf named k if the leaves
        are named so, and otherwise the kth from the left.
        """
        lengths, wanted = self._tree.written_lengths(), None if names is None else list(names)
        return _linkage.from_columns(self.parents, self._columns[2], lengths, wanted)

    def draw(self, *, svg: bool = False, lengths: bool = True) -> str:
        """Its picture, as lines for a terminal or as SVG, which is to scale if it has `lengths`."""
        return self._tree.draw(svg, lengths, None)

    def __len__(self) -> int:
        return self._tree.node_count()

    def __str__(self) -> str:
        return self._tree.newick()

    def __repr__(self) -> str:
        text = str(self)
        return f"Tree({text!r})" if len(text) <= _MOST_SHOWN else f"<Tree of {len(self):,} nodes>"

    def _repr_svg_(self) -> str:
        return self._tree.draw(True, True, _PREVIEW)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tree):
            return NotImplemented
        return len(self) == len(other) and self._tree.key() == other._tree.key()

    def __hash__(self) -> int:
        return hash(self._tree.key())

    def __reduce__(self) -> tuple[type["Tree"], tuple[str]]:
        return type(self), (str(self),)

"""scipy's linkage matrix. Its row k joins two clusters into cluster n + k, at some height.

A length is the difference of two heights. Both ways it is worked out in decimal, with no rounding,
so that the heights come back bit for bit, even from Newick text, and ties stay ties.
"""

import decimal
from collections.abc import Sequence
from decimal import Decimal

import numpy as np
from numpy.typing import ArrayLike

from treerank import _arrays
from treerank._arrays import NO_NODE, Floats, Integers
from treerank._errors import Error

# The digits of any two floats span fewer places than this.
_EXACT = decimal.Context(prec=700, traps=[])


def to_columns(linkage: ArrayLike) -> tuple[Integers, Integers, list[str | None]]:
    """Each cluster's parent, its place among its siblings, and its length."""
    matrix = _arrays.floats(linkage, "a linkage matrix", 2)
    if matrix.shape[1] != 4 or not np.isfinite(matrix).all() or (matrix < 0).any():
        raise Error("a linkage matrix has four columns of finite numbers, none below 0")
    leaves, count = len(matrix) + 1, 2 * len(matrix) + 1
    children = _arrays.nodes(matrix[:, :2].ravel(), "the joined clusters", count)
    joins = np.repeat(np.arange(leaves, count), 2)
    for at in np.flatnonzero(children >= joins):
        raise Error(f"row {at // 2} joins cluster {children[at]} before it is formed")
    parents, places = _arrays.links(joins, children, count), np.zeros(count, dtype=np.int64)
    places[children[1::2]] = 1

    heights = [Decimal(0)] * leaves + [Decimal(repr(height)) for height in matrix[:, 2].tolist()]
    lengths = [
        None if parent == NO_NODE else str(_EXACT.subtract(heights[parent], heights[node]))
        for node, parent in enumerate(parents.tolist())
    ]
    return parents, places, lengths


def _length(node: int, written: str | None) -> Decimal:
    length = _EXACT.create_decimal("NaN" if written is None else written.partition("{")[0])
    if not length.is_finite():
        raise Error(f"node {node} has no length, which a linkage matrix needs")
    return length


def _leaf_numbers(own: list[str], wanted: Sequence[object] | None) -> Integers:
    if wanted is None:
        numbers = _arrays.numbering(own)
        return np.arange(len(own)) if numbers is None else numbers
    places = {str(name): place for place, name in enumerate(wanted)}
    if len(places) != len(wanted) or sorted(places) != sorted(own):
        raise Error("the names must be those of the leaves, each once")
    return np.array([places[name] for name in own])


def from_columns(
    parents: Integers,
    names: list[str],
    lengths: list[str | None],
    leaf_names: Sequence[object] | None,
) -> Floats:
    """The matrix of a binary tree in preorder."""
    left, right = _arrays.two_children(parents)
    # Backwards, so that children come before their parents.
    leaves, forks = np.flatnonzero(left == NO_NODE), np.flatnonzero(left != NO_NODE)[::-1]

    heights, sizes = [Decimal(0)] * len(parents), [1] * len(parents)
    # The greatest height in each subtree, by which no fork sorts before one below it.
    peaks = [0.0] * len(parents)
    for fork, *pair in np.column_stack([forks, left[forks], right[forks]]).tolist():
        heights[fork] = max(_EXACT.add(heights[k], _length(k, lengths[k])) for k in pair)
        if not 0 <= float(heights[fork]) < np.inf:
            raise Error(f"node {fork} has the height {heights[fork]}, which no linkage can have")
        sizes[fork] = sizes[pair[0]] + sizes[pair[1]]
        peaks[fork] = max(float(heights[fork]), peaks[pair[0]], peaks[pair[1]])

    clusters = np.zeros(len(parents), dtype=np.int64)
    clusters[leaves] = _leaf_numbers([names[leaf] for leaf in leaves], leaf_names)
    own = _arrays.numbering([names[fork] for fork in forks], len(leaves))
    if own is not None:
        clusters[forks] = own
    if own is None or (clusters[1:] >= clusters[parents[1:]]).any():
        by_height = forks[np.argsort(np.array(peaks)[forks], kind="stable")]
        clusters[by_height] = np.arange(len(leaves), len(parents))

    rows = forks[np.argsort(clusters[forks])]
    measures = np.array([heights, sizes], dtype=np.float64)[:, rows]
    return np.column_stack([clusters[left[rows]], clusters[right[rows]], *measures])

"""Checks on the arrays that callers give, and the numbers that names may spell."""

import re
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from treerank._errors import Error

Integers: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]

NO_NODE = -1

_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")


def floats(values: ArrayLike, what: str, dimensions: int = 1) -> Floats:
    """The values as an array, with NaN for None."""
    try:
        array = np.asarray(values, dtype=np.float64)
    except (ValueError, OverflowError) as error:
        raise Error(f"{what} must be numbers: {error}") from error
    if array.ndim != dimensions:
        raise Error(f"{what} must have the dimension {dimensions}, not {array.ndim}")
    return array


def nodes(values: ArrayLike, what: str, count: int | None = None) -> Integers:
    """Nodes' numbers below `count`, or below their own count. None and NaN become `NO_NODE`."""
    array = floats(values, what)
    array = np.where(np.isnan(array), NO_NODE, array)
    count = len(array) if count is None else count
    for at in np.flatnonzero((array < NO_NODE) | (array >= count) | (array != np.floor(array))):
        raise Error(f"{what}[{at}] is {array[at]:g}, which is none of the {count} nodes")
    return array.astype(np.int64)


def links(parents: Integers, children: Integers, count: int) -> Integers:
    """The parent array in which `parents[k]` is the parent of `children[k]`."""
    for node in np.flatnonzero(np.bincount(children, minlength=count) > 1):
        raise Error(f"node {node} is a child twice")
    array = np.full(count, NO_NODE, dtype=np.int64)
    array[children] = parents
    return array


def two_children(parents: Integers) -> tuple[Integers, Integers]:
    """Each node's left and right child in a tree in preorder, which must be binary."""
    degrees = np.bincount(parents[1:], minlength=len(parents))
    for node in np.flatnonzero((degrees != 0) & (degrees != 2)):
        raise Error(f"node {node} has the degree {degrees[node]}, but must have 0 or 2 children")
    children = np.full((len(parents), 2), NO_NODE, dtype=np.int64)
    children[degrees == 2] = 1 + np.argsort(parents[1:], kind="stable").reshape(-1, 2)
    return children[:, 0], children[:, 1]


def integers(names: Sequence[str]) -> list[int] | None:
    """The integers that all the names spell, if they do."""
    return [int(name) for name in names] if all(map(_PLAIN_INTEGER.fullmatch, names)) else None


def numbering(names: Sequence[str], first: int = 0) -> Integers | None:
    """The numbers that the names spell, if they are those from `first` on, each once."""
    numbers = integers(names)
    if numbers is None or sorted(numbers) != list(range(first, first + len(names))):
        return None
    return np.array(numbers, dtype=np.int64)


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array

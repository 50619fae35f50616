import math
import pickle
from collections.abc import Callable

import numpy as np
import pytest

import treerank

# The number of trees with n = 4, from the formulas and the OEIS.
COUNTS = {
    "binary": 14,
    "ordered": 5,
    "dary:3": 55,
    "permutation": 24,
    "labeled:2": 40320,
    "increasing": 24,
    "rooted": 64,
    "phylogeny": 15,
    "twintree": 22,
    "unordered": 4,
    "free": 2,
    "unordered-binary": 2,
    "multifurcating": 26,
    "unrooted": 3,
}


def test_all_are_listed() -> None:
    assert [name.split(":")[0] for name in treerank.FAMILIES] == [n.split(":")[0] for n in COUNTS]


@pytest.mark.parametrize(("name", "count"), COUNTS.items())
def test_each_family(name: str, count: int, cli: Callable[..., bytes]) -> None:
    family = pickle.loads(pickle.dumps(treerank.family(name)))
    assert (family.name, family.count(4)) == (name, count)
    for rank, tree in zip(range(100), family.list(4), strict=False):
        assert (family.size(tree), family.rank(tree)) == (4, rank)

    tree = family.random(120, seed=7)
    assert tree == cli("random", name, 120, "--seed", 7).decode().strip()
    assert family.unrank(120, family.rank(tree)) == family.decode(family.encode(tree)) == tree
    assert family.convert(tree, to="blob") == "0x" + family.encode(tree).hex()


def test_numbers_of_any_size() -> None:
    assert treerank.family("binary").count(10_000) == math.comb(20_000, 10_000) // 10_001
    permutations, last = treerank.family("permutation"), " ".join(map(str, range(2999, -1, -1)))
    assert permutations.rank(last) == math.factorial(3000) - 1


def test_a_tree_stands_for_its_newick() -> None:
    rooted = treerank.family("rooted")
    assert rooted.rank(treerank.Tree.from_parents([1, -1, 1])) == rooted.rank("1 -1 1", "parents")


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: treerank.family("no such"),
        lambda: treerank.family("dary:1"),
        lambda: treerank.family("binary").count(-1),
        lambda: treerank.family("binary").count(2**64),
        lambda: treerank.family("binary").count(2**63),
        lambda: treerank.family("binary").unrank(3, 5),
        lambda: treerank.family("binary").unrank(3, -1),
        lambda: treerank.family("binary").unrank(3, 0, "table"),
        lambda: treerank.family("binary").rank("(a,b,c);"),
        lambda: treerank.family("binary").random(3, seed=-1),
        lambda: treerank.family("binary", limits=treerank.Limits(exact=2)).count(3),
    ],
)
def test_bad_input(attempt: Callable[[], object]) -> None:
    with pytest.raises(treerank.Error):
        attempt()


@pytest.mark.parametrize("name", [name.replace(":D", ":3") for name in treerank.FAMILIES])
def test_many_are_as_each(name: str, cli: Callable[..., bytes]) -> None:
    family = treerank.family(name)
    trees, ranks = family.random_many(5, 30, seed=7), family.random_ranks(5, 30, seed=7)
    theirs = cli("random", name, 5, "--count", 30, "--seed", 7, "--to", "rank").split()[1::2]
    assert ranks.tolist() == list(map(int, theirs)) == list(map(family.rank, trees))
    assert family.rank_many(iter(trees)).tolist() == ranks.tolist()
    for given in (ranks, ranks.astype(np.int64), ranks.tolist()):
        assert family.unrank_many(5, given) == trees
    assert family.unrank_many(5, ranks[::-2]) == trees[::-2]


@pytest.mark.parametrize(("n", "dtype"), [(36, np.uint64), (37, object), (200, object)])
def test_the_type_of_ranks_follows_their_size(n: int, dtype: type) -> None:
    """The Catalan numbers pass 2**64 at n = 37."""
    binary = treerank.family("binary")
    ends = [0, math.comb(2 * n, n) // (n + 1) - 1]
    trees = binary.unrank_many(n, ends)
    assert binary.rank_many(trees).tolist() == ends
    assert binary.rank_many([treerank.Tree("(a,b);"), trees[0]]).dtype == dtype
    ranks = binary.random_ranks(n, 9, seed=1)
    assert (ranks.dtype, binary.unrank_many(n, ranks)) == (dtype, binary.random_many(n, 9, seed=1))


def test_an_error_names_its_item() -> None:
    binary = treerank.family("binary")
    for ranks in ([0, 5], [0, -1], np.array([0, -1]), [0, 2**99]):
        with pytest.raises(treerank.Error, match="item 1: rank out of range"):
            binary.unrank_many(3, ranks)
    with pytest.raises(TypeError, match="item 0"):
        binary.unrank_many(3, np.array([1.0]))
    with pytest.raises(treerank.Error, match="item 2: line 1"):
        binary.rank_many(["(,);", ";", "(,,);"])
    with pytest.raises(MemoryError):
        binary.random_ranks(3, 2**62)
    assert binary.rank_many([]).dtype == binary.random_ranks(3, 0).dtype == np.uint64

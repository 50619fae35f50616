import math
import random
from contextlib import suppress
from itertools import combinations

import dendropy
import numpy as np
import pytest

import treerank
from treerank import Limits, NamedView, Tree, View

APES = Tree("(((Homo_sapiens:6.4,Pan:6.4)Hominini:2.2,Gorilla:8.6):7,Pongo:15.6)apes;")


def measured(size: int, seed: int = 1) -> Tree:
    rng = random.Random(seed)
    parents = [-1] + [rng.randrange(max(0, node - 9), node) for node in range(1, size)]
    lengths = [None] + [rng.randrange(1, 99) / 8 for _ in range(1, size)]
    return Tree.from_parents(parents, [f"n{node}" for node in range(size)], lengths)


def test_queries_by_name() -> None:
    view = NamedView(NamedView.encode(APES))
    assert (len(view), view.has_lengths, str(view.to_tree())) == (7, True, str(APES))
    assert (view.resolve("Homo sapiens"), view.name(3), view.name(1)) == (3, "Homo_sapiens", "")
    assert view.lineage("Pan") == ["apes", "Hominini", "Pan"]
    assert (view.length("Pan"), view.length(0), view.depth(b"Pan")) == (6.4, None, 3)
    assert view.distance("Pan", "Pongo") == 31.2
    assert view.lca("Pan", "Gorilla") == view.common_ancestor({"Pan", "Gorilla", 3}) == 1
    assert str(view.subtree("Hominini")) == "(Homo_sapiens:6.4,Pan:6.4)Hominini:2.2;"
    assert str(view.induced(["Pongo", "Pan"])) == "(Pan:15.6,Pongo:15.6)apes;"


def test_distances_and_induced_trees_agree_with_dendropy() -> None:
    tree = measured(120)
    view = NamedView(NamedView.encode(tree))
    theirs = dendropy.Tree.get(data=str(tree), schema="newick", rooting="force-rooted")
    matrix, taxa = theirs.phylogenetic_distance_matrix(), list(theirs.taxon_namespace)[::3]
    ones, others = zip(*combinations(taxa, 2), strict=True)
    names = [taxon.label for taxon in ones], [taxon.label for taxon in others]
    distances = list(map(matrix.patristic_distance, ones, others))
    assert view.distance(*names).tolist() == distances
    assert view.name(view.lca(*names)) == [fork.label for fork in map(matrix.mrca, ones, others)]

    induced = view.induced(taxon.label for taxon in taxa)
    assert NamedView(NamedView.encode(induced)).distance(*names).tolist() == distances
    kept = theirs.extract_tree_with_taxa(taxa).preorder_node_iter()
    assert induced.names == [node.taxon.label if node.taxon else node.label for node in kept]


@pytest.mark.parametrize("kind", [View, NamedView])
def test_many_nodes_are_as_each(kind: type) -> None:
    tree = measured(300)
    view, nodes = kind(kind.encode(tree)), np.arange(300)
    assert view.parent(nodes).tolist() == tree.parents.tolist()
    steps = view.first_child, view.last_child, view.next_sibling, view.previous_sibling
    for query in (*steps, view.degree, view.depth):
        for given in (nodes, nodes[::-3], nodes.astype(">u2"), range(300), [np.int8(5)], []):
            answers = query(given)
            assert answers.dtype == np.int64
            assert answers.tolist() == [-1 if (one := query(k)) is None else one for k in given]
    assert view.children([0, 1]) == [view.children(0), view.children(1)]
    assert view.lca(nodes, 150).tolist() == [view.lca(node, 150) for node in range(300)]
    assert view.is_ancestor(5, nodes).sum() == view.subtree_size([5])[0]
    assert view.ancestor(nodes, 1).tolist() == tree.parents.tolist()
    with pytest.raises(IndexError, match="item 2"):
        view.depth(np.array([0, 1, -1]))
    with pytest.raises(treerank.Error, match="paired"):
        view.lca([1], [1, 2])
    for wrong in (1.0, [1.0], nodes > 5, [True], [[1]], None):
        with pytest.raises(TypeError):
            view.depth(wrong)


def test_many_names() -> None:
    tree = measured(300)
    view = NamedView(NamedView.encode(tree))
    assert view.resolve(tree.names).tolist() == list(range(300))
    assert view.name(range(300)) == tree.names
    np.testing.assert_array_equal(view.length(np.array(tree.names)), tree.lengths)
    assert view.find(["n0", "none", ""]).tolist() == [0, -1, -1]
    assert (view.find("n0"), view.find("none")) == (0, None)
    assert View(View.encode(APES)).label([0, 1]) == [b"apes", b""]


def test_names_that_are_unknown_or_shared() -> None:
    view = NamedView(NamedView.encode(Tree("((Gorilla,twin),twin);")))
    assert (view.nodes_named("twin"), view.nodes_named("none")) == ([3, 4], [])
    with pytest.raises(treerank.Error, match=r'item 1: .*"Gorila" \(did you mean "Gorilla".*"Pan"'):
        view.induced(["Gorilla", "Gorila", "Pan"])
    for query in (view.resolve, view.find, view.lineage):
        with pytest.raises(treerank.Error, match="2 nodes") as raised:
            query(["Gorilla", "twin"])
        assert (raised.value.item, raised.value.name) == (1, "twin")
    for query in (view.induced, view.common_ancestor):
        with pytest.raises(treerank.Error, match="at least one"):
            query([])
    assert (view.distance(2, 4), math.isnan(view.length([2])[0])) == (3, True)


def test_what_is_left_out_or_refused() -> None:
    with pytest.warns(treerank.ReadWarning, match="comments: 2"):
        NamedView.encode(Tree("[&R](a[x],b);"))
    with pytest.raises(treerank.Error):
        NamedView(View.encode(APES))
    with pytest.raises(TypeError, match="NamedView"):
        View(View.encode(APES)).depth("Pan")
    with pytest.raises(treerank.LimitError):
        NamedView(NamedView.encode(APES), Limits(nodes=3)).subtree(0)


def test_a_large_tree_is_copied_out() -> None:
    tree = Tree("(" * 35_000 + "a" + ",)" * 35_000 + ";")
    assert NamedView(NamedView.encode(tree)).to_tree() == tree


def test_a_buffer_that_changes_under_the_view() -> None:
    good, rng = NamedView.encode(measured(200)), random.Random(1)
    data = bytearray(good)
    with NamedView(data) as view:
        for _ in range(300):
            data[:] = good
            data[rng.randrange(len(data))] ^= 1 << rng.randrange(8)
            for query in (view.lineage, view.length, view.induced, view.common_ancestor):
                with suppress(treerank.Error, IndexError):
                    query([rng.randrange(200), "n7"])
            with pytest.raises(treerank.Error):
                view.verify()
    data.clear()

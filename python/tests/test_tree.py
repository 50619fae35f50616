import copy
import math
import pickle
from collections.abc import Callable
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform
from sklearn.datasets import load_iris
from sklearn.ensemble import RandomForestClassifier

import treerank
from treerank import Tree

FLOWERS, SPECIES = load_iris(return_X_y=True)


def test_the_columns() -> None:
    tree = Tree("((a:1,'b c':2e-1{7})90[note],d_e:0);")
    assert (len(tree), tree.parents.tolist()) == (5, [-1, 0, 1, 1, 0])
    assert tree.names == ["", "90", "a", "b c", "d_e"]
    np.testing.assert_array_equal(tree.lengths, [math.nan, math.nan, 1, 0.2, 0])
    with pytest.raises(ValueError, match="read-only"):
        tree.parents[1] = 3
    with pytest.warns(treerank.ReadWarning, match="no number"):
        assert math.isnan(Tree("(a:1,b:x);").lengths[2])


def test_equality() -> None:
    same = ["(a:1,b:0);", "(a:1.0[x],'b':-0);", "( a : 10e-1, b:0 );"]
    others = ["(a:1,b);", "(b:0,a:1);", "(a:1,b:0)c;", "((a:1)b:0);", "(a1,b:0);"]
    assert len({Tree(text) for text in same}) == 1
    assert len({Tree(text) for text in same + others}) == 1 + len(others)
    assert Tree("(a,b);") != "(a,b);"


def test_a_deep_tree_pickles() -> None:
    tree = Tree.from_parents(np.arange(100_000) - 1)
    assert pickle.loads(pickle.dumps(tree)) == copy.deepcopy(tree) == tree
    assert "the first 1,000 of 100,000 nodes" in tree._repr_svg_()


@pytest.mark.parametrize("name", ["", "a", "#NEXUS", "it's (so); [x]", "1 2", "\ufeff", "\u6728"])
def test_any_name_pickles(name: str) -> None:
    for tree in (Tree.from_parents([-1], [name]), Tree.from_parents([-1, 0], [name, name])):
        assert set(pickle.loads(pickle.dumps(tree)).names) == {name}


@pytest.mark.parametrize("lengths", [None, [0, 0, 0], [0, 1, 2], [0, -1, math.inf]])
def test_a_name_stays_text_in_the_picture(lengths: list[float] | None) -> None:
    tree = Tree.from_parents([-1, 0, 0], ["a&b", "<script>", "\x1b[31m"], lengths)
    picture = ElementTree.fromstring(tree._repr_svg_())
    texts = [part.text for part in picture.iter() if part.tag.endswith("}text")]
    assert texts[:3] == ["a&b", "<script>", "\\u{1b}[31m"]
    assert "nan" not in tree._repr_svg_().lower().replace("dominant", "")


def test_parents_in_any_order_come_back() -> None:
    parents = [2, 2, -1, 0]
    tree = Tree.from_parents(parents, lengths=[0.5, None, None, 1e-9])
    assert str(tree) == "((3:1e-09)0:0.5,1)2;"
    assert Tree(str(tree)).to_parents().tolist() == parents
    assert tree.numbers.tolist() == [2, 0, 3, 1]
    assert str(Tree.from_parents([1, None], "ab")) == "(a)b;"


def test_edges() -> None:
    edges = [("bike", "wheel", 2.0), ("wheel", "spoke", 0.5), ("bike", "seat", 1.0)]
    assert Tree.from_edges(edges).to_edges(lengths=True) == edges
    assert Tree.from_edges(np.array([[30, 7], [30, 5]])).to_edges() == [(30, 7), (30, 5)]
    assert str(Tree.from_edges([("b", "c"), (None, "a"), ("a", "b")])) == "((c)b)a;"
    assert Tree("((a,a),b);").to_edges() == [(0, 1), (1, 2), (1, 3), (0, "b")]


@pytest.mark.parametrize("method", ["single", "average", "ward", "centroid"])
def test_a_linkage_comes_back_bit_for_bit(method: str) -> None:
    matrix = hierarchy.linkage(FLOWERS, method)
    tree = Tree(str(Tree.from_linkage(matrix)))
    np.testing.assert_array_equal(tree.to_linkage(), matrix)
    leaves = tree.numbers[tree.numbers < len(FLOWERS)]
    np.testing.assert_array_equal(leaves, hierarchy.leaves_list(matrix))

    names = [f"flower {k}" for k in range(len(FLOWERS))]
    np.testing.assert_array_equal(Tree.from_linkage(matrix, names).to_linkage(names), matrix)


def test_scipy_takes_the_linkage_of_a_time_tree() -> None:
    matrix = Tree("((a:2,b:2):1,((c:0,d:0):0,e:0):3);").to_linkage()
    assert hierarchy.is_valid_linkage(matrix)
    assert hierarchy.is_monotonic(matrix)
    assert squareform(hierarchy.cophenet(matrix))[0].tolist() == [0, 2, 3, 3, 3]


@pytest.mark.parametrize("max_leaf_nodes", [None, 8])
def test_a_forest_of_scikit_learn(max_leaf_nodes: int | None) -> None:
    forest = RandomForestClassifier(5, max_leaf_nodes=max_leaf_nodes, random_state=1)
    for fitted in (member.tree_ for member in forest.fit(FLOWERS, SPECIES)):
        arrays = fitted.children_left, fitted.children_right
        tree = Tree.from_children(*arrays)
        np.testing.assert_array_equal(tree.to_children(), arrays)
        view = treerank.View(treerank.View.encode(tree))
        depths = [view.depth(node) + 1 for node in range(len(tree))]
        assert depths == fitted.compute_node_depths()[tree.numbers].tolist()


def test_left_stays_left() -> None:
    assert str(Tree.from_children([2, -1, -1], [1, -1, -1])) == "(2,1)0;"


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Tree("(a,\ud800);"), "surrogate"),
        (lambda: Tree("(a);(b);"), "line 1"),
        (lambda: Tree.from_parents([]), "no root"),
        (lambda: Tree.from_parents([-1, -1]), "node 1 .* root, and so is node 0"),
        (lambda: Tree.from_parents([-1, 2, 1]), "cycle"),
        (lambda: Tree.from_parents([-1, 0.5]), r"parents\[1\] is 0.5"),
        (lambda: Tree.from_parents([-1, 2**70]), "none of the 2 nodes"),
        (lambda: Tree.from_parents([[-1]]), "dimension"),
        (lambda: Tree.from_parents([-1, 0], ["a"]), "expected 2 names"),
        (lambda: Tree.from_parents([-1], ["a\nb"]), "line"),
        (lambda: Tree.from_edges([("a", "b"), ("c", "b")]), "'b' is a child twice"),
        (lambda: Tree.from_edges([("a", "b"), ("c", "d")]), '"c".* root'),
        (lambda: Tree.from_edges(["ab"]), "an edge is"),
        (lambda: Tree.from_children([1, -1], [-1, -1]), "node 0 has 1 child"),
        (lambda: Tree.from_children([1, -1], [1, -1]), "child twice"),
        (lambda: Tree.from_linkage([[0, 2, 1, 2]]), "before it is formed"),
        (lambda: Tree.from_linkage([[0, 1, math.nan, 2]]), "finite"),
        (lambda: Tree("(a,b,c);").to_children(), "node 0 has the degree 3"),
        (lambda: Tree("(a:1,b);").to_linkage(), "node 2 has no length"),
        (lambda: Tree("(a:1,b:1);").to_linkage(["a", "c"]), "those of the leaves"),
    ],
)
def test_bad_input(attempt: Callable[[], object], message: str) -> None:
    with pytest.raises(treerank.Error, match=message):
        attempt()


def test_the_picture_is_that_of_the_command_line(cli: Callable[..., bytes]) -> None:
    tree = Tree("((ash:1,elm:2)90:1,oak:4);")
    assert tree.draw() == "●\n├─ 90\n│  ├─ ash\n│  └─ elm\n└─ oak\n"
    for lengths, flags in [(True, []), (False, ["--no-lengths"])]:
        theirs = cli("draw", "--svg", *flags, stdin=str(tree).encode()).decode()
        assert tree.draw(svg=True, lengths=lengths) == theirs


class NAType:
    """As pandas names its own."""


@pytest.mark.parametrize("empty", [None, math.nan, np.float32("nan"), NAType()])
def test_an_empty_cell_is_no_node_and_no_name(empty: object) -> None:
    assert str(Tree.from_edges([(empty, "r", empty), ("r", "a", 1)])) == "(a:1.0)r;"
    assert str(Tree.from_parents([-1, 0], [empty, "a"])) == "(a);"
    with pytest.raises(treerank.Error, match="an edge is"):
        Tree.from_edges([("r", empty)])

import mmap
import random
from contextlib import suppress
from pathlib import Path

import dendropy
import numpy as np
import pytest

import treerank
from treerank import Tree, View

NEWICK = treerank.family("rooted").random(700, "newick", seed=1)
FILES = Tree("((hosts,passwd)etc,tmp)/;")


def test_every_query_agrees_with_dendropy() -> None:
    nodes = list(dendropy.Tree.get(data=NEWICK, schema="newick").preorder_node_iter())
    number = {None: None} | {node: at for at, node in enumerate(nodes)}
    view, rng = View(View.encode(Tree(NEWICK), labels=False)), random.Random(1)
    assert (len(view), view.has_labels, view.label(0)) == (700, False, None)
    for at, node in enumerate(nodes):
        line = [number[above] for above in node.ancestor_iter(inclusive=True)]
        assert [view.ancestor(at, k) for k in range(len(line) + 1)] == [*line, None]
        assert (view.parent(at), view.depth(at)) == (number[node.parent_node], node.level())
        assert view.subtree_size(at) == len(list(node.preorder_iter()))

        children = [number[child] for child in node.child_nodes()]
        assert (view.children(at), view.degree(at)) == (children, len(children))
        assert [view.child(at, k) for k in range(len(children) + 1)] == [*children, None]
        assert view.first_child(at) == [*children, None][0]
        assert view.last_child(at) == [None, *children][-1]
        assert list(map(view.next_sibling, children)) == [*children, None][1:]
        assert list(map(view.previous_sibling, children)) == [None, *children][:-1]

        other = rng.randrange(len(nodes))
        above_other = {number[above] for above in nodes[other].ancestor_iter(inclusive=True)}
        assert view.lca(at, other) == max(above_other.intersection(line))
        assert view.is_ancestor(at, other) == (at in above_other)


def test_labels() -> None:
    view = View(View.encode(FILES))
    assert (view.find(["etc", b"passwd"]), view.find(["hosts"], 1)) == (3, 2)
    assert (view.find(["var"]), view.label(4), view.to_tree()) == (None, b"tmp", FILES)
    with pytest.raises(TypeError, match="list"):
        view.find("etc")
    with pytest.raises(treerank.Error, match="expected 5"):
        View.encode(FILES, ["a"])
    with pytest.raises(treerank.Error, match="not UTF-8"):
        View(View.encode(FILES, [b"\xff"] * 5)).to_tree()


def test_any_buffer() -> None:
    data = View.encode(FILES)
    strided = np.repeat(np.frombuffer(data, np.uint8), 2)[::2]
    for buffer in (bytearray(data), memoryview(b"x" + data)[1:], strided):
        assert View(buffer).to_tree() == FILES


@pytest.mark.parametrize("node", [5, -1, 2**70])
def test_no_such_node(node: int) -> None:
    with pytest.raises(IndexError):
        View(View.encode(FILES)).parent(node)


def test_a_map_is_read_in_place_and_held_open(tmp_path: Path) -> None:
    path = tmp_path / "a.trv"
    path.write_bytes(View.encode(FILES))
    with path.open("r+b") as file, mmap.mmap(file.fileno(), 0) as data:
        with View(data) as view:
            view.verify()
            data[data.find(b"tmp")] = ord("z")
            assert view.label(4) == b"zmp"
            with pytest.raises(treerank.DamagedError):
                view.verify()
            with pytest.raises(BufferError):
                data.close()
        with pytest.raises(treerank.Error, match="released"):
            view.parent(1)


def test_a_buffer_that_changes_under_the_view() -> None:
    good, rng = View.encode(Tree(NEWICK), map(str, range(700))), random.Random(1)
    data = bytearray(good)
    view = View(data)
    with pytest.raises(BufferError):
        data.clear()
    for _ in range(1000):
        data[:] = good
        for _ in range(5):
            data[rng.randrange(len(data))] = rng.randrange(256)
        for query in (view.parent, view.children, view.label, view.last_child, view.subtree_size):
            with suppress(treerank.Error, IndexError):
                query(rng.randrange(700))

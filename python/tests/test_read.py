import bz2
import gzip
import io
import lzma
import os
import pickle
import sys
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import dendropy
import numpy as np
import pytest

import treerank
from treerank import Tree

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

COMPRESSORS = [gzip.compress, lzma.compress, bz2.compress, zstd.compress]


def read(data: bytes, *form: str, **options: object) -> list[str]:
    return [str(tree) for tree in treerank.read(io.BytesIO(data), *form, **options)]


@pytest.mark.parametrize("schema", ["newick", "nexus"])
def test_the_arrays_are_those_of_dendropy(posterior: bytes, schema: str) -> None:
    trees = dendropy.TreeList.get(
        data=posterior.decode(), schema="newick", preserve_underscores=True
    )
    options = {"translate_tree_taxa": True} if schema == "nexus" else {}
    text = trees.as_string(schema, **options)
    for ours, theirs in zip(treerank.read(io.StringIO(text)), trees, strict=True):
        nodes = list(theirs.preorder_node_iter())
        assert ours.parents.tolist() == [-1] + [nodes.index(n.parent_node) for n in nodes[1:]]
        assert ours.names == [n.taxon.label if n.taxon else n.label or "" for n in nodes]
        lengths = np.array([n.edge.length for n in nodes], dtype=float)
        np.testing.assert_array_equal(ours.lengths, lengths)


@pytest.mark.parametrize("compress", [*COMPRESSORS, treerank.compress])
def test_compressed_members(compress: Callable[[bytes], bytes], posterior: bytes) -> None:
    stored = compress(posterior * 5)
    assert read(stored + compress(b"(a,b);")) == [*read(posterior) * 5, "(a,b);"]
    for damaged in (stored[:-3], stored + b"(more,trees,follow,here);"):
        with pytest.raises(treerank.DamagedError):
            read(damaged)


@pytest.mark.parametrize("compress", COMPRESSORS)
def test_padding_and_an_archive_inside(compress: Callable[[bytes], bytes]) -> None:
    assert read((compress(treerank.compress(b"(a,b);")) + bytes(8)) * 2) == ["(a,b);"] * 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
def test_encodings(encoding: str) -> None:
    assert read("(bj\u00f6rk,b);\r\n".encode(encoding)) == ["(bj\u00f6rk,b);"]


def test_the_other_forms() -> None:
    assert read(b"x,a,b\n1,u,\n2,v,u\n", "edges", columns=(1, "b")) == ["(v)u;"]
    assert read(b"0 1 1\n", "parents", first_id=1) == ["(2,3)1;"]
    assert read(b"(S (NP wren))", "brackets") == ["((wren)NP)S;"]
    with pytest.warns(treerank.ReadWarning, match="passed over"):
        assert read(b"a\tb\n(u,v);\t(x,y);\n", column=1) == ["(x,y);"]
    with pytest.raises(treerank.Error, match="only for form='edges'"):
        read(b"(a,b);", columns=(0, 1))
    for form in ("rank", "no such"):
        with pytest.raises(treerank.Error):
            read(b"3 2", form)


def test_a_pipe_gives_trees_before_it_ends() -> None:
    reading, writing = os.pipe()
    with open(reading, "rb") as source, open(writing, "wb", buffering=0) as sink:
        sink.write(b"(ash,elm);\n" * 1000)
        assert next(treerank.read(source)) == Tree("(ash,elm);")


def test_errors_have_a_place() -> None:
    text = b"(a,b);\n(a,b));\n(c,d);\n"
    with pytest.raises(ValueError, match="line 2, column 6") as raised:
        read(text)
    error = pickle.loads(pickle.dumps(raised.value))
    assert (type(error), error.line, error.column) == (treerank.Error, 2, 6)
    with pytest.warns(treerank.ReadWarning, match="skipped"):
        assert read(text, skip_bad=True) == ["(a,b);", "(c,d);"]


def test_other_failures(tmp_path: Path) -> None:
    with pytest.raises(FileNotFoundError):
        list(treerank.read(tmp_path / "missing"))
    with pytest.raises(treerank.Error, match="no tree"):
        read(b"")
    with pytest.raises(treerank.LimitError):
        read(b"(a,b);", limits=treerank.Limits(nodes=2))


@pytest.mark.parametrize("rooted", [False, True])
def test_topologies_are_those_of_dendropy(rooted: bool) -> None:
    text = "\n".join(treerank.family("phylogeny").random(5, seed=seed) for seed in range(200))
    taxa, rooting = dendropy.TaxonNamespace(), "force-rooted" if rooted else "force-unrooted"

    def splits(newick: str) -> frozenset[int]:
        tree = dendropy.Tree.get(
            data=newick, schema="newick", taxon_namespace=taxa, rooting=rooting
        )
        return frozenset(part.split_bitmask for part in tree.encode_bipartitions())

    counts = treerank.topologies(io.StringIO(text), burnin=0.29, every=2, rooted=rooted)
    expected = Counter(map(splits, text.splitlines()[58::2]))
    assert [(splits(newick), count) for count, newick in counts] == expected.most_common()


def test_the_burn_in_is_of_each_source(tmp_path: Path) -> None:
    path = tmp_path / "a.trk"
    path.write_bytes(treerank.compress(b"((a,b),c);" + b"((a,c),b);" * 3))
    for burnin in (1, 0.25):
        assert treerank.topologies(path, path, burnin=burnin) == [(6, "((a,c),b);")]
    with pytest.warns(treerank.ReadWarning, match="burn-in"):
        assert treerank.topologies(path, burnin=4) == []
    for burnin in (-1, 1.0, float("nan")):
        with pytest.raises(treerank.Error, match="burnin"):
            treerank.topologies(path, burnin=burnin)

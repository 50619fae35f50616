import bz2
import codecs
import gzip
import io
import json
import lzma
import os
import pickle
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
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


@pytest.mark.parametrize(("burnin", "kept"), [(Fraction(1, 3), 200), (np.float32(0.29), 213)])
def test_a_share_is_exact(burnin: float, kept: int) -> None:
    assert treerank.topologies(io.StringIO("(a,b);" * 300), burnin=burnin) == [(kept, "(a,b);")]


def test_weights() -> None:
    text = "[&W 1/4]((a,b),c);[&W 0.25]((b,a),c);(a,(b,c));"
    one, other = "((a,b),c);", "(a,(b,c));"
    assert treerank.topologies(io.StringIO(text), weights=True) == [(1, other), (0.5, one)]
    with pytest.warns(treerank.ReadWarning, match="weights=True"):
        assert treerank.topologies(io.StringIO(text)) == [(2, one), (1, other)]


@pytest.mark.parametrize("text", ["((a)b,c);", "(a{Foreground},b);"])
def test_topologies_warns_about_what_it_may_mistake(text: str) -> None:
    with pytest.warns(treerank.ReadWarning):
        treerank.topologies(io.StringIO(text))


def test_what_a_file_object_decodes_is_read() -> None:
    text = "(ясень,дуб);"

    class Reversed(io.BytesIO):
        def read(self, size: int = -1) -> bytes:
            return super().read(size)[::-1]

    with tempfile.SpooledTemporaryFile(mode="w+", encoding="cp1251") as spooled:
        spooled.write(text)
        spooled.seek(0)
        for file in (
            spooled,
            codecs.getreader("cp1251")(io.BytesIO(text.encode("cp1251"))),
            codecs.EncodedFile(io.BytesIO(text.encode("cp1251")), "utf-8", "cp1251"),
            Reversed(text.encode()[::-1]),
        ):
            assert list(treerank.read(file)) == [Tree(text)]


def test_what_a_compressed_file_raises_comes_back() -> None:
    class Failing(io.BytesIO):
        def read(self, size: int = -1) -> bytes:
            return super().read(size) or {}["own"]

    with pytest.raises(KeyError, match="own"):
        list(treerank.read(Failing(gzip.compress(b"(a,b);")[:-9])))


DOCUMENTS = [{"a": [1, "é]\n"]}, [], 2.5, {"b": None}]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(("between", "indent"), [("\n", None), ("\r\n", 2), ("", 0), ("\n\x1e", 1)])
def test_any_stream_of_json(between: str, indent: int | None, encoding: str) -> None:
    texts = [json.dumps(document, indent=indent, ensure_ascii=False) for document in DOCUMENTS]
    data = between.join(texts).encode(encoding)
    for stored in (data, lzma.compress(data)):
        assert list(treerank.read_json(io.BytesIO(stored))) == texts


def test_an_array_of_json_is_split() -> None:
    for split, expected in [(False, [DOCUMENTS]), (True, DOCUMENTS)]:
        texts = treerank.read_json(io.StringIO(json.dumps(DOCUMENTS)), split=split)
        assert list(map(json.loads, texts)) == expected


def test_bad_json() -> None:
    text = '{"a": 1}\n' + '{"a": NaN}\n' * 25 + '{"a": 2}\n'
    with pytest.raises(treerank.Error, match="line 2, column 7"):
        list(treerank.read_json(io.StringIO(text)))
    with pytest.warns(treerank.ReadWarning) as caught:
        texts = list(treerank.read_json(io.StringIO(text), skip_bad=True))
    assert texts == ['{"a": 1}', '{"a": 2}']
    assert (len(caught), str(caught[-1].message)) == (21, "more bad documents were skipped: 5")
    tiny = treerank.Limits(block_bytes=5)
    with pytest.raises(treerank.LimitError):
        list(treerank.read_json(io.StringIO("[" + "1," * 99), skip_bad=True, limits=tiny))

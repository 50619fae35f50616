import io
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import dendropy
import pytest
from Bio import Phylo
from dendropy.calculate.treecompare import euclidean_distance

import treerank


@pytest.mark.parametrize("fast", [False, True])
def test_the_bytes_are_those_of_the_command_line(
    posterior: bytes, cli: Callable[..., bytes], fast: bool
) -> None:
    stored = treerank.compress(bytearray(posterior), fast=fast)
    assert stored == cli("encode", "-qc", *["--fast"] * fast, stdin=posterior)
    assert treerank.decompress(memoryview(stored)) == posterior


def test_the_four_modes(tmp_path: Path) -> None:
    path = tmp_path / "a.trk"
    with treerank.open(path, "xt") as text:
        text.write("(bj\u00f6rk,b);\n")
    with pytest.raises(FileExistsError):
        treerank.open(path, "x")
    with treerank.open(str(path), "ab") as file:
        file.write(b"(c,d);\r\n")
    treerank.open(path, "a").close()
    with treerank.open(bytes(path), "rt") as text:
        assert list(text) == ["(bj\u00f6rk,b);\n", "(c,d);\n"]
    with treerank.open(path, "w") as file:
        file.write(b"(e,f);")
    with treerank.open(path) as file:
        assert file.read() == b"(e,f);"


@pytest.mark.parametrize(
    "arguments",
    [
        {"mode": "w+"},
        {"mode": "wbt"},
        {"mode": "wb", "encoding": "utf-8"},
        {"mode": "wt", "encoding": "no such"},
        {"mode": "w", "threads": -1},
    ],
)
def test_a_bad_argument_leaves_the_file_alone(tmp_path: Path, arguments: dict) -> None:
    path = tmp_path / "a.trk"
    path.write_bytes(b"precious")
    with pytest.raises((treerank.Error, LookupError)):
        treerank.open(path, **arguments)
    assert path.read_bytes() == b"precious"


def test_a_file_object_stays_open_and_may_take_a_few_bytes_at_a_time() -> None:
    class Narrow(io.BytesIO):
        def write(self, data: bytes) -> int:
            return super().write(data[:3])

    stored = Narrow()
    with treerank.open(stored, "wb") as file:
        file.write(b"(a,b);")
    assert treerank.decompress(stored.getvalue()) == b"(a,b);"


def test_seeking(posterior: bytes) -> None:
    stored = io.BytesIO(b"before" + treerank.compress(posterior * 4))
    stored.seek(6)
    with treerank.open(stored) as file:
        assert file.seek(-5, io.SEEK_END) == 4 * len(posterior) - 5
        assert file.read() == posterior[-5:]
        file.seek(10)
        assert (file.read(7), file.tell()) == (posterior[10:17], 17)


@pytest.mark.parametrize("schema", ["newick", "nexus"])
def test_dendropy(tmp_path: Path, posterior: bytes, schema: str) -> None:
    trees = dendropy.TreeList.get(data=posterior.decode(), schema="newick")
    with treerank.open(tmp_path / "a.trk", "wt") as file:
        trees.write(file=file, schema=schema)
    with treerank.open(tmp_path / "a.trk", "rt") as file:
        back = dendropy.TreeList.get(
            file=file, schema=schema, taxon_namespace=trees.taxon_namespace
        )
    assert [euclidean_distance(*pair) for pair in zip(trees, back, strict=True)] == [0] * 20


@pytest.mark.parametrize("schema", ["newick", "nexus"])
def test_biopython(tmp_path: Path, posterior: bytes, schema: str) -> None:
    trees, plain = list(Phylo.parse(io.StringIO(posterior.decode()), "newick")), io.StringIO()
    Phylo.write(trees, plain, schema)
    with treerank.open(tmp_path / "a.trk", "wt") as file:
        Phylo.write(trees, file, schema)
    assert treerank.decompress((tmp_path / "a.trk").read_bytes()).decode() == plain.getvalue()
    with treerank.open(tmp_path / "a.trk", "rt") as file:
        assert len(list(Phylo.parse(file, schema))) == len(trees)


@pytest.mark.skipif(sys.version_info >= (3, 13), reason="ete3 imports cgi, which is gone")
@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::SyntaxWarning")
def test_ete(tmp_path: Path) -> None:
    import ete3

    with treerank.open(tmp_path / "a.trk", "wt") as file:
        print(ete3.Tree("((a:1,b:2):1,c:3);").write(), file=file)
    with treerank.open(tmp_path / "a.trk", "rt") as file:
        assert [ete3.Tree(line).get_distance("a", "c") for line in file] == [5]


def test_trees_by_index(posterior: bytes) -> None:
    trees = list(treerank.read(io.BytesIO(posterior))) * 2
    with treerank.Archive(io.BytesIO(treerank.compress(posterior) * 2)) as archive:
        assert list(archive) == trees
        assert (archive[-1], archive[30:3:-7]) == (trees[-1], trees[30:3:-7])
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(archive.__getitem__, range(40))) == trees
        for index in (40, -41, 2**70):
            with pytest.raises(IndexError):
                archive[index]
    with pytest.raises(treerank.Error, match="closed"):
        archive[0]


def test_every_cut_and_changed_byte_is_an_error() -> None:
    stored = treerank.compress(b"(a:1,b:2);\n")
    for at in range(1, len(stored)):
        for damaged in (stored[:at], stored[:at] + bytes([stored[at] ^ 1]) + stored[at + 1 :]):
            with pytest.raises(treerank.Error):
                treerank.decompress(damaged)
    with pytest.raises(treerank.DamagedError):
        treerank.decompress(stored[:-1])


def test_a_malformed_tree_is_kept_unless_strict() -> None:
    text = b"(a,b);\n(a,(b);\n(c,d);\n"
    with pytest.warns(treerank.ReadWarning, match="line 2") as caught:
        assert treerank.decompress(treerank.compress(text)) == text
    assert caught[0].filename == __file__
    with pytest.raises(treerank.Error) as raised:
        treerank.compress(text, strict=True)
    assert raised.value.line == 2


def test_text_with_no_tree() -> None:
    assert treerank.decompress(treerank.compress(b"")) == b""
    with pytest.raises(treerank.Error, match="no tree"):
        treerank.compress(b"only words")


def test_what_a_file_object_raises_comes_back_as_itself() -> None:
    fault = OSError(28, "full")

    class Broken(io.BytesIO):
        def read(self, _: object = None) -> bytes:
            raise fault

        write = read1 = read

    for attempt in (treerank.open(Broken()).read, lambda: treerank.Archive(Broken())):
        with pytest.raises(OSError, match="full") as raised:
            attempt()
        assert raised.value is fault
    with pytest.raises(OSError, match="full"), treerank.open(Broken(), "w") as file:
        file.write(b"(a,b);")


def test_a_file_left_open_is_finished_at_exit(tmp_path: Path, python: Callable[[str], str]) -> None:
    python("import treerank; file = treerank.open('a.trk', 'wt'); file.write('(a,b);')")
    assert treerank.decompress((tmp_path / "a.trk").read_bytes()) == b"(a,b);"


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig"])
def test_a_text_begins_with_its_mark(encoding: str) -> None:
    stored = io.BytesIO()
    with treerank.open(stored, "wt", encoding=encoding) as file:
        file.write("(a,")
        file.write("b);")
        with pytest.raises(io.UnsupportedOperation):
            file.seek(0)
    assert treerank.decompress(stored.getvalue()) == "(a,b);".encode(encoding)


def test_other_stored_files_are_no_archives() -> None:
    tree = treerank.Tree("(a,b);")
    dictionary = treerank.Dictionary.train([tree] * 3).to_bytes()
    for stored in (dictionary, treerank.View.encode(tree), treerank.NamedView.encode(tree)):
        with pytest.raises(treerank.Error):
            treerank.Archive(io.BytesIO(stored))

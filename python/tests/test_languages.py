"""Rows, pages and views pass between Python, the program, the C library and SQLite."""

import ctypes
import json
import os
import subprocess
from collections.abc import Callable
from ctypes import byref, c_bool, c_size_t, c_uint32, c_void_p
from pathlib import Path

import pytest

from treerank import Dictionary, NamedView, Tree, View

DOCUMENTS = [{"id": n, "user": {"name": f"Zoë {n % 5}"}, "big": 2**70 + n} for n in range(40)]
LINES = [json.dumps(each, ensure_ascii=False, separators=(",", ":")) for each in DOCUMENTS]
NAMES = [document["user"]["name"] for document in DOCUMENTS]
APES = "(((Homo_sapiens:6.4,Pan:6.4)Hominini:2.2,Gorilla:8.6):7,Pongo:15.6)apes;"

TABLES = """CREATE TABLE treerank_dictionaries(id INTEGER PRIMARY KEY, dictionary BLOB NOT NULL);
CREATE TABLE events(doc);"""

# From treerank.h.
JSON = 0
LABELED, NAMED = 1, 2

Cli = Callable[..., bytes]


@pytest.fixture(scope="module")
def library() -> str:
    assert "TREERANK_LIBRARY" in os.environ, "TREERANK_LIBRARY must name a build of ffi/"
    return os.environ["TREERANK_LIBRARY"]


class C:
    """The C library. `bytes` stand for a pointer and a length."""

    def __init__(self, path: str) -> None:
        self.library = ctypes.CDLL(path)
        self.library.treerank_message.restype = ctypes.c_char_p

    def call(self, name: str, *given: object) -> None:
        parts = [(one, c_size_t(len(one))) if isinstance(one, bytes) else (one,) for one in given]
        status = getattr(self.library, f"treerank_{name}")(*sum(parts, ()))
        assert status == 0, self.library.treerank_message()

    def get(self, kind: type, name: str, *given: object) -> object:
        self.call(name, *given, byref(out := kind()))
        return out

    def handle(self, name: str, *given: object) -> object:
        return self.get(c_void_p, name, *given)

    def data(self, name: str, *given: object) -> bytes:
        self.call(name, *given, byref(out := c_void_p()), byref(size := c_size_t()))
        data = ctypes.string_at(out, size.value)
        self.library.treerank_free(out)
        return data


def hexadecimal(stored: list[bytes]) -> bytes:
    return "".join(f"0x{each.hex()}\n" for each in stored).encode()


def from_lines(text: bytes) -> list[bytes]:
    return [bytes.fromhex(line.removeprefix("0x")) for line in text.decode().split()]


def test_rows_and_pages_pass_to_and_from_the_program(tmp_path: Path, cli: Cli) -> None:
    dictionary, path = Dictionary.train(DOCUMENTS), tmp_path / "a.trd"
    path.write_bytes(dictionary.to_bytes())
    ours = hexadecimal([*dictionary.pack_many(DOCUMENTS), *dictionary.pack_pages(DOCUMENTS, 64)])
    assert cli("unpack", "--to", "json", "--dict", path, stdin=ours).decode().splitlines() == (
        LINES * 2
    )
    for flags in ([], ["--page-bytes", 500]):
        text = "\n".join(LINES).encode()
        theirs = from_lines(cli("pack", "--from", "json", "--dict", path, *flags, stdin=text))
        assert (len(theirs) < len(LINES)) == bool(flags)
        assert dictionary.unpack_many(theirs) == DOCUMENTS


def test_rows_and_pages_pass_to_and_from_c(library: str) -> None:
    c, texts = C(library), [line.encode() for line in LINES]
    trainer = c.handle("trainer_new", None)
    for text in texts:
        c.call("trainer_add", trainer, JSON, text)
    theirs = c.handle("trainer_train", trainer)
    dictionary = Dictionary(c.data("dictionary_bytes", theirs))
    assert dictionary == Dictionary.train(DOCUMENTS)

    rows = dictionary.pack_many(DOCUMENTS)
    assert [c.data("pack", theirs, None, JSON, text) for text in texts] == rows
    assert [c.data("unpack", theirs, None, JSON, row) for row in rows] == texts

    reader = c.handle("reader_open", theirs, None, dictionary.pack_page(DOCUMENTS))
    names = [c.data("reader_get", reader, c_size_t(at), b"/user/name") for at in range(len(texts))]
    assert list(map(json.loads, names)) == NAMES
    writer = c.handle("page_writer_new", theirs, None)
    assert all(c.get(c_bool, "page_writer_add", writer, JSON, text) for text in texts)
    assert dictionary.unpack_page(c.data("page_writer_finish", writer)) == DOCUMENTS


def sqlite(library: str, script: str) -> list[str]:
    command = ["sqlite3", "-bail", "-init", os.devnull, ":memory:"]
    script = f".load '{library}'\n{script}"
    done = subprocess.run(command, input=script.encode(), stdout=subprocess.PIPE, check=True)
    return done.stdout.decode().splitlines()


def insertion(dictionary: Dictionary) -> str:
    stored = dictionary.to_bytes().hex()
    return f"INSERT INTO treerank_dictionaries VALUES ({dictionary.id}, x'{stored}');"


def test_rows_pass_to_and_from_sqlite(library: str) -> None:
    texts = ",".join(f"('{line}')" for line in LINES)
    stored, *rows = sqlite(
        library,
        f"""{TABLES} INSERT INTO events VALUES {texts};
        INSERT INTO treerank_dictionaries
            SELECT treerank_id(d), d FROM (SELECT treerank_train(doc) AS d FROM events);
        SELECT hex(dictionary) FROM treerank_dictionaries;
        SELECT hex(treerank_pack(doc, id)) FROM events, treerank_dictionaries;""",
    )
    assert Dictionary(bytes.fromhex(stored)).unpack_many(map(bytes.fromhex, rows)) == DOCUMENTS

    dictionary = Dictionary.train(DOCUMENTS[::2])
    blobs = ",".join(f"(x'{row.hex()}')" for row in dictionary.pack_many(DOCUMENTS))
    assert sqlite(
        library,
        f"""{TABLES} INSERT INTO events VALUES {blobs};
        {insertion(dictionary)}
        SELECT treerank_unpack(doc) FROM events;
        SELECT treerank_extract(doc, '$.user.name') FROM events;""",
    ) == [*LINES, *NAMES]


def test_views_pass_between_all(library: str, tmp_path: Path, cli: Cli) -> None:
    c, ours, path = C(library), NamedView.encode(Tree(APES)), tmp_path / "apes.trn"
    cli("view", "-q", "-o", path, stdin=APES.encode())
    assert path.read_bytes() == ours == c.data("view_encode", None, NAMED, APES.encode())
    assert cli("query", "-", "distance", "Pan", "Pongo", stdin=ours) == b"31.2\n"
    pan, pongo = (c_uint32(NamedView(ours).resolve(name)) for name in ("Pan", "Pongo"))
    assert c.data("view_distance", c.handle("view_open", None, ours), pan, pongo) == b"31.2"

    labeled = c.data("view_encode", None, LABELED, APES.encode())
    assert labeled == View.encode(Tree(APES))
    assert View(labeled).label(pan.value) == b"Pan"

    # SQLite has no function for views, but has the tree as a row.
    dictionary = Dictionary.train([])
    row = dictionary.pack(NamedView(ours).to_tree())
    assert sqlite(
        library,
        f"""{TABLES} {insertion(dictionary)}
        SELECT treerank_unpack(x'{row.hex()}', 'newick');""",
    ) == [APES]

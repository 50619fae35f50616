"""Reading the trees or the documents of any file that the command line reads."""

from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Literal

from treerank import _native
from treerank._errors import Error, warn
from treerank._files import ChunkFile, Path, Readable, chunks_of, open_binary, peek
from treerank._limits import Limits
from treerank._tree import Tree

Form = Literal["newick", "edges", "parents", "brackets"]
Column = str | int

_MOST_TOLD = 20
"""The most skipped documents that get a warning each."""


@dataclass(frozen=True)
class Reading:
    """The options of `read`."""

    form: str
    skip_bad: bool
    strict: bool
    column: Column | None
    columns: tuple[Column, Column] | None
    first_id: int | None


def _text(file: Readable, limits: Limits | None) -> Readable:
    """The text inside a file, which may be compressed, an archive, or both."""
    start, chunks = peek(chunks_of(_native.Decompressor(ChunkFile(chunks_of(file)))))
    inner = ChunkFile(chunks)
    return _native.Decoder(inner, None, limits) if _native.is_archive(start) else inner


def native_trees(
    source: Path | Readable, reading: Reading, limits: Limits | None, *, is_silent: bool = False
) -> Iterator[_native.Tree]:
    with ExitStack() as owned:
        file = _text(open_binary(source, "r", owned), limits)
        reader, is_empty = _native.Reader(file, reading, limits), True
        while True:
            tree, warnings = reader.next_tree(), reader.take_warnings()
            if not is_silent:
                warn(warnings)
            if tree is None:
                break
            is_empty = False
            yield tree
    if is_empty:
        raise Error(f"the input holds no tree in the form {reading.form}")


def read(
    source: Path | Readable,
    form: Form = "newick",
    *,
    skip_bad: bool = False,
    strict: bool = False,
    column: Column | None = None,
    columns: tuple[Column, Column] | None = None,
    first_id: int | None = None,
    limits: Limits | None = None,
) -> Iterator[Tree]:
    """The trees of a path or a file object, one at a time.

    The file may be an archive, or compressed by gzip, xz, zstd or bzip2. The form "newick" includes
    NEXUS, and tables and logs with trees in them.

    `skip_bad` warns about a bad tree and goes on. For "newick", `strict` refuses any other text,
    and `column` picks one column of a table. For "edges", `columns` are those of the id and the
    parent. A column is a name, or a number from 0. For "parents", `first_id` is the first node's
    number.
    """
    reading = Reading(form, skip_bad, strict, column, columns, first_id)
    return (Tree._of(tree) for tree in native_trees(source, reading, limits))


def read_json(
    source: Path | Readable,
    *,
    split: bool = False,
    skip_bad: bool = False,
    limits: Limits | None = None,
) -> Iterator[str]:
    """The text of each JSON document in a path or a file object, one at a time.

    Documents may stand one a line, take many lines, be joined with nothing between, or follow the
    separators of RFC 7464. The file may be UTF-8 or UTF-16, and compressed as for `read`. `split`
    makes each item of an array at the top a document, however large the array is. `skip_bad` warns
    about a bad document and goes on, unless it is uncertain where the next begins.
    """
    with ExitStack() as owned:
        reader = _native.DocumentReader(
            _text(open_binary(source, "r", owned), limits), split, limits
        )
        skipped = 0
        while True:
            try:
                document = reader.next_document()
            except Error as error:
                if not skip_bad or reader.has_stopped():
                    raise
                if (skipped := skipped + 1) <= _MOST_TOLD:
                    warn([f"{error}; skipped"])
                continue
            if document is None:
                break
            yield document
    if skipped > _MOST_TOLD:
        warn([f"more bad documents were skipped: {skipped - _MOST_TOLD}"])

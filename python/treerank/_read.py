"""Reading the trees of any file that the command line reads."""

import itertools
import operator
import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import Literal

from treerank import _native
from treerank._compressed import decompressed
from treerank._errors import Error, LimitError, warn
from treerank._files import ChunkFile, Path, Readable, chunks_of, is_path, open_binary, peek
from treerank._limits import Limits
from treerank._tree import Tree

Form = Literal["newick", "edges", "parents", "brackets"]
Column = str | int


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
    start, chunks = peek(decompressed(*peek(chunks_of(file))))
    inner = ChunkFile(chunks)
    return _native.Decoder(inner, None, limits) if _native.is_archive(start) else inner


def _trees(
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
    return (Tree._of(tree) for tree in _trees(source, reading, limits))


def _after_share(
    source: Path | Readable, share: Fraction, reading: Reading, limits: Limits | None
) -> Iterator[_native.Tree]:
    """The trees after the first `share` of them, which takes two passes."""
    with ExitStack() as owned:
        file = open_binary(source, "r", owned)
        if not (is_path(source) and os.path.isfile(source)):
            file, chunks = owned.enter_context(tempfile.TemporaryFile()), chunks_of(file)
            file.writelines(chunks)
            file.seek(0)
        count = sum(1 for _ in _trees(file, reading, limits, is_silent=True))
        file.seek(0)
        yield from itertools.islice(_trees(file, reading, limits), int(share * count), None)


def topologies(
    *sources: Path | Readable,
    burnin: float = 0,
    every: int = 1,
    rooted: bool | None = None,
    form: Form = "newick",
    skip_bad: bool = False,
    strict: bool = False,
    column: Column | None = None,
    columns: tuple[Column, Column] | None = None,
    first_id: int | None = None,
    limits: Limits | None = None,
) -> list[tuple[int, str]]:
    """How often each topology comes up, as (count, Newick), the most frequent first.

    `burnin` leaves out the start of each source: so many trees if it is an int, and that share if
    it is a float. After it the first tree is kept, and then each `every`th. Unless `rooted` is
    given, a tree is rooted as its mark [&R] or [&U] says, and with no mark it is unrooted if its
    root has three or more children. The other options are those of `read`.
    """
    is_share = not isinstance(burnin, Integral)
    if not sources:
        raise TypeError("topologies() needs at least one path or file object")
    if not 0 <= burnin < (1 if is_share else 2**63):
        raise Error("burnin must be a number of trees, or a share from 0 to below 1")
    if not 1 <= operator.index(every) < 2**63:
        raise Error("every must be a number of trees from 1 on")
    reading = Reading(form, skip_bad, strict, column, columns, first_id)
    counter = _native.Counter(rooted, limits)
    for source in sources:
        if is_share:
            # By its digits, so that 0.29 of 100 trees are 29.
            trees = _after_share(source, Fraction(str(burnin)), reading, limits)
        else:
            trees = itertools.islice(_trees(source, reading, limits), int(burnin), None)
        kept = 0
        for tree in itertools.islice(trees, 0, None, every):
            kept += 1
            try:
                counter.add(tree)
            except Error as error:
                if not skip_bad or isinstance(error, LimitError):
                    raise
                warn([f"{error}; skipped"])
        if not kept:
            warn(["the burn-in leaves no tree of a source"])
    return counter.most_frequent()

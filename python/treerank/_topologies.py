"""Counting the trees of some runs by their topologies."""

import operator
import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from numbers import Integral, Rational
from typing import Literal, overload

from treerank import _native
from treerank._errors import Error, LimitError, warn
from treerank._files import Path, Readable, chunks_of, is_path, open_binary
from treerank._limits import Limits
from treerank._read import Column, Form, Reading, native_trees


def _sample(
    source: Path | Readable, burnin: float, every: int, reading: Reading, limits: Limits | None
) -> Iterator[_native.Tree]:
    """The trees that are kept. A burn-in that is a share takes two passes."""
    with ExitStack() as owned:
        file = open_binary(source, "r", owned)
        if isinstance(burnin, Integral):
            sampler = _native.Sampler.after_trees(int(burnin), every)
        else:
            if not (is_path(source) and os.path.isfile(source)):
                file, chunks = owned.enter_context(tempfile.TemporaryFile()), chunks_of(file)
                file.writelines(chunks)
                file.seek(0)
            count = sum(1 for _ in native_trees(file, reading, limits, is_silent=True))
            file.seek(0)
            if isinstance(burnin, Rational):
                sampler = _native.Sampler.after_trees(int(burnin * count), every)
            else:
                # By its digits, which for a float32 are not those of the float that it equals.
                sampler = _native.Sampler.after_share(float(str(burnin)), count, every)
        yield from (tree for tree in native_trees(file, reading, limits) if sampler.keeps_next())
    if not sampler.has_kept():
        warn(["the burn-in leaves no tree of a source"])


@overload
def topologies(
    *sources: Path | Readable,
    burnin: float = 0,
    every: int = 1,
    rooted: bool | None = None,
    weights: Literal[False] = False,
    form: Form = "newick",
    skip_bad: bool = False,
    strict: bool = False,
    column: Column | None = None,
    columns: tuple[Column, Column] | None = None,
    first_id: int | None = None,
    limits: Limits | None = None,
) -> list[tuple[int, str]]: ...
@overload
def topologies(
    *sources: Path | Readable,
    burnin: float = 0,
    every: int = 1,
    rooted: bool | None = None,
    weights: Literal[True],
    form: Form = "newick",
    skip_bad: bool = False,
    strict: bool = False,
    column: Column | None = None,
    columns: tuple[Column, Column] | None = None,
    first_id: int | None = None,
    limits: Limits | None = None,
) -> list[tuple[float, str]]: ...
def topologies(
    *sources: Path | Readable,
    burnin: float = 0,
    every: int = 1,
    rooted: bool | None = None,
    weights: bool = False,
    form: Form = "newick",
    skip_bad: bool = False,
    strict: bool = False,
    column: Column | None = None,
    columns: tuple[Column, Column] | None = None,
    first_id: int | None = None,
    limits: Limits | None = None,
) -> list[tuple[int, str]] | list[tuple[float, str]]:
    """How often each topology comes up, as (count, Newick), the most frequent first.

    `burnin` leaves out the start of each source: so many trees if it is an int, and that share if
    it is a float. After it the first tree is kept, and then each `every`th. Unless `rooted` is
    given, a tree is rooted as its mark [&R] or [&U] says, and with no mark it is unrooted if its
    root has three or more children. With `weights` a count is the sum of marks such as [&W 0.25],
    and a tree with none weighs 1. The other options are those of `read`.
    """
    if not sources:
        raise TypeError("topologies() needs at least one path or file object")
    if not 0 <= burnin < (2**63 if isinstance(burnin, Integral) else 1):
        raise Error("burnin must be a number of trees, or a share from 0 to below 1")
    if not 1 <= operator.index(every) < 2**63:
        raise Error("every must be a number of trees from 1 on")
    reading = Reading(form, skip_bad, strict, column, columns, first_id)
    counter = _native.Counter(rooted, weights, limits)
    for source in sources:
        for tree in _sample(source, burnin, every, reading, limits):
            try:
                warnings = counter.add(tree)
            except Error as error:
                if not skip_bad or isinstance(error, LimitError):
                    raise
                warnings = [f"{error}; skipped"]
            warn(warnings)
    return counter.heaviest() if weights else counter.most_frequent()

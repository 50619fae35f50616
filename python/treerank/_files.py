"""What callers may give as a file, or as bytes."""

import io
import itertools
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeGuard, TypeVar

from treerank._errors import Error

if TYPE_CHECKING:
    from typing_extensions import Buffer

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]

_Item = TypeVar("_Item")

CHUNK_BYTES = 1 << 16

MAGIC_BYTES = 10
"""So many bytes tell an archive from text."""


class Readable(Protocol):
    def read(self, size: int, /) -> bytes | str: ...


class Writable(Protocol):
    def write(self, data: bytes, /) -> object: ...


def is_path(file: object) -> TypeGuard[Path]:
    return isinstance(file, str | bytes | os.PathLike)


def open_binary(file: object, mode: str, owned: ExitStack) -> Any:
    """Open a path, which `owned` will close, or check that a file object suits the mode."""
    if is_path(file):
        return owned.enter_context(open(file, mode + "b"))
    if not hasattr(file, "read" if mode == "r" else "write"):
        raise TypeError(f"expected a path or a file object, not {type(file).__name__}")
    return file


def as_bytes(data: "Buffer") -> bytes:
    """The buffer's bytes, where no other thread can change them. `bytes` are not copied."""
    return data if type(data) is bytes else memoryview(data).tobytes()


def is_lone(items: object) -> bool:
    """Whether it is one document, text or row, which would give its keys, letters or bytes."""
    return isinstance(items, Mapping | str | bytes | bytearray | memoryview)


def several(items: Iterable[_Item]) -> Iterable[_Item]:
    """The inputs of a bulk call, unless one was given alone."""
    if is_lone(items):
        raise TypeError(f"expected a list or an iterator, not one {type(items).__name__}")
    return items


class ChunkFile:
    """A file object over chunks, none of which is empty."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._held = chunks, b""

    def read(self, size: int, /) -> bytes:
        held = self._held or next(self._chunks, b"")
        self._held = held[size:]
        return held[:size]


def _has_own_read1(file: object) -> bool:
    """Whether `read1` gives what `read` does. A wrapper or subclass may decode only in `read`."""
    owner = next((kind for kind in type(file).__mro__ if "read" in vars(kind)), object)
    return isinstance(file, io.BufferedIOBase) and "read1" in vars(owner)


def chunks_of(file: Any) -> Iterator[bytes]:
    # `read1` does not wait for a pipe to fill the whole chunk.
    read = file.read1 if _has_own_read1(file) else file.read
    while (chunk := read(CHUNK_BYTES)) is None or chunk:
        if chunk is None:
            raise BlockingIOError("the file has no bytes ready")
        try:
            yield chunk.encode(errors="surrogateescape") if isinstance(chunk, str) else bytes(chunk)
        except UnicodeEncodeError as error:
            raise Error(str(error)) from error


def peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The first `MAGIC_BYTES` or more, and all the chunks still."""
    start = b""
    while len(start) < MAGIC_BYTES and (chunk := next(chunks, b"")):
        start += chunk
    return start, itertools.chain([start] if start else [], chunks)

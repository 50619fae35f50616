"""What callers may give as a file, or as bytes."""

import itertools
import os
from collections.abc import Iterator
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeGuard

from treerank._errors import Error

if TYPE_CHECKING:
    from typing_extensions import Buffer

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]

CHUNK_BYTES = 1 << 16

MAGIC_BYTES = 10
"""So many bytes tell the formats from each other and from text."""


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


class ChunkFile:
    """A file object over chunks, none of which is empty."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._held = chunks, b""

    def read(self, size: int, /) -> bytes:
        held = self._held or next(self._chunks, b"")
        self._held = held[size:]
        return held[:size]


def chunks_of(file: Any) -> Iterator[bytes]:
    # `read1` does not wait for a pipe to fill the whole chunk.
    read = getattr(file, "read1", file.read)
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

"""Reading gzip, xz, zstd and bzip2 as the command line does.

A file may be several members end to end, and then zeros. `lzma.open` and `bz2.open` stop in silence
at anything else, which would lose trees, so the members are walked here.
"""

import re
import sys
import zlib
from collections.abc import Callable, Iterator
from typing import Protocol

from treerank._errors import DamagedError
from treerank._files import CHUNK_BYTES

MOST_XZ_MEMORY = 260 << 20
"""The most that a header may ask for. `xz -9` takes a quarter of it."""


class Member(Protocol):
    @property
    def eof(self) -> bool: ...
    @property
    def needs_input(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: bytes, max_length: int, /) -> bytes: ...


class _GzipMember:
    """zlib's decompressor, in the manner of the other three."""

    def __init__(self) -> None:
        self._zlib = zlib.decompressobj(16 + zlib.MAX_WBITS)
        self.eof, self.needs_input, self.unused_data = False, True, b""

    def decompress(self, data: bytes, max_length: int, /) -> bytes:
        text = self._zlib.decompress(self._zlib.unconsumed_tail + data, max_length)
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        self.needs_input = len(text) < max_length
        return text


Opener = Callable[[], tuple[Member, type[Exception]]]
"""Gives a new decompressor and what it raises. It imports late, as Python may lack a module."""


def _gzip() -> tuple[Member, type[Exception]]:
    return _GzipMember(), zlib.error


def _xz() -> tuple[Member, type[Exception]]:
    import lzma

    return lzma.LZMADecompressor(lzma.FORMAT_XZ, MOST_XZ_MEMORY), lzma.LZMAError


def _bzip2() -> tuple[Member, type[Exception]]:
    import bz2

    return bz2.BZ2Decompressor(), OSError


def _zstd() -> tuple[Member, type[Exception]]:
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd

    return zstd.ZstdDecompressor(), zstd.ZstdError


FORMATS: list[tuple[str, bytes, Opener]] = [
    ("gzip", rb"\x1f\x8b", _gzip),
    ("xz", rb"\xfd7zXZ\x00", _xz),
    ("zstd", rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", _zstd),
    ("bzip2", rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", _bzip2),
]


def decompressed(start: bytes, chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The text of a file's chunks, whose first `MAGIC_BYTES` are in `start` too."""
    for name, magic, opener in FORMATS:
        if re.match(magic, start):
            return _members(name, opener, chunks)
    return chunks


def _members(name: str, opener: Opener, chunks: Iterator[bytes]) -> Iterator[bytes]:
    data = b""
    while data := data or next(chunks, b""):
        if not (data := data.lstrip(b"\0")):
            continue
        member, fault = opener()
        while not member.eof:
            if member.needs_input and not (data := data or next(chunks, b"")):
                raise DamagedError(f"cannot read it as {name}: the file is cut short")
            try:
                text, data = member.decompress(data, CHUNK_BYTES), b""
            except fault as error:
                raise DamagedError(f"cannot read it as {name}: {error}") from error
            if text:
                yield text
        data = member.unused_data

"""Packing documents and trees into rows and pages."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from treerank import _native
from treerank._errors import warn
from treerank._files import is_lone, several
from treerank._limits import Limits
from treerank._reports import Contents, Estimate, Share
from treerank._tree import Tree

if TYPE_CHECKING:
    from typing_extensions import Buffer

Hook: TypeAlias = Callable[[Any], Any] | None


def _values(values: Iterable[Any]) -> Iterable[Any]:
    return (value._tree if isinstance(value, Tree) else value for value in values)


def _wanted(json: bool) -> Literal["objects", "json"]:
    return "json" if json else "objects"


class Dictionary:
    """What many documents have in common, so that each can be packed alone into a small row.

    `train` makes one, and the constructor takes its `to_bytes`. It never changes, and serves all
    threads. It holds its samples' common strings in the clear, so guard it as you guard them.

    A value is a `Tree`, or a document of dicts, lists, str, bytes, numbers, None, and numpy's
    numbers and arrays. These options mean the same wherever they are taken:

    - `default` is called, as in `json.dumps`, with an object of any other type that is no key. It
      gives what is packed in its place, or raises TypeError.
    - `json` makes each value JSON text, whose keys keep their order and numbers their spelling.
    - `bare` leaves out the tag of up to 3 bytes by which a row names its dictionary.
    - `best` also tries the model that needs no dictionary, which wins on a value unlike the
      samples. That takes about a microsecond a byte, to pack and to unpack.
    """

    def __init__(self, data: "Buffer", limits: Limits | None = None) -> None:
        self._dictionary, self._limits = _native.Dictionary(data, limits), limits

    @classmethod
    def train(
        cls,
        samples: Iterable[Any],
        *,
        json: bool = False,
        default: Hook = None,
        max_bytes: int | None = None,
        limits: Limits | None = None,
    ) -> "Dictionary":
        """A dictionary for values like these samples, of at most 110 KiB by default.

        Give them in the order in which they came, since it learns for pages from neighbours.
        """
        if is_lone(samples):
            kind = type(samples).__name__
            warn([f"the samples are the keys or letters of one {kind}; if it is a sample, use [ ]"])
        return cls(_native.train(_values(samples), (json, default), max_bytes, limits), limits)

    @staticmethod
    def estimate(
        samples: Iterable[Any],
        *,
        json: bool = False,
        default: Hook = None,
        max_bytes: int | None = None,
        limits: Limits | None = None,
    ) -> Estimate | None:
        """What rows to come may take, from up to an eighth of the samples that `train` would get.

        It takes as long as training does, and gives None for fewer than eight samples.
        """
        held = _native.estimate(_values(several(samples)), (json, default), max_bytes, limits)
        return None if held is None else Estimate(*held)

    @property
    def id(self) -> int:
        """The number by which rows name this dictionary."""
        return self._dictionary.id()

    @property
    def version(self) -> int:
        """The version of its format. Training makes version 2, which release 1.1 cannot read."""
        return self._dictionary.version()

    def contents(self) -> Contents:
        """What it knows, for people to read."""
        parts, words, forms, pieces, contexts = self._dictionary.contents()
        return Contents(dict(parts), words, forms, pieces, contexts)

    def to_bytes(self) -> bytes:
        """The bytes to keep for as long as any row. `treerank train` writes the same format."""
        return self._dictionary.to_bytes()

    def pack(
        self, value: Any, *, default: Hook = None, bare: bool = False, best: bool = False
    ) -> bytes:
        """The row of a value."""
        value = value._tree if isinstance(value, Tree) else value
        return self._dictionary.pack(value, (False, default), bare, best)

    def pack_json(self, text: str | bytes, *, bare: bool = False, best: bool = False) -> bytes:
        """The row of a JSON document. Only blanks and the spelling of escapes are not kept."""
        return self._dictionary.pack(text, (True, None), bare, best)

    def unpack(self, row: "Buffer", *, bare: bool = False) -> Any:
        """The document of a row. A tuple comes back as a list, except in a dict's key."""
        return self._dictionary.unpack(row, "objects", bare, None, None)

    def unpack_json(self, row: "Buffer", *, bare: bool = False) -> str:
        """The document of a row, as one line of JSON."""
        text: str = self._dictionary.unpack(row, "json", bare, None, None)
        return text

    def unpack_tree(self, row: "Buffer", *, bare: bool = False) -> Tree:
        """The tree of a row, with its names, lengths and comments."""
        return Tree._of(self._dictionary.unpack(row, "trees", bare, None, None))

    def get(self, row: "Buffer", pointer: str, default: Any = None, *, bare: bool = False) -> Any:
        """The part of a row that a JSON Pointer such as "/tags/0" names, or else `default`.

        Decoding stops after the part, so a cut further on goes unseen.
        """
        return self._dictionary.unpack(row, "objects", bare, pointer, default)

    def get_json(self, row: "Buffer", pointer: str, *, bare: bool = False) -> str | None:
        """Like `get`, as JSON text. A part that is missing is None, and a null is "null"."""
        text: str | None = self._dictionary.unpack(row, "json", bare, pointer, None)
        return text

    def pack_many(
        self,
        values: Iterable[Any],
        *,
        json: bool = False,
        default: Hook = None,
        bare: bool = False,
        best: bool = False,
    ) -> list[bytes]:
        """The row of each value."""
        return self._dictionary.pack_many(_values(several(values)), (json, default), bare, best)

    def pack_page(
        self, values: Iterable[Any], *, json: bool = False, default: Hook = None, best: bool = False
    ) -> bytes:
        """The page of some values: one code, in which each is predicted from those before it.

        A page has a checksum, and is never bare.
        """
        return self._dictionary.pack_pages(_values(several(values)), (json, default), None, best)[0]

    def pack_pages(
        self,
        values: Iterable[Any],
        max_bytes: int = 4096,
        *,
        json: bool = False,
        default: Hook = None,
        best: bool = False,
    ) -> list[bytes]:
        """The values in pages of at most so many bytes. One that fits no page is an error."""
        given = _values(several(values))
        return self._dictionary.pack_pages(given, (json, default), max_bytes, best)

    def unpack_page(self, page: "Buffer", *, json: bool = False) -> list[Any]:
        """The documents of a page."""
        return self._dictionary.unpack_page(page, _wanted(json))

    def unpack_many(
        self, stored: Iterable["Buffer"], *, json: bool = False, bare: bool = False
    ) -> list[Any]:
        """The documents of some rows and pages, in one list."""
        return self._dictionary.unpack_many(several(stored), _wanted(json), bare, None, None)

    def unpack_trees(self, stored: Iterable["Buffer"], *, bare: bool = False) -> list[Tree]:
        """The trees of some rows and pages, in one list."""
        trees = self._dictionary.unpack_many(several(stored), "trees", bare, None, None)
        return list(map(Tree._of, trees))

    def get_many(
        self,
        stored: Iterable["Buffer"],
        pointer: str,
        default: Any = None,
        *,
        json: bool = False,
        bare: bool = False,
    ) -> list[Any]:
        """What `get` gives for each document of some rows and pages, in one list."""
        return self._dictionary.unpack_many(several(stored), _wanted(json), bare, pointer, default)

    def explain(self, stored: Iterable["Buffer"], *, bare: bool = False) -> list[Share]:
        """Where the bytes of some rows and pages go, the largest share first. They add up."""
        return [Share(*share) for share in self._dictionary.explain(several(stored), bare)]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Dictionary):
            return NotImplemented
        return self.to_bytes() == other.to_bytes()

    def __hash__(self) -> int:
        return self.id

    def __repr__(self) -> str:
        return f"<Dictionary {self.id:06x} of {len(self.to_bytes()):,} bytes>"

    def __reduce__(self) -> tuple[type["Dictionary"], tuple[bytes, Limits | None]]:
        return type(self), (self.to_bytes(), self._limits)

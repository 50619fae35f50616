"""Stores trees in the fewest bits.

- `read` gives the trees of a file, each a `Tree` of arrays, and `topologies` counts them.
- `open`, `compress`, `decompress` and `Archive` write and read `.trk` archives.
- `family` counts, ranks and encodes the trees of one kind.
- `Dictionary` packs documents into rows and pages, and `read_json` gives those of a file.
- `View` and `NamedView` query a stored tree in place.
"""

from treerank import _process
from treerank._archive import Archive, compress, decompress, open
from treerank._dictionary import Dictionary
from treerank._errors import (
    DamagedError,
    Error,
    LimitError,
    NewerVersionError,
    ReadWarning,
    WrongDictionaryError,
)
from treerank._family import FAMILIES, Family, family
from treerank._limits import Limits
from treerank._read import read, read_json
from treerank._reports import Contents, Estimate, Share
from treerank._topologies import topologies
from treerank._tree import Tree
from treerank._view import NamedView, View

__all__ = [
    "FAMILIES",
    "Archive",
    "Contents",
    "DamagedError",
    "Dictionary",
    "Error",
    "Estimate",
    "Family",
    "LimitError",
    "Limits",
    "NamedView",
    "NewerVersionError",
    "ReadWarning",
    "Share",
    "Tree",
    "View",
    "WrongDictionaryError",
    "compress",
    "decompress",
    "family",
    "open",
    "read",
    "read_json",
    "topologies",
]

_process.watch()

# A pickle names a class by its module, and the private modules are free to change.
for _name in __all__:
    if callable(_public := globals()[_name]):
        _public.__module__ = __name__

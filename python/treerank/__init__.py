"""Stores trees in the fewest bits.

- `read` gives the trees of a file, each a `Tree` of arrays, and `topologies` counts them.
- `open`, `compress`, `decompress` and `Archive` write and read `.trk` archives.
- `family` counts, ranks and encodes the trees of one kind.
- `Dictionary` packs documents one at a time.
- `View` queries a stored tree in place.
"""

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
from treerank._read import read, topologies
from treerank._tree import Tree
from treerank._view import View

__all__ = [
    "FAMILIES",
    "Archive",
    "DamagedError",
    "Dictionary",
    "Error",
    "Family",
    "LimitError",
    "Limits",
    "NewerVersionError",
    "ReadWarning",
    "Tree",
    "View",
    "WrongDictionaryError",
    "compress",
    "decompress",
    "family",
    "open",
    "read",
    "topologies",
]

# A pickle names a class by its module, and the private modules are free to change.
for _name in __all__:
    if callable(_public := globals()[_name]):
        _public.__module__ = __name__

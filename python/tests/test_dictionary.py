import json
import math
import pickle
import random
import struct
from collections import OrderedDict
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import pytest

import treerank
from treerank import Dictionary, Limits, Tree

DOCUMENTS = [
    {"id": n, "price": n / 4, "tags": ["red", "gr\u00fcn"][: n % 3], "sold": n % 2 == 0, "by": None}
    for n in range(100)
]
NUMBERS = [0, -1, 2**63, -(2**63) - 1, 2**128, -(10**60), 1.0, -0.0, 0.1, 1e300, 5e-324, math.pi]


@pytest.fixture(scope="module")
def dictionary() -> Dictionary:
    return Dictionary.train(iter(DOCUMENTS))


@pytest.mark.parametrize("bare", [False, True])
def test_values_keep_their_types_and_order(dictionary: Dictionary, bare: bool) -> None:
    keys = {"b": 1, "a": 2, 3: 3, None: 4, b"x": 5, (1, (2,)): 6}
    for value in [*DOCUMENTS, *NUMBERS, keys, [], {}, [[], {}], "", b"\xff", True, -math.inf]:
        assert repr(dictionary.unpack(dictionary.pack(value, bare=bare), bare=bare)) == repr(value)


def test_kindred_types(dictionary: Dictionary) -> None:
    moved = OrderedDict(a=(1, 2), b=bytearray(b"x"))
    moved.move_to_end("a")
    assert repr(dictionary.unpack(dictionary.pack(moved))) == "{'b': b'x', 'a': [1, 2]}"
    nan = struct.unpack(">d", bytes.fromhex("7ff8000000000123"))[0]
    assert struct.pack(">d", dictionary.unpack(dictionary.pack(nan))).hex() == "7ff8000000000123"
    with pytest.raises(TypeError, match="set"):
        dictionary.pack([{1}])


def test_rows_pass_to_and_from_the_command_line(tmp_path: Path, cli: Callable[..., bytes]) -> None:
    documents, path = [*DOCUMENTS, NUMBERS], tmp_path / "a.trd"
    lines = "".join(json.dumps(document) + "\n" for document in documents).encode()
    cli("train", "-q", "--from", "json", "-o", path, stdin=lines)
    dictionary = Dictionary(path.read_bytes())

    rows = cli("pack", "--from", "json", "--dict", path, stdin=lines).decode().split()
    assert repr([dictionary.unpack(bytes.fromhex(row[2:])) for row in rows]) == repr(documents)

    dictionary = Dictionary.train(documents)
    path.write_bytes(dictionary.to_bytes())
    ours = "\n".join(dictionary.pack(document).hex() for document in documents).encode()
    back = cli("unpack", "--to", "json", "--dict", path, stdin=ours).splitlines()
    assert repr(list(map(json.loads, back))) == repr(documents)


def test_trees(cli: Callable[..., bytes]) -> None:
    text = "[&R]((ash:1,'wych elm':2.50[old])90:1,oak:3);"
    dictionary = Dictionary.train([Tree(text)] * 10)
    assert str(dictionary.unpack_tree(dictionary.pack(Tree(text)))) == text
    row = bytes.fromhex(cli("pack", stdin=text.encode()).decode()[2:])
    assert str(dictionary.unpack_tree(row)) == text


def test_a_dictionary_pickles_and_knows_its_rows(dictionary: Dictionary) -> None:
    assert {pickle.loads(pickle.dumps(dictionary))} == {dictionary}
    small = Dictionary.train(DOCUMENTS, max_bytes=64)
    assert len(small.to_bytes()) <= 64
    with pytest.raises(treerank.WrongDictionaryError):
        small.unpack(dictionary.pack(1))
    with pytest.raises(treerank.Error):
        Dictionary(dictionary.to_bytes()[:-1])


def test_any_row_gives_a_value_or_an_error(dictionary: Dictionary) -> None:
    row, rng = dictionary.pack(DOCUMENTS), random.Random(1)
    careful = Dictionary(dictionary.to_bytes(), Limits(nodes=2000, block_bytes=10_000))
    for cut in range(0, len(row), 17):
        with pytest.raises(treerank.Error):
            careful.unpack(row[:cut])
    for _ in range(300):
        with suppress(treerank.Error):
            careful.unpack(rng.randbytes(rng.randrange(12)), bare=True)


def test_a_value_that_holds_itself(dictionary: Dictionary) -> None:
    loop: list[object] = [1]
    loop.append({"up": [loop]})
    with pytest.raises(treerank.Error, match="holds itself"):
        dictionary.pack([[0], [[loop]]])
    shared = [1]
    assert dictionary.unpack(dictionary.pack([shared, [shared]])) == [[1], [[1]]]


def test_limits(dictionary: Dictionary) -> None:
    def nested(depth: int, width: int = 1, kind: type = list) -> object:
        value: object = 0
        for _ in range(depth):
            value = kind([value] * width)
        return value

    assert dictionary.unpack(dictionary.pack(nested(256))) == nested(256)
    with pytest.raises(treerank.LimitError, match="depth"):
        dictionary.pack(nested(257))
    careful = Dictionary(dictionary.to_bytes(), Limits(nodes=1000, block_bytes=1000))
    for value in (nested(100, 2), ["x" * 100] * 11):
        with pytest.raises(treerank.LimitError):
            careful.pack(value)
    deepest = {nested(32, kind=tuple): 1}
    assert dictionary.unpack(dictionary.pack(deepest)) == deepest
    with pytest.raises(treerank.Error, match="lists deep"):
        dictionary.pack({nested(33, kind=tuple): 1})
    with pytest.raises(treerank.Error, match="surrogate"):
        dictionary.pack("\ud800")


def test_the_deepest_value_fits_a_small_stack(python: Callable[[str], str]) -> None:
    script = """
import threading, treerank
def work():
    dictionary, value = treerank.Dictionary.train([], limits=treerank.Limits(depth=2**16)), 0
    for _ in range(20_000):
        value = [value]
    back, depth = dictionary.unpack(dictionary.pack(value)), 0
    while back:
        back, value, depth = back[0], value[0], depth + 1
    print(depth)
threading.stack_size(1 << 18)
threading.Thread(target=work).start()
"""
    assert python(script) == "20000"


@pytest.mark.parametrize("kind", [dict, list])
def test_a_key_that_could_not_come_back_is_refused(dictionary: Dictionary, kind: type) -> None:
    hashable = type("Hashable", (kind,), {"__hash__": lambda _: 0})
    for key in (hashable(), (1, hashable())):
        with pytest.raises(treerank.Error, match="a key holds"):
            dictionary.pack({key: 1})

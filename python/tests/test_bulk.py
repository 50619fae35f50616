import dataclasses
import datetime
import decimal
import json
import random
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np
import pytest

import treerank
from treerank import Dictionary, Limits, Tree

DOCUMENTS = [
    {"id": n, "user": {"name": f"user {n % 7}", "a/b": None}, "tags": ["red", "grün"][: n % 3]}
    for n in range(600)
]
LINES = [json.dumps(each, ensure_ascii=False, separators=(",", ":")) for each in DOCUMENTS]


@pytest.fixture(scope="module")
def dictionary() -> Dictionary:
    return Dictionary.train(DOCUMENTS[:200])


def told(error: BaseException) -> str:
    return " ".join([str(error), *getattr(error, "__notes__", [])])


@pytest.mark.parametrize("bare", [False, True])
def test_many_are_as_each(dictionary: Dictionary, bare: bool) -> None:
    rows = dictionary.pack_many(iter(DOCUMENTS), bare=bare)
    assert rows == [dictionary.pack(document, bare=bare) for document in DOCUMENTS]
    assert rows == dictionary.pack_many(LINES, json=True, bare=bare)
    assert dictionary.unpack_many(map(memoryview, rows), bare=bare) == DOCUMENTS
    assert dictionary.unpack_many(rows, json=True, bare=bare) == LINES
    assert dictionary.get_many(rows, "/id", bare=bare) == list(range(600))
    assert dictionary.pack_many([]) == dictionary.unpack_many([]) == []


def test_large_values_among_small_ones(dictionary: Dictionary) -> None:
    values = [1, {"text": "ab" * 200_000, "id": 5}, 2, {"list": [0] * 70_000, "id": 6}, 3]
    rows = dictionary.pack_many(values)
    assert dictionary.unpack_many(rows) == values
    assert dictionary.get_many(rows, "/id") == [None, 5, None, 6, None]
    assert json.loads(dictionary.unpack_json(rows[1])) == values[1]


def test_an_iterator_may_change_what_it_has_yielded(dictionary: Dictionary) -> None:
    def reused() -> Iterator[object]:
        document = {}
        for document["n"] in range(3):
            yield document

    assert dictionary.get_many(dictionary.pack_many(reused()), "/n") == [0, 1, 2]


def test_get(dictionary: Dictionary) -> None:
    row = dictionary.pack(DOCUMENTS[5])
    assert dictionary.get(row, "") == DOCUMENTS[5]
    assert dictionary.get(row, "/user") == DOCUMENTS[5]["user"]
    assert dictionary.get(row, "/tags/1") == "grün"
    assert dictionary.get(row, "/user/a~1b", "absent") is None
    assert (dictionary.get(row, "/tags/2"), dictionary.get(row, "/no", 0)) == (None, 0)
    assert [dictionary.get_json(row, at) for at in ("/user/a~1b", "/no")] == ["null", None]
    with pytest.raises(treerank.Error, match="JSON Pointer"):
        dictionary.get(row, "id")


def test_json_is_exact(dictionary: Dictionary) -> None:
    text = '{"b":1.50,"a":1e400,"b":-0,"big":123456789012345678901234567890123456789012}'
    for given in (text, text.encode(), f" {text}\n"):
        assert dictionary.unpack_json(dictionary.pack_json(given)) == text
    assert dictionary.unpack(dictionary.pack_json(text)) == json.loads(text)
    for bad in ("[NaN]", "[1] 2", b'"\xff"', '"\ud800"'):
        with pytest.raises(treerank.Error):
            dictionary.pack_json(bad)


@pytest.mark.parametrize("best", [False, True])
def test_pages(dictionary: Dictionary, best: bool) -> None:
    page = dictionary.pack_page(DOCUMENTS, best=best)
    assert len(page) < sum(map(len, dictionary.pack_many(DOCUMENTS)))
    assert dictionary.unpack_page(page) == DOCUMENTS
    assert dictionary.unpack_page(page, json=True) == LINES
    shuffled = random.Random(1).sample(DOCUMENTS, 200)
    pages = dictionary.pack_pages(map(json.dumps, shuffled), 100, json=True, best=best)
    assert len(pages) > 1
    assert max(map(len, pages)) <= 100
    assert dictionary.unpack_many([*pages, dictionary.pack(7)]) == [*shuffled, 7]
    tags = [[*document["tags"], "-"][0] for document in shuffled]
    assert dictionary.get_many(pages, "/tags/0", "-") == tags
    assert dictionary.unpack_page(dictionary.pack_page([])) == dictionary.pack_pages([]) == []


def test_trees_in_bulk(dictionary: Dictionary) -> None:
    trees = [Tree(f"[&R](a:{n}.50,b[x])c;") for n in range(5)]
    for stored in (dictionary.pack_many(trees), dictionary.pack_pages(trees)):
        assert list(map(str, dictionary.unpack_trees(stored))) == list(map(str, trees))


def test_what_a_page_refuses(dictionary: Dictionary) -> None:
    page = dictionary.pack_page(DOCUMENTS[:9])
    with pytest.raises(treerank.Error, match="not a row"):
        dictionary.unpack(page)
    with pytest.raises(treerank.Error, match="not a page"):
        dictionary.unpack_page(dictionary.pack(1))
    with pytest.raises(treerank.DamagedError):
        dictionary.unpack_page(page[:-1] + bytes([page[-1] ^ 1]))
    with pytest.raises(treerank.Error, match="item 1: the value needs a page"):
        dictionary.pack_pages([1, random.Random(1).randbytes(99)], 50)
    careful = Dictionary(dictionary.to_bytes(), Limits(nodes=10))
    with pytest.raises(treerank.LimitError, match="item 10"):
        careful.pack_page(range(11))
    assert careful.unpack_many(careful.pack_pages(range(25))) == list(range(25))


def test_an_error_names_the_item_and_the_path(dictionary: Dictionary) -> None:
    for pack in (dictionary.pack_many, dictionary.pack_pages, Dictionary.train):
        with pytest.raises(TypeError, match='item 2, at "/a~1b/1": an object of type set'):
            pack([0, 1, {"a/b": [0, {1}]}, {2}])
        with pytest.raises(treerank.Error, match="surrogate") as raised:
            pack([0, {"x": ["\ud800"]}])
        assert (raised.value.item, raised.value.name) == (1, "/x/0")
        with pytest.raises(treerank.Error, match="item 1: line 2, column 2"):
            pack(["1", "[1,\n x]", 5], json=True)
    rows = dictionary.pack_many(DOCUMENTS)
    for read in (dictionary.unpack_many, dictionary.explain):
        with pytest.raises(treerank.DamagedError, match="item 600"):
            read([*rows, rows[0][:-1]])
        with pytest.raises(TypeError, match="item 1: expected bytes, not str"):
            read([rows[0], "text"])
    with pytest.raises(treerank.Error, match="item 0"):
        dictionary.unpack_many([dictionary.pack({"x": [b"\xff", float("nan")]})], json=True)


def test_one_input_is_not_taken_for_many(dictionary: Dictionary) -> None:
    for call, lone in [(dictionary.pack_many, {"a": 1}), (dictionary.unpack_many, b"ab")]:
        with pytest.raises(TypeError, match="not one"):
            call(lone)
    with pytest.warns(treerank.ReadWarning, match="one dict"):
        Dictionary.train({"a": 1})


def test_any_bytes_give_values_or_an_error(dictionary: Dictionary) -> None:
    careful = Dictionary(dictionary.to_bytes(), Limits(nodes=500, block_bytes=2000))
    rng, read = random.Random(1), 0
    for _ in range(300):
        row = rng.randbytes(rng.randrange(12))
        for as_json in (False, True):
            with suppress(treerank.Error):
                read += len(careful.get_many([row], "/user", json=as_json, bare=True))
    assert read


@dataclasses.dataclass
class Sale:
    day: datetime.date
    price: decimal.Decimal


def plain(value: object) -> object:
    if isinstance(value, Sale):
        return vars(value)
    if isinstance(value, datetime.date | decimal.Decimal):
        return str(value)
    raise TypeError("not for sale")


def test_default_is_that_of_json(dictionary: Dictionary) -> None:
    value = {"sales": [Sale(datetime.date(2020, 2, 29), decimal.Decimal("1.50"))]}
    expected = json.loads(json.dumps(value, default=plain))
    assert dictionary.unpack(dictionary.pack(value, default=plain)) == expected
    assert dictionary.unpack_page(dictionary.pack_page([value], default=plain)) == [expected]
    assert Dictionary.train([value] * 3, default=plain) == Dictionary.train([expected] * 3)

    with pytest.raises(TypeError, match="not for sale") as raised:
        dictionary.pack_many([value, {"x": [1j]}], default=plain)
    assert told(raised.value) == 'not for sale item 1, at "/x/0"'
    with pytest.raises(TypeError, match="a key of type date"):
        dictionary.pack({datetime.date.min: 1}, default=plain)


@pytest.mark.parametrize("default", [lambda x: x, lambda x: [x], lambda x: {"in": object()}])
def test_a_default_that_never_ends(dictionary: Dictionary, default: Callable[..., object]) -> None:
    with pytest.raises(treerank.Error):
        dictionary.pack(object(), default=default)


def test_a_default_may_change_the_document_and_use_the_dictionary(dictionary: Dictionary) -> None:
    value = {"a": 1j, "b": 2}

    def meddle(_: object) -> object:
        value.clear()
        return dictionary.unpack(dictionary.pack({"c": 3}))

    assert dictionary.unpack(dictionary.pack(value, default=meddle)) == {"a": {"c": 3}, "b": 2}


def test_numpy(dictionary: Dictionary) -> None:
    for value in (
        np.uint64(2**64 - 1),
        np.float16(0.5),
        np.bool_(False),
        np.array(7),
        np.arange(6, dtype=">i2").reshape(2, 3).T,
        np.array(["a", "bc"]),
        np.array([None, {"k": [1]}]),
        np.ma.array([1, 2], mask=[0, 1]),
    ):
        assert repr(dictionary.unpack(dictionary.pack(value))) == repr(value.tolist())
    assert dictionary.unpack(dictionary.pack({np.int8(1): 2})) == {1: 2}
    large = np.arange(3 * 90_001).reshape(-1, 3) % 2
    assert dictionary.pack(large) == dictionary.pack(large.tolist())
    # Their `tolist` gives bare numbers.
    for value in (np.datetime64(1, "ns"), np.timedelta64(1, "ns"), np.zeros(1, "i1,i1")):
        with pytest.raises(TypeError):
            dictionary.pack(value)
        assert dictionary.unpack(dictionary.pack(value, default=str)) == str(value)
    with pytest.raises(treerank.LimitError):
        dictionary.pack(np.broadcast_to(0, 2**40))


def test_explain(dictionary: Dictionary) -> None:
    rng = random.Random(1)
    values = [each | {"hash": [rng.randbytes(16).hex()]} for each in DOCUMENTS[:50]]
    stored = [*dictionary.pack_many(values), dictionary.pack_page(values)]
    shares = dictionary.explain(stored)
    assert sum(share.bytes for share in shares) == pytest.approx(sum(map(len, stored)))
    assert shares[0].path == "/hash/*"
    assert shares[0].bytes >= shares[0].spelled >= 16 * 100


def test_what_a_dictionary_tells(dictionary: Dictionary) -> None:
    contents = dictionary.contents()
    assert (dictionary.version, sum(contents.parts.values())) == (2, len(dictionary.to_bytes()))
    assert [b"id", b"user", b"tags"] in contents.forms
    estimate = Dictionary.estimate(LINES[:80], json=True)
    assert (estimate.samples, estimate.text_bytes) == (10, len("".join(LINES[70:80]).encode()))
    assert 30 < estimate.row_bytes < estimate.text_bytes
    assert Dictionary.estimate(DOCUMENTS[:7]) is None


def test_other_threads_run_during_bulk_calls(dictionary: Dictionary) -> None:
    """With this interval a thread gets the GIL only when another lets go of it."""
    rows, ticks, is_done = dictionary.pack_many(DOCUMENTS * 5), [], threading.Event()

    def tick() -> None:
        while not is_done.is_set():
            ticks.append(None)
            time.sleep(0)

    interval, ticker = sys.getswitchinterval(), threading.Thread(target=tick)
    sys.setswitchinterval(1000)
    try:
        ticker.start()
        for call, inputs in [(dictionary.pack_many, DOCUMENTS * 5), (dictionary.unpack_many, rows)]:
            ticks.clear()
            assert any(call(inputs) and ticks for _ in range(50))
    finally:
        is_done.set()
        sys.setswitchinterval(interval)
        ticker.join()

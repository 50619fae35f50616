from collections.abc import Callable

import pytest

# Each piece of work is endless, or takes far longer than the fixture waits. The signal comes from a
# thread, which during the count runs only if the GIL has been released.
SCRIPT = """
import functools, itertools, random, signal, threading, treerank

class Endless:
    def __init__(self, data): self.data, self.held = data, b""
    def read(self, size):
        held = self.held or self.data
        self.held = held[size:]
        return held[:size]

# 2**24 zeros in 24 lists.
DOUBLED = functools.reduce(lambda half, _: [half, half], range(24), 0)

empty = treerank.Dictionary.train([])
vast = [empty.pack([0] * 70_000)] * 10**6
signal.signal(signal.SIGINT, signal.default_int_handler)
members = Endless(treerank.compress(b"(a,b);" * 100))
try:
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    {work}
except KeyboardInterrupt:
    print("stopped")
"""


@pytest.mark.parametrize(
    "work",
    [
        "treerank.family('twintree', limits=treerank.Limits(twintree=2**20)).count(2**20)",
        "treerank.topologies(Endless(b'(a,b);' * 100))",
        "treerank.open(members).read()",
        "treerank.Dictionary.train(iter(random.random, None))",
        "empty.pack_many(itertools.repeat('[1]'), json=True)",
        "empty.pack_pages(itertools.repeat(DOUBLED))",
        "empty.unpack_many(vast)",
        "empty.get_many(vast, '/69999')",
        "empty.explain(vast)",
        "all(map(empty.unpack_json, vast))",
        "treerank.family('binary').random_ranks(20_000, 10**7)",
        "all(treerank.read_json(Endless(b'[1]' * 100)))",
        "treerank.View(treerank.View.encode(treerank.Tree(';'))).depth(itertools.repeat(0))",
    ],
)
def test_ctrl_c_stops_long_work(python: Callable[[str], str], work: str) -> None:
    assert python(SCRIPT.format(work=work)) == "stopped"


def test_ctrl_c_leaves_an_archive_usable(python: Callable[[str], str]) -> None:
    script = """
import io, signal, treerank

class Interrupting(io.BytesIO):
    is_armed = False
    def read(self, size):
        if self.is_armed:
            self.is_armed = False
            signal.raise_signal(signal.SIGINT)
        return super().read(size)

signal.signal(signal.SIGINT, signal.default_int_handler)
file = Interrupting(treerank.compress(b"(a,b);"))
archive, file.is_armed = treerank.Archive(file), True
try:
    archive[0]
except KeyboardInterrupt:
    print(archive[0])
"""
    assert python(script) == "(a,b);"

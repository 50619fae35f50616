from collections.abc import Callable

import pytest

# Each piece of work is endless, or takes far longer than the fixture waits. The signal comes from a
# thread, which during the count runs only if the GIL has been released.
SCRIPT = """
import random, signal, threading, treerank

class Endless:
    def __init__(self, data): self.data, self.held = data, b""
    def read(self, size):
        held = self.held or self.data
        self.held = held[size:]
        return held[:size]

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

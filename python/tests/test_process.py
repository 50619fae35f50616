"""Forks, the collector, and the interpreter's exit."""

import os
from collections.abc import Callable
from pathlib import Path

import pytest

import treerank

DAEMON = """
import io, sys, threading, time, treerank

is_inside = threading.Event()
def dawdle(result):
    is_inside.set()
    time.sleep(0.02)
    return result

class Endless:
    def __init__(self, data): self.data = data
    def read(self, size): return dawdle(self.data)

class SlowExit:
    def __del__(self, sleep=time.sleep): sleep(0.2)

dictionary = treerank.Dictionary.train([])
threading.Thread(target=lambda: {work}, daemon=True).start()
is_inside.wait()
time.sleep(0.1)
sys.slow_exit = SlowExit()
"""


@pytest.mark.parametrize(
    "work",
    [
        "all(treerank.read(Endless(b'(a,b);' * 2)))",
        "all(treerank.read_json(Endless(b'[1, 2, 3, 4]')))",
        "treerank.open(Endless(treerank.compress(b'(a,b);'))).read()",
        "dictionary.pack_many(iter(lambda: dawdle(1), None))",
        "dictionary.pack([1j] * 1000, default=lambda _: dawdle(1))",
    ],
)
def test_the_exit_spares_a_daemon_thread(python: Callable[[str], str], work: str) -> None:
    assert python(DAEMON.format(work=work)) == ""


def test_an_exit_handler_may_wait_for_a_daemon_thread(python: Callable[[str], str]) -> None:
    script = """
import atexit, io, threading
is_exiting = threading.Event()
atexit.register(lambda: (is_exiting.set(), thread.join()))
import treerank
def work():
    is_exiting.wait()
    print(next(treerank.read(io.BytesIO(b"(a,b);"))))
thread = threading.Thread(target=work, daemon=True)
thread.start()
"""
    assert python(script) == "(a,b);"


@pytest.mark.parametrize("end", ["del cycle; gc.collect()", "pass"])
@pytest.mark.parametrize(("mode", "text"), [("wb", b"(a,b);"), ("wt", "(a,b);")])
def test_a_writer_in_a_cycle_is_finished(
    python: Callable[[str], str], tmp_path: Path, mode: str, text: object, end: str
) -> None:
    start = f"import gc, treerank; cycle = [treerank.open('a.trk', {mode!r})]"
    python(f"{start}; cycle[0].write({text!r}); cycle.append(cycle); {end}")
    assert treerank.decompress((tmp_path / "a.trk").read_bytes()) == b"(a,b);"


FORK = """
import io, os, signal, threading, time, treerank, warnings
warnings.simplefilter("ignore", DeprecationWarning)

def in_child(work):
    if os.fork() == 0:
        signal.alarm(60)
        try:
            print(work(), flush=True)
        except BaseException as error:
            print(type(error).__name__, flush=True)
        os._exit(0)
    assert os.wait()[1] == 0
"""
needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")


@needs_fork
def test_a_child_does_not_wait_for_a_table_of_its_parent(python: Callable[[str], str]) -> None:
    script = """
unordered = treerank.family("unordered")
filler = threading.Thread(target=lambda: unordered.random(1000, seed=1), daemon=True)
under_way = time.process_time() + 0.1
filler.start()
while filler.is_alive() and time.process_time() < under_way:
    time.sleep(0.005)
in_child(lambda: unordered.size(unordered.random(120, seed=1)))
"""
    assert python(FORK + script) == "120"


@needs_fork
def test_a_child_does_not_wait_for_a_block_of_its_parent(python: Callable[[str], str]) -> None:
    script = """
text = b"".join(b"(a:%d,b);\\n" % k for k in range(30_000))
small, stored = treerank.Limits(block_bytes=1 << 18), io.BytesIO()
writer = treerank.open(stored, "wb", fast=True, threads=2, limits=small)
writer.write(text)
in_child(writer.close)
writer.close()

reader = treerank.open(io.BytesIO(stored.getvalue()), threads=2)
start = reader.read(9)
in_child(reader.read)
print(start + reader.read() == text)

# With no block under way, a child goes on.
writer = treerank.open("a.trk", "wb", threads=2)
writer.write(b"(a,b);")
in_child(lambda: writer.close() or treerank.open("a.trk").read())
"""
    assert python(FORK + script).split() == ["OSError", "OSError", "True", "b'(a,b);'"]

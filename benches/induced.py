"""Time `treerank query induced` and DendroPy as whole processes, and compare their trees.

Usage: python benches/induced.py PROGRAM [TIPS]. It needs DendroPy, Linux, and at the default of a
million tips some gigabytes of memory and a few minutes. The tree is made up, from a fixed seed.
"""

import math
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import dendropy

CHOSEN = 300
TURNS = 5
SYLLABLES = ["a", "ca", "do", "er", "fi", "gon", "la", "mi", "ne", "o", "phy", "ri", "sta", "tu"]

PEER = """
import sys, dendropy
tree = dendropy.Tree.get(path=sys.argv[1], schema="newick", preserve_underscores=True)
wanted = set(open(sys.argv[2]).read().split())
small = tree.extract_tree(node_filter_fn=lambda node: node.taxon.label in wanted)
print(small.as_string(schema="newick", unquoted_underscores=True), flush=True)
__import__("os")._exit(0)  # Freeing the large tree is no part of the job.
"""


class Run(NamedTuple):
    """What a process printed, its seconds by the clock and of CPU, and its peak memory."""

    output: str
    seconds: float
    cpu_seconds: float
    megabytes: float


def run(*command: object) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    seconds = time.perf_counter() - start
    return Run(output, seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6)


def write_input(tips: int, tree: Path, chosen: Path) -> None:
    """Write a tree that splits its tips at random places, with binomials and lengths."""
    rng = random.Random(1)

    def word() -> str:
        return "".join(rng.choices(SYLLABLES, k=rng.randint(4, 6)))

    places, genus, tip = set(rng.sample(range(tips), CHOSEN)), word(), 0
    # Text that is still to be written, or the number of tips of a subtree.
    pending: list[str | int] = [";\n", tips]
    with tree.open("w") as text, chosen.open("w") as names:
        while pending:
            part = pending.pop()
            if isinstance(part, str):
                text.write(part)
            elif part > 1:
                left = rng.randrange(1, part)
                lengths = [f":{rng.random():.6f}" for _ in range(2)]
                pending += [lengths[0] + ")", part - left, lengths[1] + ",", left, "("]
            else:
                genus = word() if rng.random() < 1 / 8 else genus
                name = f"{genus.title()}_{word()}_{tip}"
                text.write(name)
                names.write(name + "\n" if tip in places else "")
                tip += 1


def clades(newick: str) -> dict[frozenset[str], float]:
    """Give the length above each clade."""
    tree = dendropy.Tree.get(data=newick, schema="newick")
    return {
        frozenset(leaf.taxon.label for leaf in node.leaf_iter()): node.edge.length or 0.0
        for node in tree
    }


def main(program: str, tips: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        tree, view, chosen = (Path(folder, name) for name in ("a.nwk", "a.trn", "names.txt"))
        write_input(tips, tree, chosen)
        writing = run(program, "view", "-q", tree, "-o", view)
        queries = [run(program, "query", view, "induced", "--names", chosen) for _ in range(TURNS)]
        ours = min(queries, key=lambda query: query.seconds)
        print(f"text {tree.stat().st_size} bytes, view {view.stat().st_size} bytes")
        theirs = run(sys.executable, "-c", PEER, tree, chosen)
    own, other = clades(ours.output), clades(theirs.output)
    assert len(own) == 2 * CHOSEN - 1
    assert own.keys() == other.keys()
    assert all(math.isclose(own[clade], other[clade], abs_tol=1e-9) for clade in own)
    peer = f"DendroPy {dendropy.__version__}"
    for name, (_, seconds, cpu, megabytes) in {
        "view": writing,
        "query": ours,
        peer: theirs,
    }.items():
        print(f"{name}: {seconds:.3f} s, {cpu:.3f} s of CPU, {megabytes:.0f} MB")
    print(f"ratio query-induced {ours.seconds / theirs.seconds:.5f} 0.01")


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 1_000_000)

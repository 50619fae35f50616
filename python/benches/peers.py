"""treerank beside DendroPy, treeswift and zstandard, in turns in one run.

    python benches/peers.py [FILE]...

A file is Newick with one tree a line, or JSON with one document a line if it ends in .jsonl. The
lines of the output are `ratio NAME VALUE TARGET`: our time or size over the peer's.
"""

import ast
import gc
import inspect
import io
import json
import math
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import dendropy
import msgpack
import treeswift
import zstandard

import treerank

TURNS = 5
ZSTD_LEVEL = 19
ZSTD_TIMES_TESTED = 4
ZSTD_DICTIONARY_BYTES = [16 << 10, 110 << 10]


def race(*jobs: Callable[[], object]) -> list[float]:
    """The least CPU time of each job, over turns in which each runs once."""
    best = [math.inf] * len(jobs)
    for _ in range(TURNS):
        for at, job in enumerate(jobs):
            gc.collect()
            start = time.process_time()
            job()
            best[at] = min(best[at], time.process_time() - start)
    return best


def report(name: str, ours: float, peer: float, unit: str, target: str = "-") -> None:
    print(f"ratio {name} {ours / peer:.3f} {target}")
    print(f"      {ours:.1f} against {peer:.1f} {unit}", file=sys.stderr)


def reading(name: str, text: str) -> None:
    """We go on to the arrays, while the peers only parse into their own objects."""
    data = text.encode()

    def ours() -> list[Any]:
        return [(t.parents, t.lengths, t.names) for t in treerank.read(io.BytesIO(data))]

    def with_dendropy() -> Any:
        # Without taxa it is faster, and takes names that repeat.
        return dendropy.TreeList.get(data=text, schema="newick", suppress_leaf_node_taxa=True)

    def with_treeswift() -> list[Any]:
        return [treeswift.read_tree_newick(line) for line in text.splitlines() if "(" in line]

    nodes = sum(len(parents) for parents, _, _ in ours())
    assert nodes == sum(len(tree.nodes()) for tree in with_dendropy())
    assert nodes == sum(tree.num_nodes() for tree in with_treeswift())
    times = [seconds * 1e9 / nodes for seconds in race(ours, with_dendropy, with_treeswift)]
    report(f"read-{name}-dendropy", times[0], times[1], "ns a node", "0.05")
    report(f"read-{name}-treeswift", times[0], times[2], "ns a node", "0.2")


Codec = tuple[Callable[[Any], bytes], Callable[[bytes], Any]]


def zstd_dictionary(size: int, samples: list[bytes]) -> zstandard.ZstdCompressionDict:
    """Trained as in the crate's `benches/support/peer.rs`, which says why the list is so odd."""
    tested = samples * ZSTD_TIMES_TESTED
    filling = [b""] * (3 * len(tested) - len(samples))
    return zstandard.train_dictionary(size, [*samples, *filling, *tested])


def zstd_codec(layout: Codec, samples: list[Any], dictionary_bytes: int, level: int) -> Codec:
    """Frames with no magic number, size or dictionary id, as a bare row has no tag."""
    dumps, loads = layout
    trained = zstd_dictionary(dictionary_bytes, list(map(dumps, samples)))
    form = zstandard.FORMAT_ZSTD1_MAGICLESS
    parameters = zstandard.ZstdCompressionParameters.from_level(
        level, format=form, write_content_size=False, write_dict_id=False
    )
    writer = zstandard.ZstdCompressor(dict_data=trained, compression_params=parameters)
    reader = zstandard.ZstdDecompressor(dict_data=trained, format=form)
    return (
        lambda document: writer.compress(dumps(document)),
        lambda row: loads(reader.decompressobj().decompress(row)),
    )


def each(work: Callable[[Any], object], inputs: Iterable[Any]) -> Callable[[], object]:
    return lambda: list(map(work, inputs))


def packing(name: str, documents: list[Any]) -> None:
    """The first half trains, and the rest is measured. zstd gets its best layout and dictionary."""
    samples, measured = documents[: len(documents) // 2], documents[len(documents) // 2 :]
    dictionary = treerank.Dictionary.train(samples)
    ours: Codec = (
        lambda document: dictionary.pack(document, bare=True),
        lambda row: dictionary.unpack(row, bare=True),
    )
    as_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
    layouts: list[Codec] = [
        (lambda document: as_json(document).encode(), json.loads),
        (msgpack.Packer().pack, msgpack.unpackb),
    ]
    for level in (3, ZSTD_LEVEL):
        peers = [zstd_codec(k, samples, n, level) for k in layouts for n in ZSTD_DICTIONARY_BYTES]
        peer = min(peers, key=lambda codec: sum(len(codec[0](each)) for each in measured))
        rows, frames = (list(map(codec[0], measured)) for codec in (ours, peer))
        assert list(map(ours[1], rows)) == list(map(peer[1], frames)) == measured

        our_size, peer_size = (sum(map(len, stored)) / len(measured) for stored in (rows, frames))
        report(f"size-{name}-zstd-{level}", our_size, peer_size, "bytes a row")
        for work, at, inputs in [("pack", 0, (measured, measured)), ("unpack", 1, (rows, frames))]:
            times = race(each(ours[at], inputs[0]), each(peer[at], inputs[1]))
            our_time, peer_time = (seconds * 1e6 / len(measured) for seconds in times)
            report(f"{work}-{name}-zstd-{level}", our_time, peer_time, "µs a row")


def syntax(node: object) -> object:
    """A Python syntax tree as a document."""
    if isinstance(node, ast.AST):
        return {"type": type(node).__name__} | {k: syntax(v) for k, v in ast.iter_fields(node)}
    if isinstance(node, list):
        return list(map(syntax, node))
    return ascii(node) if node is not None else None


def standard_functions() -> list[object]:
    """The functions of the standard library's asyncio."""
    files = sorted((Path(inspect.getfile(ast)).parent / "asyncio").glob("*.py"))
    nodes = (node for file in files for node in ast.walk(ast.parse(file.read_bytes())))
    return [syntax(node) for node in nodes if isinstance(node, ast.FunctionDef)]


def main() -> None:
    sys.setrecursionlimit(100_000)  # DendroPy recurses on a tree's depth.
    paths = list(map(Path, sys.argv[1:]))
    for path in paths or [Path(__file__).parents[2] / "samples/posterior.nwk"]:
        text = path.read_text(encoding="utf-8")
        if path.suffix == ".jsonl":
            packing(path.stem, [json.loads(line) for line in text.split("\n") if line])
        else:
            reading(path.stem, text)
    if not paths:
        packing("asyncio", standard_functions())


if __name__ == "__main__":
    main()

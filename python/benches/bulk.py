"""Reading rows beside zstandard with a JSON parser, and sampling beside Rust, in turns in one run.

    python benches/bulk.py [FILE.jsonl]...

It needs a release build of the package, and cargo. The lines of the output are as in `peers.py`.
"""

import json
import math
import resource
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

import orjson
from peers import (
    TURNS,
    ZSTD_DICTIONARY_BYTES,
    ZSTD_LEVEL,
    race,
    report,
    standard_functions,
    zstd_dictionary,
)
from zstandard import ZstdCompressor, ZstdDecompressor

import treerank

TARGETS = {"unpack-json": "1.5", "get-json": "1", "get-orjson": "1"}
NODES, TREES = 20, 1_000_000


def zstd_frames(samples: list[bytes], texts: list[bytes]) -> tuple[list[bytes], ZstdDecompressor]:
    """The smaller frames of those that each size of dictionary gives."""
    choices = []
    for size in ZSTD_DICTIONARY_BYTES:
        trained = zstd_dictionary(size, samples)
        writer = ZstdCompressor(ZSTD_LEVEL, trained, write_dict_id=False)
        choices.append((list(map(writer.compress, texts)), ZstdDecompressor(trained)))
    return min(choices, key=lambda choice: sum(map(len, choice[0])))


def reading(name: str, texts: list[bytes]) -> dict[str, float]:
    """The first half trains, and the rest is read. `get` asks for the first key of the first."""
    samples, texts = texts[: len(texts) // 2], texts[len(texts) // 2 :]
    dictionary, documents = (
        treerank.Dictionary.train(samples, json=True),
        list(map(json.loads, texts)),
    )
    rows = dictionary.pack_many(texts, json=True)
    frames, reader = zstd_frames(samples, texts)
    key = next(iter(documents[0]))
    pointer = "/" + key.replace("~", "~0").replace("/", "~1")
    assert dictionary.unpack_many(rows) == documents
    assert dictionary.get_many(rows, pointer) == [document.get(key) for document in documents]

    def peer(loads: Any) -> Any:
        return lambda: [loads(reader.decompress(frame)) for frame in frames]

    ours = {
        "unpack": lambda: [dictionary.unpack(row) for row in rows],
        "unpack_many": lambda: dictionary.unpack_many(rows),
        "get": lambda: [dictionary.get(row, pointer) for row in rows],
    }
    peers = {"json": peer(json.loads), "orjson": peer(orjson.loads)}
    seconds = race(*ours.values(), *peers.values())
    times = {job: each * 1e6 / len(rows) for job, each in zip(ours | peers, seconds, strict=True)}
    for job in ours:
        for parser in peers:
            report(f"{job}-{name}-{parser}", times[job], times[parser], "µs a row")
    return {f"{job}-{parser}": times[job] / times[parser] for job in ours for parser in peers}


def rust_program() -> str:
    build = ["cargo", "build", "-q", "--release", "--bench=sampling", "--message-format=json"]
    messages = subprocess.check_output(build, cwd=Path(__file__).parent).splitlines()
    programs: list[str] = [json.loads(message).get("executable") for message in messages]
    return next(filter(None, programs))


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def sampling() -> None:
    """Rust fills a vector with the same ranks, or only draws the trees and drops them."""
    program, binary = rust_program(), treerank.family("binary")
    best: dict[str, float] = defaultdict(lambda: math.inf)
    for _ in range(TURNS):
        start = time.process_time()
        ranks = binary.random_ranks(NODES, TREES, seed=0)
        best["ours"] = min(best["ours"], time.process_time() - start)
        for wanted, total in [("ranks", int(ranks.sum())), ("trees", NODES * TREES)]:
            start = children_seconds()
            assert int(subprocess.check_output([program, str(NODES), str(TREES), wanted])) == total
            best[wanted] = min(best[wanted], children_seconds() - start)
    ours, ranking, drawing = (best[job] * 1e9 / TREES for job in ("ours", "ranks", "trees"))
    report("random_ranks-rust", ours, ranking, "ns a tree", "2")
    report("random_ranks-rust-unranked", ours, drawing, "ns a tree")


def main() -> None:
    files = {Path(path).stem: Path(path).read_bytes().splitlines() for path in sys.argv[1:]}
    files = files or {"asyncio": list(map(orjson.dumps, standard_functions()))}
    results = [reading(name, texts) for name, texts in files.items()]
    for pair in results[0]:
        ratios = [result[pair] for result in results]
        print(f"ratio {pair}-mean {statistics.geometric_mean(ratios):.3f} {TARGETS.get(pair, '-')}")
        print(f"ratio {pair}-worst {max(ratios):.3f} -")
    sampling()


if __name__ == "__main__":
    main()

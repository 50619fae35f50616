"""Packs files of JSON documents into pages on a Dask cluster, and counts the values of one field.

    pip install distributed
    python examples/dask_pages.py /user/city events-1.jsonl.gz events-2.jsonl.gz

Each file is a partition. For a real cluster, give `Client` its scheduler's address.
"""

import sys
from collections import Counter
from itertools import chain, islice

from distributed import Client, LocalCluster

import treerank
from treerank import Dictionary

SAMPLES = 10_000
PAGE_BYTES = 1 << 16


def pack(path: str, dictionary: Dictionary) -> list[bytes]:
    return dictionary.pack_pages(treerank.read_json(path), PAGE_BYTES, json=True)


def count(pages: list[bytes], dictionary: Dictionary, pointer: str) -> Counter[str]:
    return Counter(dictionary.get_many(pages, pointer, "(missing)", json=True))


def main(client: Client, pointer: str, paths: list[str]) -> Counter[str]:
    starts = (islice(treerank.read_json(path), 1 + SAMPLES // len(paths)) for path in paths)
    dictionary = Dictionary.train(chain.from_iterable(starts), json=True)
    # Each worker gets it once. Whoever stores the pages must store its `to_bytes()` too.
    shared = client.scatter(dictionary, broadcast=True)
    partitions = [client.submit(pack, path, shared) for path in paths]
    counts = [client.submit(count, pages, shared, pointer) for pages in partitions]
    return sum(client.gather(counts), Counter())


if __name__ == "__main__":
    cluster = LocalCluster(n_workers=2, processes=True, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client:
        for value, times in main(client, sys.argv[1], sys.argv[2:]).most_common():
            print(times, value, sep="\t")

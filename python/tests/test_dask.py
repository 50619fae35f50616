import gzip
import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

EXAMPLE = Path(__file__).parents[1] / "examples/dask_pages.py"

# Every process of the cluster runs this first. It stops any socket that would leave the loopback
# address, and notes the processes that read a partition.
WATCH = """
import os, sys

def note(name, line):
    with open(os.path.join(os.path.dirname(__file__), name), "a") as file:
        print(line, file=file)

def watch(event, arguments):
    if event in ("socket.bind", "socket.connect", "socket.sendto"):
        if isinstance(address := arguments[1], tuple) and address[0] != "127.0.0.1":
            note("strays", (event, address))
            raise PermissionError(address)
    elif event == "open" and str(arguments[0]).endswith(".jsonl.gz"):
        note("readers", os.getpid())

sys.addaudithook(watch)
"""


def test_the_example_runs_on_two_worker_processes(tmp_path: Path) -> None:
    events = [{"id": n, "user": {"city": ["Oslo", "Lima", "Pune"][n * n % 3]}} for n in range(400)]
    events[7] = {"id": 7}
    paths = [tmp_path / f"{part}.jsonl.gz" for part in range(8)]
    for part, path in enumerate(paths):
        path.write_bytes(gzip.compress("\n".join(map(json.dumps, events[part::8])).encode()))
    (tmp_path / "sitecustomize.py").write_text(WATCH)
    search = os.pathsep.join([str(tmp_path), *filter(None, [os.environ.get("PYTHONPATH")])])

    done = subprocess.run(
        [sys.executable, EXAMPLE, "/user/city", *paths],
        env=os.environ | {"PYTHONPATH": search},
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=180,
    )
    assert not (tmp_path / "strays").exists(), (tmp_path / "strays").read_text()
    assert done.returncode == 0, done.stderr
    cities = Counter(json.dumps(e["user"]["city"]) if "user" in e else "(missing)" for e in events)
    assert done.stdout.splitlines() == [f"{n}\t{city}" for city, n in cities.most_common()]
    # The client has read its samples, and each worker some partitions.
    assert len(set((tmp_path / "readers").read_text().split())) == 3

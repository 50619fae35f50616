"""The sqlite3 shell and Python's sqlite3 module, each with the extension loaded."""

import json
import os
import sqlite3
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[3]
LIBRARY = os.environ.get("TREERANK_LIBRARY", str(ROOT / "ffi/target/release/libtreerank.so"))
SHELL = [os.environ.get("TREERANK_SQLITE3", "sqlite3"), "-batch", "-cmd", f'.load "{LIBRARY}"']

TABLE = "CREATE TABLE treerank_dictionaries(id INTEGER PRIMARY KEY, dictionary BLOB NOT NULL);"
TRAIN = """INSERT INTO treerank_dictionaries
    SELECT treerank_id(d), d FROM (SELECT treerank_train(doc) AS d FROM events);"""
ID = "(SELECT id FROM treerank_dictionaries)"
PACK = f"UPDATE events SET doc = treerank_pack(doc, {ID});"
INDEX = "CREATE INDEX by_user ON events(treerank_extract(doc, '$.user.name'));"


def run(database, script, before=()):
    """What the shell prints, and its errors. It goes on after one."""
    command = [*before, *SHELL, str(database)]
    done = subprocess.run(command, input=script.encode(), capture_output=True, timeout=300)
    assert done.returncode in (0, 1), done.stderr
    return done.stdout.decode(errors="replace").splitlines(), done.stderr.decode(errors="replace")


def shell(database, script):
    """The lines that the shell prints, where nothing may fail."""
    lines, errors = run(database, script)
    assert not errors
    return lines


def connect(database):
    connection = sqlite3.connect(database, isolation_level=None)
    connection.enable_load_extension(True)
    connection.load_extension(LIBRARY)
    return connection


def one(connection, sql, *parameters):
    [(value,)] = connection.execute(sql, parameters).fetchall()
    return value


def quote(text):
    return "'" + text.replace("'", "''") + "'"


def compact(value):
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)


def events(count):
    return [
        compact({"n": n, "user": {"name": f"user{n % 10}"}, "ratio": n / 8, "tags": ["a", n % 3]})
        for n in range(count)
    ]


def fill(database, documents):
    """Makes the table `events` of these texts."""
    connection = sqlite3.connect(database)
    with connection:
        connection.execute("CREATE TABLE events(id INTEGER PRIMARY KEY, doc)")
        connection.executemany("INSERT INTO events(doc) VALUES (?)", [(d,) for d in documents])
    connection.close()


def assert_whole(database, documents):
    """The file holds these events, and its index is right and in use."""
    query = "SELECT count(*) FROM events WHERE treerank_extract(doc, '$.user.name') = 'user3';"
    assert "by_user" in shell(database, f"EXPLAIN QUERY PLAN {query}")[-1]
    script = f"PRAGMA integrity_check; {query} SELECT treerank_unpack(doc) FROM events ORDER BY id;"
    expected = sum('"user3"' in document for document in documents)
    assert shell(database, script) == ["ok", str(expected), *documents]

"""Data and indexes come through all that is done to a database."""

import subprocess

import pytest
from support import (
    ID,
    INDEX,
    PACK,
    SHELL,
    TABLE,
    TRAIN,
    assert_whole,
    connect,
    events,
    fill,
    one,
    quote,
    run,
    shell,
)


@pytest.mark.parametrize(
    "script",
    [
        "VACUUM;",
        "REINDEX; ANALYZE;",
        "PRAGMA auto_vacuum = FULL; VACUUM; " + PACK,
        "BEGIN; DELETE FROM events; DELETE FROM treerank_dictionaries; ROLLBACK;",
        f"""SAVEPOINT a; UPDATE events SET doc = treerank_pack('{{}}', {ID}); SAVEPOINT b;
            DROP TABLE treerank_dictionaries; ROLLBACK TO a; {PACK} RELEASE a;""",
        "UPDATE events SET doc = treerank_unpack(doc) WHERE id % 2;",
        "PRAGMA trusted_schema = OFF; REINDEX; " + PACK,
    ],
)
def test_in_place(packed, documents, script):
    shell(packed, script)
    assert_whole(packed, documents)


@pytest.mark.parametrize("command", [".backup {}", "VACUUM INTO {};"])
def test_a_copy(packed, documents, tmp_path, command):
    shell(packed, command.format(quote(str(tmp_path / "copy"))))
    assert_whole(tmp_path / "copy", documents)


def test_a_dump_whose_rows_come_before_their_dictionary(packed, documents, tmp_path):
    dump = "\n".join(shell(packed, ".dump"))
    assert dump.index("INSERT INTO events") < dump.index("INSERT INTO treerank_dictionaries")
    shell(tmp_path / "copy", dump)
    assert_whole(tmp_path / "copy", documents)


def test_a_generated_column_comes_through_vacuum_and_a_dump(tmp_path):
    script = f"""{TABLE} CREATE TABLE events(doc, n AS (treerank_extract(doc, '$.n')) STORED);
        INSERT INTO events VALUES ('{{"n":1.5}}'); {TRAIN} {PACK} VACUUM;\n.dump"""
    dump = "\n".join(shell(tmp_path / "db", script))
    assert shell(":memory:", dump + "SELECT typeof(doc), n FROM events;") == ["blob|1.5"]


def test_a_lost_dictionary_can_be_put_back(packed, documents):
    shell(packed, "CREATE TABLE kept AS SELECT * FROM treerank_dictionaries;")
    errors = run(packed, "DELETE FROM treerank_dictionaries; DELETE FROM events WHERE id = 1;")[1]
    assert "there is no dictionary" in errors
    shell(packed, "INSERT INTO treerank_dictionaries SELECT * FROM kept;")
    assert_whole(packed, documents)


def test_a_kill_in_the_middle_of_repacking_under_wal(tmp_path):
    database, documents = tmp_path / "db", events(20_000)
    fill(database, documents)
    first = TRAIN.replace("FROM events", "FROM events WHERE id < 50")
    [_, old] = shell(
        database, f"PRAGMA journal_mode = WAL; {TABLE} {first} {PACK} {INDEX} SELECT {ID};"
    )
    second = TRAIN.replace("FROM events", "FROM events WHERE id < 500")
    repack = f"UPDATE events SET doc = treerank_pack(doc, {ID[:-1]} WHERE id != {old}))"
    # With a small cache, the open transaction's pages go to the log. Row 15,000 then takes forever.
    endless = (
        "WITH RECURSIVE r(n) AS (SELECT new.id UNION ALL SELECT n FROM r) SELECT count(*) FROM r"
    )
    script = f"""PRAGMA cache_size = 5; {second} {repack} WHERE id <= 5000;
        CREATE TEMP TRIGGER stall AFTER UPDATE ON events WHEN new.id = 15000
        BEGIN SELECT writefile('stalled', ''); {endless}; END;
        {repack} WHERE id > 5000;"""
    with subprocess.Popen([*SHELL, database, script], cwd=tmp_path) as process:
        try:
            while not (tmp_path / "stalled").exists():
                with pytest.raises(subprocess.TimeoutExpired):
                    process.wait(0.02)
        finally:
            process.kill()
    assert (tmp_path / "db-wal").stat().st_size > 0
    assert_whole(database, documents)
    assert shell(database, f"SELECT sum(treerank_id(doc) = {old}) FROM events;") == ["15000"]
    shell(database, repack + ";")
    assert_whole(database, documents)


def test_nothing_is_left_open(packed):
    connection = connect(packed)
    rows = connection.execute("SELECT treerank_extract(doc, '$.ratio') FROM events")
    next(rows)
    rows.close()
    assert one(connection, "PRAGMA journal_mode = WAL") == "wal"
    connection.execute("VACUUM")


def test_memory_is_clean(plain):
    script = f"""{TABLE} {TRAIN} {PACK} {INDEX}
        SELECT sum(treerank_extract(doc, '$.ratio')),
            max(treerank_extract(doc, '$.tags[#-1]', '$.n')) FROM events;
        SELECT treerank_extract(doc, '$.ratio'),
            treerank_extract(doc, iif(id < 3, '$', '$[')) FROM events;
        SELECT treerank_train(iif(id < 9, doc, '[')) FROM events;
        SELECT treerank_train(doc), abs(-9223372036854775807 - 1) FROM events WHERE id < 3;
        SELECT treerank_unpack(substr(doc, 1, 4)) FROM events;
        \n{SHELL[-1]}\n"""
    valgrind = ["valgrind", "-q", "--error-exitcode=9", "--leak-check=full"]
    kinds = ["--errors-for-leak-kinds=definite", "--show-leak-kinds=definite"]
    lines, _ = run(plain, script + "SELECT treerank_decode('binary', x'05');", [*valgrind, *kinds])
    assert [lines[0], lines[-1]] == ["2487.5|[2,98]", "((,),(,));"]

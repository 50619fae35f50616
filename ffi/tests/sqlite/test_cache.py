"""A connection never uses a dictionary that the table does not have."""

import sqlite3
import zlib

import pytest
from support import ID, PACK, TABLE, TRAIN, connect, events, fill, one, run, shell

READ = "SELECT treerank_unpack(doc) FROM events WHERE id = 1"
PACK_ONE = "SELECT treerank_pack('{}', ?)"


def fails(message):
    return pytest.raises(sqlite3.Error, match=message)


def load(connection):
    """Has the connection use its one dictionary, and returns the id and the bytes."""
    [(number, dictionary)] = connection.execute("SELECT * FROM treerank_dictionaries")
    one(connection, f"SELECT treerank_pack(doc, {ID}) FROM events WHERE id = 1")
    return number, dictionary


def collide(dictionary):
    """A valid dictionary of the same id and length, with other letters in the key "ratio"."""
    at = dictionary.index(b"ratio")

    def changed(bits):
        letters = bytes(0x40 | bits >> 5 * place & 31 for place in range(5))
        body = dictionary[:at] + letters + dictionary[at + 5 : -4]
        return body + zlib.crc32(body).to_bytes(4, "little")

    def id_of(stored):
        return int.from_bytes(stored[-4:], "little") % 2**23

    # A CRC is linear, so elimination finds the bits that give the id.
    basis = []
    for bits in (1 << bit for bit in range(25)):
        effect = id_of(changed(bits)) ^ id_of(changed(0))
        for known, known_bits in basis:
            if effect ^ known < effect:
                effect, bits = effect ^ known, bits ^ known_bits
        basis.append((effect, bits))
    left, bits = id_of(dictionary) ^ id_of(changed(0)), 0
    for known, known_bits in basis:
        if left ^ known < left:
            left, bits = left ^ known, bits ^ known_bits
    assert left == 0
    return changed(bits)


@pytest.mark.parametrize(
    ("begin", "undo"), [("BEGIN;", "ROLLBACK;"), ("BEGIN; SAVEPOINT s;", "ROLLBACK TO s;")]
)
def test_a_rollback_in_the_shell(plain, documents, begin, undo):
    [number] = shell(plain, f"{TABLE} BEGIN; {TRAIN} SELECT {ID}; ROLLBACK;")
    script = f"""{begin} {TRAIN} {PACK} {undo}
        UPDATE events SET doc = treerank_pack(doc, {number});
        SELECT doc FROM events;"""
    lines, errors = run(plain, script)
    assert f"there is no dictionary {number} in treerank_dictionaries" in errors
    assert lines == documents


@pytest.mark.parametrize("begin", ["", "BEGIN IMMEDIATE"])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("DELETE FROM treerank_dictionaries", "there is no dictionary"),
        ("DROP TABLE treerank_dictionaries", "no such table: treerank_dictionaries"),
        ("ALTER TABLE treerank_dictionaries RENAME TO other", "no such table"),
        ("UPDATE treerank_dictionaries SET dictionary = x'00'", "not a treerank dictionary"),
        ("UPDATE treerank_dictionaries SET dictionary = (SELECT treerank_train(1))", "another"),
    ],
)
def test_a_dictionary_that_is_deleted_or_replaced(packed, begin, change, message):
    connection = connect(packed)
    number, _ = load(connection)
    connection.execute(begin)
    one(connection, READ)
    connection.execute(change)
    with fails(message):
        one(connection, READ)
    with fails(message):
        one(connection, PACK_ONE, number)


@pytest.mark.parametrize("journal", ["DELETE", "WAL"])
def test_another_connection_adds_and_deletes(plain, documents, journal):
    shell(plain, f"PRAGMA journal_mode = {journal}; {TABLE}")
    connection = connect(plain)
    assert one(connection, READ) == documents[0]
    shell(plain, TRAIN + PACK)
    assert one(connection, READ) == documents[0]
    number, _ = load(connection)
    shell(plain, "DELETE FROM treerank_dictionaries;")
    for sql in [READ, f"SELECT treerank_pack('1', {number})", PACK.replace(ID, str(number))]:
        with fails("there is no dictionary"):
            one(connection, sql)


def test_a_reader_keeps_its_snapshot(packed, documents):
    shell(packed, "PRAGMA journal_mode = WAL;")
    connection = connect(packed)
    connection.execute("BEGIN")
    one(connection, "SELECT count(*) FROM events")
    shell(
        packed, "UPDATE events SET doc = treerank_unpack(doc); DELETE FROM treerank_dictionaries;"
    )
    assert one(connection, READ) == documents[0]


@pytest.mark.parametrize("how", ["update", "other connection", "blob", "deserialize", "restore"])
def test_old_bytes_are_not_served_for_the_same_id(packed, how):
    connection, other = connect(packed), connect(":memory:")
    connection.backup(other)
    if how == "deserialize":
        connection.deserialize(connection.serialize())
    number, dictionary = load(connection)
    assert "ratio" in one(connection, READ)
    twin, update = collide(dictionary), "UPDATE treerank_dictionaries SET dictionary = ?"
    assert one(connection, "SELECT treerank_id(?)", twin) == number
    other.execute(update, [twin])
    match how:
        case "update":
            connection.execute(update, [twin])
        case "other connection":
            connect(packed).execute(update, [twin])
        case "blob":
            connection.execute("BEGIN")
            with connection.blobopen("treerank_dictionaries", "dictionary", number) as blob:
                blob.write(twin)
        case "deserialize":
            connection.deserialize(other.serialize())
        case "restore":
            other.backup(connection)
    assert "ratio" not in one(connection, READ)


@pytest.mark.parametrize(
    "change", ["ROLLBACK TO s", "ROLLBACK", "DELETE FROM treerank_dictionaries"]
)
def test_a_change_between_the_steps_of_a_query(plain, change):
    connection = connect(plain)
    for sql in [TABLE, "BEGIN", "SAVEPOINT s", TRAIN]:
        connection.execute(sql)
    number, _ = load(connection)
    rows = connection.execute("SELECT treerank_pack(doc, ?) FROM events", [number])
    next(rows)
    connection.execute(change)
    with fails("there is no dictionary"):
        rows.fetchall()


def test_a_trigger_deletes_it_within_a_statement(plain, documents):
    trigger = """CREATE TRIGGER t AFTER UPDATE ON events WHEN new.id = 5
        BEGIN DELETE FROM treerank_dictionaries; END;"""
    assert "there is no dictionary" in run(plain, TABLE + TRAIN + trigger + PACK)[1]
    assert shell(plain, "SELECT doc FROM events;") == documents


def test_more_dictionaries_than_are_kept(tmp_path):
    documents = [f'{{"key{n}":1}}' for n in range(300) for _ in range(3)]
    fill(tmp_path / "db", documents)
    script = f"""{TABLE}
        CREATE TABLE own AS SELECT doc AS text, treerank_train(doc) AS d FROM events GROUP BY doc;
        INSERT OR IGNORE INTO treerank_dictionaries SELECT treerank_id(d), d FROM own;
        UPDATE events SET doc = treerank_pack(doc, treerank_id(d)) FROM own WHERE text = doc;
        SELECT count(*) > 256 FROM treerank_dictionaries;
        SELECT treerank_unpack(doc) FROM events;"""
    assert shell(tmp_path / "db", script) == ["1", *documents]


def test_attached_databases(packed, documents, tmp_path):
    fill(tmp_path / "main.db", events(20))
    connection = connect(tmp_path / "main.db")
    connection.executescript(TABLE + TRAIN + PACK)
    connection.execute('ATTACH ? AS "odd ""name; --"', [str(packed)])
    there = '"odd ""name; --".events'
    row = one(connection, f"SELECT doc FROM {there} WHERE id = 100")
    assert one(connection, "SELECT treerank_unpack(?)", row) == documents[99]
    connection.execute(f"INSERT INTO {there}(doc) VALUES (?)", [row])
    assert one(connection, "PRAGMA integrity_check") == "ok"
    connection.execute('DETACH "odd ""name; --"')
    with fails("there is no dictionary"):
        one(connection, "SELECT treerank_unpack(?), count(*) FROM events", row)


def test_a_temporary_table_does_not_count(plain):
    errors = run(plain, TABLE.replace("TABLE", "TEMP TABLE") + TRAIN + PACK)[1]
    assert "no such table: treerank_dictionaries" in errors


def test_a_view_does_not_count(packed):
    script = f"""DROP TABLE treerank_dictionaries; CREATE VIEW treerank_dictionaries AS
        SELECT treerank_id(doc) AS id, treerank_unpack(doc) AS dictionary FROM events; {READ};"""
    assert "cannot open view" in run(packed, script)[1]

"""What each function takes, gives and refuses."""

import sqlite3

import pytest
from support import ID, PACK, ROOT, TABLE, TRAIN, connect, one, run, shell

ROW = "(SELECT doc FROM events)"


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("treerank_pack(NULL, 1)", "NULL"),
        ("treerank_pack(NULL, NULL, NULL)", "NULL"),
        ("treerank_unpack(NULL)", "NULL"),
        ("treerank_extract(NULL, '$')", "NULL"),
        ("treerank_id(NULL)", "NULL"),
        ("treerank_train(NULL)", "NULL"),
        ("treerank_encode(NULL, ';')", "NULL"),
        ("treerank_decode('binary', NULL)", "NULL"),
        ("treerank_id('{}')", "NULL"),
        (f"treerank_id({ROW}) = {ID}", "1"),
        ("treerank_unpack(' not JSON ')", "' not JSON '"),
        ("treerank_unpack(7)", "7"),
        ("treerank_extract(' [ 1 ] ', '$[0]')", "1"),
        (f"treerank_unpack(treerank_pack(' [1.50, {{}}] ', '' || {ID}, 'JSON'))", "'[1.50,{}]'"),
        (f"treerank_unpack(treerank_pack(0.1 + 0.2, {ID}))", "'0.30000000000000004'"),
        (f"treerank_pack({ROW}, {ID}) = {ROW}", "1"),
        ("treerank_decode('dary:3', treerank_encode('dary:3', '(a,(b,c,d),e);'))", "'(,(,,),);'"),
    ],
)
def test_results(packed, call, expected):
    assert shell(packed, f"SELECT quote({call});") == [expected]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("treerank_pack('{}', :unbound)", "id is NULL"),
        ("treerank_pack('{}', 'x')", "must be an integer"),
        ("treerank_pack('{}', -1)", "there is no dictionary -1"),
        (f"treerank_pack('{{}}', {ID}, NULL)", "the format must be text"),
        (f"treerank_pack('{{}}', {ID}, 'xml')", "'json' or 'newick'"),
        (f"treerank_pack('[1,]', {ID})", "line 1, column 3"),
        (f"treerank_pack(CAST(x'22ff22' AS TEXT), {ID})", "not UTF-8 at byte 1"),
        (f"treerank_pack('1' || char(0) || '2', {ID})", "column 2"),
        (f"treerank_pack(CAST('{{}}' AS BLOB), {ID})", "cast it to TEXT"),
        (f"treerank_pack('(a,b);(c,d);', {ID}, 'newick')", "treerank_pack: line 1"),
        (f"treerank_unpack(substr({ROW}, 1, 4))", "truncated"),
        (f"treerank_unpack({ROW}, 'newick')", "no Newick tree"),
        ("treerank_unpack(x'')", "truncated"),
        ("treerank_unpack(x'5000')", "page"),
        ("treerank_extract()", "takes a document"),
        (f"treerank_extract({ROW}, 'user')", "JSON path"),
        ("treerank_extract('[', '$')", "malformed JSON"),
        ("treerank_id((SELECT substr(dictionary, 1, 20) FROM treerank_dictionaries))", "checksum"),
        ("(SELECT treerank_train('['))", "treerank_train: line 1"),
        ("treerank_encode('oak', ';')", "not the name of a family"),
        ("treerank_decode('binary', '05')", "must be a blob"),
        ("treerank_encode('free', printf('(%.*c);', 400, ','))", "past the limit"),
        (f"treerank_pack(printf('\"%.*c\"', 33 << 20, 'a'), {ID})", "past the limit on bytes"),
    ],
)
def test_an_error_names_its_cause_and_changes_nothing(packed, documents, call, message):
    script = f"""UPDATE events SET doc = iif(id < 100, '0', {call}) WHERE id > 1;
        SELECT treerank_unpack(doc) FROM events ORDER BY id;"""
    lines, errors = run(packed, script)
    assert message in errors
    assert lines == documents


def test_a_failure_within_a_transaction_changes_nothing(plain, documents):
    script = f"""{TABLE} {TRAIN} INSERT INTO events(doc) VALUES ('['); BEGIN;\n{PACK}
        COMMIT; SELECT doc FROM events;"""
    lines, errors = run(plain, script)
    assert "treerank_pack" in errors
    assert lines == [*documents, "["]


def test_the_limit_on_length_is_honoured(packed):
    connection = connect(packed)
    row = one(connection, f"SELECT treerank_pack(?, {ID})", str([10**15] * 600))
    connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, 10_000)
    for call in ["treerank_unpack(?)", "treerank_extract(?, '$')"]:
        with pytest.raises(sqlite3.DataError, match="past the limit"):
            one(connection, f"SELECT {call}", row)


def test_a_huge_dictionary_is_not_read(packed):
    script = f"UPDATE treerank_dictionaries SET dictionary = zeroblob(5 << 20); {PACK}"
    assert "a dictionary may have 4194304 bytes" in run(packed, script)[1]


def test_repacking_keeps_a_tree(packed):
    tree = "[&R]((ash:1,'wych elm':2.50[old])90:1,oak);"
    repacked = f"treerank_pack(treerank_pack(?, {ID}, 'newick'), {ID})"
    assert one(connect(packed), f"SELECT treerank_unpack({repacked}, 'newick')", tree) == tree


def test_a_row_that_rust_wrote_is_repacked_whole(packed):
    connection, row = connect(packed), (ROOT / "tests/golden/pack/newick.row").read_bytes()
    read = "SELECT treerank_unpack({}, 'newick')"
    expected = one(connection, read.format("?"), row)
    assert one(connection, read.format(f"treerank_pack(?, {ID})"), row) == expected


def test_as_deep_as_sqlite_goes(packed):
    text = "[" * 2000 + "]" * 2000
    assert one(connect(packed), f"SELECT treerank_unpack(treerank_pack(?, {ID}))", text) == text


def test_no_index_may_hold_a_row(packed):
    errors = run(packed, "CREATE INDEX rows ON events(treerank_pack(doc, 1));")[1]
    assert "non-deterministic" in errors


def test_a_schema_that_is_not_trusted_may_not_train(plain):
    script = """CREATE VIEW v AS SELECT treerank_train(doc) FROM events;
        PRAGMA trusted_schema = OFF; SELECT * FROM v;"""
    assert "unsafe use of treerank_train" in run(plain, script)[1]

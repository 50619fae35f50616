"""treerank_extract beside json_extract."""

import ctypes
import json
import random

import pytest
from support import ID, LIBRARY, ROOT, TABLE, TRAIN, compact, fill, quote, run, shell

REAL = ["aws-api-shapes", "rust-ast"]

NUMBERS = """0 -0 -0.0 1.0 1.50 1E2 1e-400 1e400 -1e400 9223372036854775807 9223372036854775808
    -9223372036854775808 -9223372036854775809 18446744073709551616 0.1234567890123456789012
    340282366920938463463374607431768211456 5e-324 1.7976931348623157e308""".split()  # noqa: SIM905
ODD = [
    *NUMBERS,
    *["null", "true", "false", '""', '"0"', "[]", "{}", '"[1]"', r'"a\u0000b"', r'"\"\\\n\t"'],
    '{"0":{"0":1,"1":[2]},"1":[{"0":3},[4]],"01":5}',
    '[[0,1],{"0":[1],"1":2},"text"]',
    '{"a":{"b":1},"a":{"c":2},"b":null}',
    '{"a":[1,2,{"b":[true,false,1.5]}],"":{"":0},"a b":1,"a.b":2,"a/b":3,"~0":4,"a]":5,"é😀":6}',
    r'{"q\"r":1,"b\\c":2,"t\tt":3,"a":{"q\"r":[4]}}',
]
STEPS = r""".a .b .c .0 .1 .01 ."0" ."" ."a" ."a.b" .a/b .~0 .a] .é😀 [0] [1] [2] [3] [01] [#] [#-0]
    [#-1] [#-2] [#-9] [4294967296] [-1] [] [ [x] [#-] . ." ."a x ."q\"r" .q\"r .q"r ."b\\c" .b\c
    ."t\tt" .* [*]""".split()  # noqa: SIM905


def describe(call):
    """All that SQL can see of a result: its type, its bytes or bits, and its subtype."""
    exact = f"iif(typeof({call}) = 'real', ieee754({call}), hex({call}))"
    return f"typeof({call}) || {exact} || json_array({call})"


def prepare(database, documents):
    """Gives `events` the rows `row` of its texts `doc`."""
    fill(database, documents)
    script = f"ALTER TABLE events ADD row; UPDATE events SET row = treerank_pack(doc, {ID});"
    shell(database, TABLE + TRAIN + script)


def assert_agree(database, cases):
    """Compares the two on each pair of a document's id and a path."""
    listed = database.with_suffix(".json")
    listed.write_text(json.dumps(cases))
    script = f"""
        CREATE TEMP TABLE cases AS SELECT value ->> 0 AS id, value ->> 1 AS path
            FROM json_each(CAST(readfile({quote(str(listed))}) AS TEXT));
        SELECT count(*) FROM cases JOIN events USING (id);
        SELECT doc, path FROM cases JOIN events USING (id)
        WHERE {describe("json_extract(doc, path)")}
            IS NOT {describe("treerank_extract(row, path)")} LIMIT 3;"""
    assert shell(database, script) == [str(len(cases))]


def paths(value, path="$"):
    """Every path of a value, and those beside them that miss."""
    yield from [path, f"{path}.missing", f"{path}.0", f"{path}[0]", f"{path}[#-1]"]
    if isinstance(value, dict):
        for key, part in value.items():
            if '"' not in key:
                yield from paths(part, f"{path}.{key if key.isalnum() else compact(key)}")
    elif isinstance(value, list):
        yield f"{path}[{len(value)}]"
        for index, part in enumerate(value):
            yield from paths(part, f"{path}[{index}]")


@pytest.mark.parametrize("name", REAL)
def test_every_path_of_real_documents(tmp_path, name):
    file = ROOT / f"benches/data/documents/{name}.jsonl"
    lines = [line for line in file.read_text().split("\n") if 0 < len(line) < 3000]
    values = [json.loads(line) for line in lines[:: len(lines) // 150 + 1]]
    prepare(tmp_path / "db", [compact(value) for value in values])
    cases = [(at, path) for at, value in enumerate(values, 1) for path in paths(value)]
    assert_agree(tmp_path / "db", cases)


def test_real_numbers_to_the_last_bit(tmp_path):
    pick = random.Random(1)
    spelled = [
        f"{pick.random():.{pick.randint(1, 19)}f}e{pick.randint(-30, 30)}" for _ in range(5000)
    ]
    for _ in range(20_000):
        size = 10 ** pick.randint(0, 15)
        spelled.append(f"{pick.uniform(-size, size):.{pick.randint(1, 6)}f}")
    prepare(tmp_path / "db", [f'{{"a":{number}}}' for number in spelled + NUMBERS])
    assert_agree(tmp_path / "db", [(at + 1, "$.a") for at in range(len(spelled + NUMBERS))])


def test_odd_and_malformed_paths(tmp_path):
    pick = random.Random(2)
    documents = ODD + [f'{{"a":{document}}}' for document in ODD]
    prepare(tmp_path / "db", documents)
    short = ["", "a", "$", "$$", *("$" + step for step in STEPS)]
    cases = [(at + 1, path) for at in range(len(documents)) for path in short]
    for at in (at for at, document in enumerate(documents, 1) if len(document) > 32):
        cases += [(at, "$" + "".join(pick.choices(STEPS[:24], k=3))) for _ in range(100)]
        cases += [(at, "$" + first + second) for first in STEPS[:18:3] for second in STEPS]

    def answers(function, column):
        """An error leaves its case out."""
        queries = (
            f"SELECT {at}, {describe(f'{function}({column}, path)')}, path"
            f" FROM events, (SELECT {quote(path)} AS path) WHERE id = {at};"
            for at, path in cases
        )
        return run(tmp_path / "db", "\n".join(queries))[0]

    expected = answers("json_extract", "doc")
    assert len(cases) / 2 < len(expected) < len(cases)
    assert answers("treerank_extract", "row") == expected
    assert answers("treerank_extract", "doc") == expected


@pytest.mark.parametrize(
    "arguments",
    [
        "",
        ", NULL",
        ", '$.a', NULL",
        ", '$.a', '$.b', '$.none', '$.b[#-1]'",
        ", CAST('$.a' AS BLOB)",
    ],
)
def test_other_numbers_and_types_of_paths(tmp_path, arguments):
    prepare(tmp_path / "db", ['{"a":1.50,"b":[true,"x"]}'])
    calls = [f"json_extract(doc{arguments})", f"treerank_extract(row{arguments})"]
    expected, found = shell(
        tmp_path / "db", "".join(f"SELECT {describe(c)} FROM events;" for c in calls)
    )
    assert found == expected


def test_a_key_is_found_however_it_was_escaped(tmp_path):
    prepare(tmp_path / "db", [r'{"a":{"\u00e9\ud83d\ude00\/":"\u00e9"}}'])
    for path in [r'$.a."\u00e9\ud83d\ude00\/"', '$.a."é😀/"', "$.a.é😀/"]:
        query = f"SELECT treerank_extract(row, {quote(path)}) FROM events;"
        assert shell(tmp_path / "db", query) == ["é"]


def test_a_utf_16_database():
    script = f"""PRAGMA encoding = 'UTF-16be'; CREATE TABLE events(doc);
        INSERT INTO events VALUES ('{{"é":["😀",1.5]}}'); {TABLE} {TRAIN}
        UPDATE events SET doc = treerank_pack(doc, {ID});
        SELECT treerank_unpack(doc), treerank_extract(doc, '$.é[0]'),
            treerank_extract(doc, '$.é[1]') FROM events;"""
    assert shell(":memory:", script) == ['{"é":["😀",1.5]}|😀|1.5']


def pack_tree(parents, labels):
    """The row that the C API makes of a tree, with no dictionary."""
    library, row, length = ctypes.CDLL(LIBRARY), ctypes.c_void_p(), ctypes.c_size_t()
    texts = [ctypes.create_string_buffer(label) for label in labels]
    pairs = [field for text in texts for field in (ctypes.addressof(text), len(text) - 1)]
    arrays = (ctypes.c_int32 * len(parents))(*parents), (ctypes.c_size_t * len(pairs))(*pairs)
    tree = (ctypes.c_size_t * 3)(len(parents), *map(ctypes.addressof, arrays))
    assert (
        library.treerank_pack_tree(None, None, tree, ctypes.byref(row), ctypes.byref(length)) == 0
    )
    packed = ctypes.string_at(row, length.value)
    library.treerank_free(row)
    return packed


def test_values_that_only_other_languages_write(tmp_path):
    # The labels of the spec for a map, bytes, a tuple variant, a tree, and the key 0.
    labels = [b"\xf6", b"b", b"\xfb\x07\x08", b"v", b"\xf8Pair", b"x", b"y"]
    labels += [b"t", b"\xfa", b"root", b"leaf", b"\xfd", b"zero"]
    row = pack_tree([-1, 0, 0, 0, 0, 4, 4, 0, 0, 8, 9, 0, 0], labels)
    script = f"""CREATE TABLE events(id INTEGER PRIMARY KEY, row, doc);
        INSERT INTO events SELECT 1, row, treerank_unpack(row) FROM (SELECT x'{row.hex()}' AS row);
        SELECT doc FROM events;"""
    value = json.loads(shell(tmp_path / "db", script)[0])
    assert [value["b"], value["v"], value["0"]] == [[7, 8], {"Pair": ["x", "y"]}, "zero"]
    assert_agree(tmp_path / "db", [(1, path) for path in paths(value)])

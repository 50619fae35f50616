"""The SQL of docs/sqlite.md, in its order."""

import re

from support import ROOT, run, shell

BLOCK = re.compile(r"```sql\n(.*?)```\n(?:```text\n(.*?)```)?", re.DOTALL)
BLOCKS = BLOCK.findall((ROOT / "docs/sqlite.md").read_text())


def test_each_block_prints_what_the_page_shows(tmp_path):
    assert len(BLOCKS) >= 10
    for script, printed in BLOCKS:
        lines = shell(tmp_path / "db", "PRAGMA trusted_schema = OFF;\n" + script)
        assert lines == printed.splitlines(), script


def test_the_guards_hold_and_come_through_a_dump(tmp_path):
    for script, _ in BLOCKS:
        shell(tmp_path / "db", script)
        if "keep_needed" in script:
            break
    shell(tmp_path / "copy", "\n".join(shell(tmp_path / "db", ".dump")))
    for change, message in [
        ("DELETE FROM treerank_dictionaries", "in use"),
        ("UPDATE treerank_dictionaries SET dictionary = x'00'", "never changes"),
        ("REPLACE INTO treerank_dictionaries SELECT dictionary, x'00' FROM packing", "has this id"),
    ]:
        assert message in run(tmp_path / "copy", change + ";")[1]
    query = "PRAGMA integrity_check; SELECT * FROM documents;"
    assert shell(tmp_path / "copy", query) == shell(tmp_path / "db", query)

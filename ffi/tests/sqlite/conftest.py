import pytest

pytest.register_assert_rewrite("support")

from support import INDEX, PACK, TABLE, TRAIN, events, fill, shell  # noqa: E402


@pytest.fixture
def documents():
    return events(200)


@pytest.fixture
def plain(tmp_path, documents):
    """A file of events as text."""
    fill(tmp_path / "events.db", documents)
    return tmp_path / "events.db"


@pytest.fixture
def packed(plain):
    """A file of packed events, with an index."""
    shell(plain, TABLE + TRAIN + PACK + INDEX)
    return plain

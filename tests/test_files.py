import os

import pytest

from sgica.files import check_writable, write_whole


@pytest.mark.parametrize("act", [check_writable, lambda path: write_whole(path, [b"new"])])
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("nowhere/out", "its folder does not exist"),
        ("kept/out", "its folder does not exist"),
        ("shut", "it is a folder"),
        ("shut/out", "its folder is read-only"),
        ("kept", "the file is read-only"),
        ("link", "the file is read-only"),
    ],
)
def test_a_path_that_cannot_be_written_is_refused_with_its_cause(act, name, cause, tmp_path):
    (tmp_path / "shut").mkdir(mode=0o555)
    (tmp_path / "kept").write_bytes(b"old")
    (tmp_path / "kept").chmod(0o444)
    (tmp_path / "link").symlink_to("kept")
    with pytest.raises(OSError, match=cause) as refusal:
        act(tmp_path / name)
    assert refusal.value.filename == str(tmp_path / name)
    assert (tmp_path / "kept").read_bytes() == b"old"
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["kept", "link", "shut"]


def test_the_longest_name_can_be_written_and_checking_creates_nothing(tmp_path):
    path = tmp_path / ("a" * 255)
    check_writable(path)
    assert not any(tmp_path.iterdir())
    write_whole(path, [b"new"])
    assert path.read_bytes() == b"new"


def test_a_pipe_is_written_to():
    reading, writing = os.pipe()
    write_whole(f"/dev/fd/{writing}", [b"new"])
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        assert pipe.read() == b"new"

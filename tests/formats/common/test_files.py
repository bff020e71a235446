import errno
import gzip
import os

import pytest

from exactmoo import ModelError
from exactmoo.formats.common.files import write_atomic

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


def test_gzip_holds_no_time_and_no_name(tmp_path):
    write_atomic(tmp_path / "a.gz", "é\n")
    data = (tmp_path / "a.gz").read_bytes()
    assert gzip.decompress(data) == b"\xc3\xa9\n"
    assert data[3:8] == bytes(5)


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(errno.ENOSPC, "No space left"), ModelError), (KeyboardInterrupt, KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(
    tmp_path, monkeypatch, failure, raised
):
    def fail(descriptor):
        raise failure

    path = tmp_path / "a"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_atomic(path, "new")
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("name", ["absent/a", "", "new/"])
def test_a_bad_path_is_named(tmp_path, name):
    with pytest.raises(ModelError, match=f"{name}: cannot write the file"):
        write_atomic(f"{tmp_path}/{name}", "new")
    assert not list(tmp_path.iterdir())


@posix
def test_links_and_permissions_are_kept(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    write_atomic(link, b"new")
    assert link.is_symlink()
    assert target.read_text() == "new"
    assert target.stat().st_mode & 0o777 == 0o640


@posix
def test_a_pipe_is_written_in_place(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomic(pipe, "new")
        assert reader.read() == b"new"
    assert pipe.is_fifo()


@posix
def test_standard_output_keeps_what_was_printed_before(capfd):
    print("first")
    write_atomic("/dev/stdout", "second\n")
    assert capfd.readouterr().out == "first\nsecond\n"

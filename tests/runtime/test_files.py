"""A file is written whole or not at all."""

import os

import pytest

from sage_nac.runtime.files import write_atomically


def test_a_file_that_cannot_grow_stays_as_it_was(python, tmp_path):
    (tmp_path / "a").write_text("before")
    code = """
import resource
from sage_nac.runtime.files import write_atomically
resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
for size in (101, 10**6):
    try:
        write_atomically("a", bytes(size))
    except OSError as error:
        print(error.filename, error.strerror)
"""
    assert python(code, cwd=tmp_path).splitlines() == ["a File too large"] * 2
    assert os.listdir(tmp_path) == ["a"] and (tmp_path / "a").read_text() == "before"


def test_a_link_and_a_pipe_are_written_through(python, tmp_path):
    (tmp_path / "link").symlink_to("a")
    write_atomically(tmp_path / "link", b"text")
    assert (tmp_path / "link").is_symlink() and (tmp_path / "a").read_text() == "text"
    code = "from sage_nac.runtime.files import *; write_atomically('/dev/stdout', b'x' * 10**6)"
    assert python(code) == "x" * 10**6


def test_an_error_names_the_users_path(tmp_path):
    (tmp_path / "a").touch()
    with pytest.raises(NotADirectoryError) as raised:
        write_atomically(tmp_path / "a" / "b", b"")
    assert raised.value.filename == str(tmp_path / "a" / "b")

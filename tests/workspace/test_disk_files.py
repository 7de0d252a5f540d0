"""Reading files as people save them, and refusing those that hold no text."""

import codecs
import os
import random

import pytest

from locfaults import limits
from locfaults.engine.interface import Unreadable
from locfaults.workspace.disk import DiskFiles

TEXT = "// Größe in €\r\nclass A {\r}\n"


@pytest.fixture
def read(tmp_path):
    def write_and_read(data):
        (tmp_path / "A.java").write_bytes(data)
        return DiskFiles().read(str(tmp_path / "A.java"))

    return write_and_read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_each_encoding_gives_the_same_text_with_its_line_ends(read, encoding):
    assert read(TEXT.encode(encoding)) == TEXT


def test_big_endian_mark(read):
    assert read(codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be")) == TEXT


def test_utf16_without_a_mark_that_is_mostly_not_latin(read):
    text = "// 最大値を一つ返す関数です\nclass A {}\n" * 3
    assert read(text.encode("utf-16-le")) == text


def test_bytes_that_windows_1252_leaves_undefined(read):
    assert read(b"// \x81\x80") == "// \x81€"


@pytest.mark.parametrize("text", ["", "A", "class A {} // \0 \x1b\f\x1a"])
def test_short_files_and_stray_control_characters_are_text(read, text):
    assert read(text.encode()) == text


@pytest.mark.parametrize("data", [random.Random(1).randbytes(4000), bytes(100), b"\xca\xfe\xba\xbe\0\0\0=\0\x0f\n\0\2"])
def test_binary_files_are_refused(read, data):
    with pytest.raises(Unreadable, match="binary"):
        read(data)


def test_truncated_utf16(read):
    with pytest.raises(Unreadable, match="UTF-16-LE text, but is damaged"):
        read(codecs.BOM_UTF16_LE + TEXT.encode("utf-16-le")[:-1])


def test_the_size_limit_is_exact(read):
    assert len(read(b" " * limits.FILE_BYTES)) == limits.FILE_BYTES
    with pytest.raises(Unreadable, match="4,000,001 bytes") as refusal:
        read(b" " * (limits.FILE_BYTES + 1))
    assert refusal.value.code == "limit"


def test_what_is_no_regular_file(tmp_path):
    os.mkfifo(tmp_path / "Pipe.java")
    (tmp_path / "Folder.java").mkdir()
    (tmp_path / "Loop.java").symlink_to("Loop.java")
    for name, words in {"Pipe.java": "a pipe", "Folder.java": "a folder", "Loop.java": "symbolic links"}.items():
        with pytest.raises(Unreadable, match=words):
            DiskFiles().read(str(tmp_path / name))


def test_a_missing_file(tmp_path):
    assert DiskFiles().read(str(tmp_path / "A.java")) is None

"""Text files as people save them. `read_text` reads one."""

from __future__ import annotations

import codecs
import os
import re
import stat

from locfaults import limits
from locfaults.engine.interface import Unreadable

# The mark of UTF-32 LE starts with that of UTF-16 LE, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# Python's codec rejects five bytes that Windows reads as the code points of the same number.
_WINDOWS_1252 = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0xA0)}
_NOT_IN_TEXT = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE = 8192


def read_text(path: str) -> str | None:
    """The text with its line ends and without a byte-order mark, or `None` if there is no such file."""
    try:
        # Opening a pipe would wait for a writer, so the kind of file is settled first.
        _require_small_file(os.stat(path))
        with open(path, "rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return None
    except OSError as error:
        raise Unreadable(f"cannot read this file: {describe_error(error)}") from None
    _require_small(len(data))
    return _decode(data)


def stamp_of(path: str) -> tuple[int, ...] | None:
    """What changes whenever the file does, or `None` if there is no such file."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def describe_error(error: OSError) -> str:
    """The system's reason, to follow a colon in a message."""
    reason = error.strerror or str(error)
    return reason[:1].lower() + reason[1:]


def _require_small_file(status: os.stat_result) -> None:
    if stat.S_ISDIR(status.st_mode):
        raise Unreadable("this is a folder, not a file")
    if not stat.S_ISREG(status.st_mode):
        raise Unreadable("this is a pipe, a socket or a device, not a regular file")
    _require_small(status.st_size)


def _require_small(size: int) -> None:
    if size > limits.FILE_BYTES:
        raise Unreadable(f"this file has {size:,} bytes, and the limit is {limits.FILE_BYTES:,}", "limit")


def _decode(data: bytes) -> str:
    if encoding := _wide_encoding(data):
        try:
            text = data.decode(encoding).removeprefix("\ufeff")
        except UnicodeDecodeError as error:
            message = f"this file starts as {encoding.upper()} text, but is damaged at byte {error.start:,}"
            raise Unreadable(message) from None
    else:
        data = data.removeprefix(codecs.BOM_UTF8)
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text = data.decode("latin-1").translate(_WINDOWS_1252)
    # Java allows any character in a comment, so a stray control character does not make a file binary.
    sample = text[:_SAMPLE]
    if len(_NOT_IN_TEXT.findall(sample)) > 2 + len(sample) // 50:
        raise Unreadable("this is a binary file, not text")
    return text


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 and UTF-32 by their marks. Without a mark, UTF-16 shows as a zero in every other byte of ASCII."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) > max(min(len(data), _SAMPLE) // 8, 3 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None

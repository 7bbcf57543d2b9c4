"""One file inside gzip, bzip2, xz or zip."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from collections.abc import Callable
from typing import Any

from sgica.io import limits
from sgica.io.errors import reading

STREAMS: dict[str, tuple[bytes, Callable[[io.BytesIO], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh\d1AY&SY", bz2.open),
    "xz": (rb"\xfd7zXZ\0", lzma.open),
}
PIECE = 2**20


def unpack(content: bytes) -> bytes:
    """The file inside, or `content` itself if it is not packed."""
    for name, (signature, opener) in STREAMS.items():
        if re.match(signature, content):
            with reading(f"{name} file"):
                return _limited(lambda: opener(io.BytesIO(content)))  # noqa: B023
    if content.startswith(b"PK\x03\x04"):
        with reading(".xlsx workbook or zip archive"), zipfile.ZipFile(io.BytesIO(content)) as book:
            names = [name for name in book.namelist() if not re.search("^__MACOSX/|/$", name)]
            if len(names) == 1:
                return _limited(lambda: book.open(names[0]))
    return content


def _limited(opened: Callable[[], Any]) -> bytes:
    """Measure first, keeping nothing, so that a refusal takes no memory."""
    size = 0
    with opened() as stream:
        while piece := stream.read(PIECE):
            size += len(piece)
            limits.check_unpacked(size)
    with opened() as stream:
        return bytes(stream.read(size))

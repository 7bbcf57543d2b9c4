"""What the stored formats share: a versioned header, and writing that loses nothing."""

import errno
import json
import os
import secrets
from collections.abc import Iterable
from pathlib import Path
from typing import Any


def read_header(line: str | bytes, name: str, version: int, kind: str) -> dict[str, Any]:
    """The first line of a file in the format `name`, which a message calls `kind`."""
    try:
        header = json.loads(line)
    except (ValueError, RecursionError):
        header = None
    if not isinstance(header, dict) or header.get("format") != name:
        raise ValueError(f"this is not {kind}: its first line is not the header of one")
    if header.get("version") not in range(1, version + 1):
        raise ValueError(
            f"the file has format version {header.get('version')!r}, and this sgica reads "
            f"up to version {version}: a later version needs a newer sgica"
        )
    return header


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise the OSError that writing `path` would, so that it can come before the work."""
    file, folder = Path(path), Path(os.path.realpath(path)).parent
    if file.is_dir():
        raise OSError(errno.EISDIR, "it is a folder, not a file", str(path))
    if not _is_stream(file) and not folder.is_dir():
        raise OSError(errno.ENOENT, "its folder does not exist", str(path))
    if file.exists() and _is_read_only(file):
        raise OSError(errno.EACCES, "the file is read-only", str(path))
    if not _is_stream(file) and _is_read_only(folder):
        raise OSError(errno.EACCES, "its folder is read-only", str(path))


def write_whole(path: str | os.PathLike[str], parts: Iterable[bytes]) -> None:
    """An older file at `path` stays as it is until the new one is complete."""
    check_writable(path)
    try:
        if _is_stream(Path(path)):
            Path(path).write_bytes(b"".join(parts))
        else:
            _replace(Path(os.path.realpath(path)), parts)  # through a link
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None


def _is_stream(path: Path) -> bool:
    """A pipe or a device is written to, and never replaced."""
    return path.exists() and not path.is_file()


def _is_read_only(path: Path) -> bool:
    """By its mode too, since the system lets root write anything."""
    return not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))


def _replace(target: Path, parts: Iterable[bytes]) -> None:
    draft = target.with_name(f".sgica-{secrets.token_hex(8)}.partial")
    try:
        with draft.open("wb") as file:
            if target.exists():
                draft.chmod(target.stat().st_mode)
            file.writelines(parts)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)

"""What the stored formats share: a versioned header, and writing that loses nothing."""

import errno
import json
import os
import secrets
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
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
    with _blaming(path):
        if _is_stream(Path(path)):
            Path(path).write_bytes(b"".join(parts))
        else:
            _replace(Path(os.path.realpath(path)), parts)  # through a link


def append(path: Path, content: bytes) -> None:
    """Return only when all of `content` is on the disk."""
    with _blaming(path), path.open("r+b") as file:  # buffered, so a short write is taken up again
        file.seek(0, os.SEEK_END)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def sole_writer(path: Path) -> Iterator[None]:
    """Refuse a second process that asks for `path`. The system frees the lock of one that dies."""
    check_writable(path)
    if _is_stream(path):
        raise OSError(errno.EINVAL, "it must be a file, not a pipe or a device", str(path))
    # The lock is beside the file, since the file itself may be replaced.
    target = path.resolve()
    lock = target.with_name(f".sgica-{zlib.crc32(os.fsencode(target.name)):08x}.lock")
    with lock.open("ab") as file:
        try:
            _lock(file.fileno())
            # Its last holder may have removed it since it was opened here.
            ours = os.path.samestat(os.fstat(file.fileno()), lock.stat())
        except (BlockingIOError, PermissionError, FileNotFoundError):
            ours = False
        if not ours:
            raise OSError(errno.EBUSY, "another sgica process is writing to it", str(path))
        try:
            yield
        finally:
            with suppress(OSError):
                lock.unlink()


def _lock(descriptor: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:  # some network file systems have no locks
            if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP):
                raise


@contextmanager
def _blaming(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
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
            with suppress(OSError):  # the file may be new, and a memory stick has no modes
                draft.chmod(target.stat().st_mode)
            file.writelines(parts)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)

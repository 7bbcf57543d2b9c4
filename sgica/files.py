"""What the stored formats share: a versioned header, and writing that loses nothing."""

import json
import os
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
    if header.get("version") != version:
        raise ValueError(
            f"the file has format version {header.get('version')!r}, and this sgica reads "
            f"version {version}: a later version needs a newer sgica"
        )
    return header


def write_whole(path: str | os.PathLike[str], parts: Iterable[bytes]) -> None:
    """An older file at `path` stays as it is until the new one is complete."""
    try:
        if Path(path).exists() and not Path(path).is_file():  # a pipe or a device is not replaced
            Path(path).write_bytes(b"".join(parts))
        else:
            _replace(Path(path).resolve(), parts)  # through a link
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None


def _replace(target: Path, parts: Iterable[bytes]) -> None:
    draft = target.with_name(f".{target.name}.{os.getpid()}.partial")
    try:
        with draft.open("wb") as file:
            if target.exists():
                draft.chmod(target.stat().st_mode)
            file.writelines(parts)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)

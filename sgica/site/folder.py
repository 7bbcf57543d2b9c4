"""Writing a site's files into a folder, so that nothing in it is ever lost.

The folder itself stays, since it may be a checkout or a server's root. A manifest in it lists the
files that are the site's, and no other file is touched.
"""

import errno
import json
import os
import shutil
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from sgica.files import check_writable, read_header, sole_writer

MANIFEST = "sgica-site.json"
FORMAT, VERSION = "sgica-site", 1

_SCRATCH = ".sgica-"  # the start of the lock's name too
_DRAFT = f"{_SCRATCH}draft"


def check_folder(folder: Path, names: Collection[str] = ()) -> set[str]:
    """Raise what writing `names` there would. Return the names of the earlier site's files."""
    if not os.path.lexists(folder):
        *_, outermost = _missing(folder)
        check_writable(outermost)
        return set()
    if not folder.is_dir():
        raise OSError(errno.ENOTDIR, "it is not a folder", str(folder))
    present = {path.name for path in folder.iterdir() if not path.name.startswith(_SCRATCH)}
    if present and MANIFEST not in present:
        raise ValueError(
            f"{folder} is not empty, and sgica site did not write it: name a new or an empty folder"
        )
    listed = present & _listed(folder / MANIFEST) if present else set()
    ours = {name for name in listed if _is_plain_file(folder / name)}
    if in_the_way := sorted((present - ours) & {MANIFEST, *names}):
        raise ValueError(f"sgica site did not write {folder / in_the_way[0]}: move it away")
    for name in sorted({MANIFEST, *ours}):
        check_writable(folder / name)
    return ours


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """Put `files` in place of the earlier site. After a failure, all is as it was."""
    manifest = json.dumps({"format": FORMAT, "version": VERSION, "files": sorted(files)})
    made, draft = _missing(folder), folder / _DRAFT
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with sole_writer(folder / MANIFEST):
            earlier = check_folder(folder, files)
            shutil.rmtree(draft, ignore_errors=True)  # of a build that was killed
            try:
                _exchange(folder, earlier, {MANIFEST: f"{manifest}\n".encode(), **files})
            finally:
                shutil.rmtree(draft, ignore_errors=True)
    except BaseException as error:
        for path in made:
            with suppress(OSError):
                path.rmdir()
        if isinstance(error, OSError):
            raise OSError(error.errno, error.strerror, str(folder)) from None
        raise


def _exchange(folder: Path, earlier: set[str], files: Mapping[str, bytes]) -> None:
    """All that needs room on the disk comes first. Then files are only renamed."""
    new, old = folder / _DRAFT / "new", folder / _DRAFT / "old"
    new.mkdir(parents=True)
    old.mkdir()
    for name, content in files.items():
        (new / name).write_bytes(content)
    for name in earlier:
        shutil.copy2(folder / name, old / name)
    try:
        # In this order the manifest lists every file of ours, even if the process is killed.
        _remove(folder, earlier - files.keys())
        _move(files, new, folder)
    except BaseException:
        _remove(folder, files.keys() - earlier)
        _move(earlier, old, folder)
        raise


def _move(names: Iterable[str], source: Path, target: Path) -> None:
    for name in names:
        (source / name).replace(target / name)


def _remove(folder: Path, names: Iterable[str]) -> None:
    for name in names:
        (folder / name).unlink(missing_ok=True)


def _listed(manifest: Path) -> set[str]:
    try:
        header = read_header(manifest.read_bytes(), FORMAT, VERSION, "a site's manifest")
        if not isinstance(names := header.get("files"), list):
            raise ValueError("it lists no files")
    except ValueError as error:
        raise ValueError(f"{manifest}: {error}") from None
    return {MANIFEST, *map(str, names)}


def _is_plain_file(path: Path) -> bool:
    return path.is_file() and not path.is_symlink()


def _missing(folder: Path) -> list[Path]:
    """The folders that have yet to be made, from the inside out."""
    return [path for path in (folder, *folder.parents) if not os.path.lexists(path)]

"""How much memory is free: on the machine, and under a container's limit."""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import psutil

OWN_GROUPS = Path("/proc/self/cgroup")
GROUPS = Path("/sys/fs/cgroup")


class _Names(NamedTuple):
    """What a version of Linux's control groups calls things."""

    folder: str
    limit: str
    usage: str
    cache: str  # the line of memory.stat for cached files, which the system can drop


_VERSION_1 = _Names(
    "memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"
)
_VERSION_2 = _Names("", "memory.max", "memory.current", "inactive_file")


def free_on_machine() -> float:
    """In bytes. It is infinite if the system will not say."""
    try:
        return float(psutil.virtual_memory().available)
    except (OSError, psutil.Error):
        return math.inf


def free_in_container() -> float:
    """In bytes, under the tightest limit. It is infinite if there is none, as outside Linux."""
    return min((_free_in(folder, names) for folder, names in _groups()), default=math.inf)


def _groups() -> Iterator[tuple[Path, _Names]]:
    """This process's group and all above it. In a container, only the top one may be visible."""
    with suppress(OSError, ValueError):
        for line in OWN_GROUPS.read_text("utf-8").splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or "memory" in controllers.split(","):
                names = _VERSION_1 if controllers else _VERSION_2
                own = PurePosixPath(path.lstrip("/"))
                for group in (own, *own.parents):
                    yield GROUPS / names.folder / group, names


def _free_in(folder: Path, names: _Names) -> float:
    try:
        limit = int((folder / names.limit).read_bytes())
        usage = int((folder / names.usage).read_bytes())
    except (OSError, ValueError):  # there is no such group, or its limit is the word "max"
        return math.inf
    with suppress(OSError, ValueError, KeyError):
        lines = (folder / "memory.stat").read_text("utf-8").splitlines()
        usage -= int(dict(line.split() for line in lines)[names.cache])
    return max(limit - usage, 0)

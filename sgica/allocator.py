"""Making Linux's C library give freed memory back. On other systems these do nothing.

Left to itself, it keeps a heap for each thread, and in each heap freed matrices of up to 32 MB.
The server has a thread for each rerun, and so would grow with every large run that it has shown.
"""

import ctypes
import os


def _load_glibc() -> ctypes.CDLL | None:
    """`platform.libc_ver` would read the interpreter's own file, which some systems forbid."""
    try:
        return ctypes.CDLL(None) if os.confstr("CS_GNU_LIBC_VERSION") else None
    except (AttributeError, ValueError, OSError):  # Windows, macOS and musl, in that order
        return None


_GLIBC = _load_glibc()
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8  # as in malloc.h


def keep_one_small_heap() -> None:
    """Python's threads take turns anyway. Call this before they start."""
    if _GLIBC:
        _GLIBC.mallopt(_ARENA_MAX, 1)
        _GLIBC.mallopt(_MMAP_THRESHOLD, 16 * 2**20)
        _GLIBC.mallopt(_TRIM_THRESHOLD, 32 * 2**20)


def release_freed_memory() -> None:
    if _GLIBC:
        _GLIBC.malloc_trim(0)

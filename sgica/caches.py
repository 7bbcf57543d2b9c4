"""Caches that are bounded by bytes, and not by a number of entries.

Entries differ greatly in size: a key that holds a visitor's drawn matrix is many times larger.
"""

import gc
import sys
import threading
from collections.abc import Callable, Hashable, Iterable
from functools import wraps
from types import FunctionType, ModuleType
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np
from cachetools import LRUCache

# A cache's own bookkeeping takes about this much for each entry.
ENTRY_BYTES = 300
# The allocator and an instance's attributes add about this much to what `sys.getsizeof` reports.
OBJECT_BYTES = 24
# Code is not counted, since it stays in memory whether or not an entry refers to it.
_CODE = (type, ModuleType, FunctionType)

_Key = TypeVar("_Key", bound=Hashable)
_Value = TypeVar("_Value")


def size_of(root: object) -> int:
    """About how many bytes an object takes, with all that it refers to.

    >>> size_of({"matrix": np.zeros((100, 100))}) // 1000
    80
    """
    seen: set[int] = set()
    parts = [root]
    total = 0
    # References are followed a level at a time, so that most of the looping is done in C.
    while parts:
        new = {id(part): part for part in parts if not isinstance(part, _CODE)}
        parts = [new[address] for address in new.keys() - seen]
        seen.update(new)
        total += OBJECT_BYTES * len(parts) + sum(map(sys.getsizeof, parts))
        # A view's data belong to its base, which the collector does not report.
        bases = [part.base for part in parts if type(part) is np.ndarray]
        parts = gc.get_referents(*parts) + bases
    return total


class Cache:
    """Forgets the least recently used entries first. Keys count too, and threads may share it.

    An entry that is larger than the whole budget is kept alone.
    """

    def __init__(self, budget: int) -> None:
        self._entries: LRUCache[Hashable, tuple[Any, int]] = LRUCache(
            budget, lambda entry: min(entry[1], budget)
        )
        self._pinned: dict[Hashable, tuple[Any, int]] = {}
        self._lock = threading.Lock()

    def pin(self, key: Hashable, value: Any) -> None:
        """Keep an entry for good, outside the budget. Visitors must not be able to add to these."""
        self._pinned[key] = value, 0

    def put(self, key: Hashable, value: Any, size: int | None = None) -> None:
        """`size` is that of the value, if it is known already."""
        size = ENTRY_BYTES + size_of(key) + (size_of(value) if size is None else size)
        with self._lock:
            self._entries[key] = value, size

    def make_room(self) -> None:
        """If it is full, forget an entry now, so that it is gone before its successor is made."""
        with self._lock:
            if self._entries.currsize + ENTRY_BYTES > self._entries.maxsize:
                self._entries.popitem()

    def get(self, key: Hashable) -> Any:
        return self.among([key]).get(key)

    def among(self, keys: Iterable[Hashable]) -> dict[Any, Any]:
        """The entries that it has for these keys."""
        with self._lock:
            found = ((key, self._entries.get(key) or self._pinned.get(key)) for key in keys)
            return {key: entry[0] for key, entry in found if entry}

    def keys(self) -> list[Hashable]:
        with self._lock:
            return list(self._entries)


def cached(budget: int) -> Callable[[Callable[[_Key], _Value]], Callable[[_Key], _Value]]:
    """Like `functools.lru_cache` for a function of one argument, with a budget in bytes."""

    def decorate(function: Callable[[_Key], _Value]) -> Callable[[_Key], _Value]:
        cache = Cache(budget)

        @wraps(function)
        def look_up(key: _Key) -> _Value:
            value: _Value = cache.get(key)
            if value is None:
                value = function(key)
                cache.put(key, value)
            return value

        return look_up

    return decorate


class WeakCache:
    """A cache of what is made from an object, such as a run's picture.

    An entry is forgotten when its object is. So nothing that is made from a visitor's own data
    outlives their session.
    """

    def __init__(self, budget: int) -> None:
        self._budget = budget
        self._entries: WeakKeyDictionary[Any, tuple[Any, int]] = WeakKeyDictionary()
        self._lock = threading.Lock()

    def get(self, owner: object, make: Callable[[], _Value]) -> _Value:
        with self._lock:
            entry = self._entries.pop(owner, None)
            if entry is not None:
                # Putting it back makes it the most recent.
                self._entries[owner] = entry
                kept: _Value = entry[0]
                return kept
        value = make()
        size = ENTRY_BYTES + size_of(value)
        with self._lock:
            entries = list(self._entries.items())
            excess = size + sum(taken for _, (_, taken) in entries) - self._budget
            for oldest, (_, taken) in entries:
                if excess <= 0:
                    break
                del self._entries[oldest]
                excess -= taken
            self._entries[owner] = value, size
        return value

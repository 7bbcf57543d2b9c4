"""Caches keep to their bytes, whatever their entries hold."""

import gc
import pickle
import tracemalloc
import weakref

import numpy as np
import pytest

from sgica.caches import Cache, WeakCache, size_of
from sgica.runs.drawn_matrix import drawing
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario


def drawn(seed):
    return Scenario(mixing=drawing(np.random.default_rng(seed).normal(size=(60, 20))))


def memory_kept_by(make):
    tracemalloc.start()
    try:
        kept = make()
        gc.collect()  # it also empties Python's lists of free tuples
        return tracemalloc.get_traced_memory()[0], kept
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("scenario", [Scenario(), Scenario(s=12), Scenario(r=300, theta=0.1)])
def test_a_runs_size_is_about_the_memory_that_it_takes(scenario):
    sent = pickle.dumps(run_scenario(scenario, 60), 5)
    memory, run = memory_kept_by(lambda: pickle.loads(sent))
    assert 0.95 < size_of(run) / memory < 1.4


def test_small_records_under_large_keys_keep_to_the_budget():
    def filled():
        cache = Cache(500_000)
        for seed in range(40):
            cache.put(("otherSeeds", drawn(seed)), True)
        return cache

    memory, cache = memory_kept_by(filled)
    assert 200_000 < memory < 500_000
    assert (cache.get(("otherSeeds", drawn(0))), cache.get(("otherSeeds", drawn(39)))) == (
        None,
        True,
    )


def test_an_entry_larger_than_the_budget_is_kept_alone():
    cache = Cache(10_000)
    cache.put("small", False)
    assert cache.among(["small", "absent"]) == {"small": False}
    cache.put("large", bytes(50_000))
    assert cache.keys() == ["large"]
    cache.make_room()
    assert cache.keys() == []


def test_what_is_made_from_an_object_goes_when_room_is_short_or_with_the_object():
    class Owner:
        pass

    cache, (a, b, c), made = WeakCache(25_000), [Owner() for _ in range(3)], []
    for name, owner in zip("abacab", (a, b, a, c, a, b), strict=True):
        cache.get(owner, lambda name=name: made.append(name) or bytes(10_000))
    assert made == list("abcb")
    picture = weakref.ref(cache.get(c, lambda: np.zeros(9)))
    assert picture() is not None
    del c
    assert picture() is None

"""Systems that are not this one, and containers: each is simulated."""

import importlib
import math
import os
import platform
import tomllib
from contextlib import closing
from functools import partial
from pathlib import Path

import psutil
import pytest

from sgica import allocator, memory
from sgica.cli.serve import app_script
from sgica.files import write_whole
from sgica.workers import Caps, PastCap, Worker

MB = 10**6


def failing(error):
    def fail(*_, **__):
        raise error

    return fail


@pytest.mark.parametrize("error", [AttributeError, ValueError, OSError])
def test_the_allocator_does_nothing_without_glibc(error, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(platform, "libc_ver", failing(PermissionError))
        patch.setattr(os, "confstr", failing(error), raising=False)
        importlib.reload(allocator)
    try:
        assert allocator._GLIBC is None
        allocator.keep_one_small_heap()
        allocator.release_freed_memory()
    finally:
        importlib.reload(allocator)


def test_a_file_is_replaced_where_there_are_no_modes(tmp_path, monkeypatch):
    (path := tmp_path / "A.csv").write_text("old")
    monkeypatch.setattr(Path, "chmod", failing(PermissionError))
    write_whole(path, [b"new"])
    assert path.read_text() == "new"


@pytest.fixture
def groups(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(memory, "GROUPS", tmp_path)

    def write(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}\n")

    return write


VERSION_1 = {
    "own": "5:cpu:/\n4:memory:/docker/unseen\n0::/",
    "memory/memory.limit_in_bytes": 900 * MB,
    "memory/memory.usage_in_bytes": 700 * MB,
    "memory/memory.stat": f"cache 5\ntotal_inactive_file {100 * MB}",
}
VERSION_2 = {
    "own": "0::/slice/app",
    "slice/app/memory.max": "max",
    "slice/app/memory.current": 100 * MB,
    "slice/memory.max": 500 * MB,
    "slice/memory.current": 200 * MB,
}


@pytest.mark.parametrize(
    ("files", "free"),
    [(VERSION_1, 300 * MB), (VERSION_2, 300 * MB), ({}, math.inf), ({"own": "odd"}, math.inf)],
)
def test_the_tightest_limit_of_a_container_counts(files, free, groups):
    groups(files)
    assert memory.free_in_container() == free


def test_capped_work_stops_in_a_full_container_even_if_the_machine_will_not_say(
    groups, monkeypatch
):
    groups(VERSION_2 | {"slice/memory.current": 470 * MB})
    monkeypatch.setattr(psutil, "virtual_memory", failing(FileNotFoundError))
    with closing(Worker()) as worker, pytest.raises(PastCap, match="MB of memory"):
        worker.run(partial(list, range(10**7)), Caps(60))


def test_streamlit_never_reloads_modules_under_the_running_streams():
    settings = tomllib.loads((app_script().parent / ".streamlit/config.toml").read_text("utf-8"))
    assert settings["server"]["fileWatcherType"] == "none"

"""The server's side of the sliders: shared work, and visitors who move on."""

import asyncio
import threading
from contextlib import ExitStack

import pytest

from sgica.features.stage import stream
from sgica.features.workbench.stream import prefetched_frames
from sgica.ui.jobs import BACKGROUND, CORES
from sgica.ui.scheduler import Scheduler
from sgica.workers import Answer


@pytest.fixture
def may_work():
    return threading.Event()


@pytest.fixture
def worked(monkeypatch, may_work):
    """The tasks that reach a worker, which here does five at a time."""
    done = []

    class Quick:
        def run(self, work, caps):
            may_work.wait()
            tasks = work.args[0][:5]
            done.extend(tasks)
            return Answer({task: "{}" if task.kind == "frame" else True for task in tasks}, 0)

        def can_go_on(self, most_bytes):
            return True

        def close(self):
            pass

        kill = close

    monkeypatch.setattr("sgica.ui.scheduler.Worker", Quick)
    scheduler = Scheduler()
    monkeypatch.setattr(stream, "scheduler", scheduler)
    monkeypatch.setattr("sgica.ui.scheduler.scheduler", scheduler)
    with ExitStack() as busy:
        for _ in range(CORES):  # so that it makes one job at a time
            busy.enter_context(scheduler.rerun())
        yield done
    scheduler.stop()


async def visit(seed):
    return [record async for record in prefetched_frames({"link": f"seed={seed}&draw=nested"})]


def test_visitors_share_frames_and_those_with_other_seeds_share_curves(worked, may_work):
    may_work.set()

    async def together():
        return await asyncio.gather(visit(1), visit(1), visit(2))

    first, second, third = asyncio.run(together())
    assert len(worked) == len(set(worked))
    assert first.count("{}") == second.count("{}") > 50
    assert first[-1] == third[-1]
    assert first[-1]["curves"]["s"]["20"] == [10, 10]


def test_a_visitor_who_moves_on_leaves_the_queue_and_a_begun_job_is_kept(worked, may_work):
    async def hang_up():
        served, queued = (asyncio.create_task(visit(seed)) for seed in (1, 2))
        await asyncio.sleep(0)
        served.cancel()
        queued.cancel()
        await asyncio.wait([served, queued])
        may_work.set()
        await visit(3)

    asyncio.run(hang_up())
    seeds = [task.link.scenario.seed for task in worked if task.kind == "frame"]
    assert (seeds.count(1), seeds.count(2)) == (5, 0)
    assert stream.scheduler.caches[BACKGROUND].get(worked[0]) == "{}"

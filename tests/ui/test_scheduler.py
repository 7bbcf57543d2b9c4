"""Shared jobs, in real worker processes."""

import asyncio
import os
import threading
import time
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path

import psutil
import pytest

import sgica
from sgica.features.stage import panel
from sgica.features.stage.recording import pack, prepare_recording
from sgica.features.verdict.stream import explanation
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from sgica.ui import routes
from sgica.ui import scheduler as scheduling
from sgica.ui.jobs import BACKGROUND, CORES, HEAVY, PAGES, Job, run_job
from sgica.ui.scheduler import Dropped, Scheduler
from sgica.workers import WorkerDied


@pytest.fixture(scope="module")
def scheduler():
    scheduler = Scheduler()
    yield scheduler
    scheduler.stop()


def result(scheduler, job):
    with scheduler.wanting([job], 0) as (ticket,):
        return ticket.future.result(60)


def pid_job(queue=HEAVY, **options):
    return Job(object(), os.getpid, queue, **options)


def endless(queue, **options):
    return Job(object(), partial(time.sleep, 600), queue, **options)


def test_work_is_done_once_in_another_process_and_kept(scheduler):
    job = Job("shared", time.time, HEAVY)
    with scheduler.wanting([job, replace(job)], 0) as (first, second):
        assert first is second
        assert first.future.result(60) == result(scheduler, replace(job, work=None))
    assert result(scheduler, pid_job()) != os.getpid()


def test_a_pinned_result_outlasts_all_others(scheduler):
    pinned = Job("pinned", time.time, HEAVY, pinned=True)
    first = result(scheduler, pinned)
    scheduler.caches[HEAVY].put("too large", None, HEAVY.cache_bytes)
    assert result(scheduler, pinned) == first


def test_a_private_result_enters_no_cache_but_waits_for_a_page_between_two_looks(scheduler):
    job = Job("private", time.time, HEAVY, private=True)
    with scheduler.wanting([Job("first", partial(time.sleep, 0.2), HEAVY), job], 60) as tickets:
        pass
    assert tickets[1].future.result(60) == result(scheduler, job) != result(scheduler, job)
    assert "private" not in scheduler.caches[HEAVY].keys()  # noqa: SIM118


def test_work_that_nobody_wants_is_ended_unless_it_is_short(scheduler, monkeypatch):
    monkeypatch.setattr(scheduling, "PATIENCE", 0)
    worker = psutil.Process(result(scheduler, pid_job()))
    with scheduler.wanting([Job("short", partial(time.sleep, 0.5), HEAVY, short=True)], 0) as short:
        pass
    assert short[0].future.result(30) is None
    assert result(scheduler, pid_job()) == worker.pid

    with scheduler.wanting([endless(HEAVY), endless(HEAVY)], 0) as (running, queued):
        pass
    assert [type(ticket.future.exception(30)) for ticket in (running, queued)] == [Dropped, Dropped]
    assert queued.began is None
    assert not worker.is_running()
    assert result(scheduler, pid_job()) != worker.pid


def test_a_failure_is_not_kept_and_a_worker_that_died_idle_costs_no_job(scheduler):
    with pytest.raises(ValueError, match="invalid literal"):
        result(scheduler, Job("fails once", partial(int, "seven"), HEAVY))
    psutil.Process(result(scheduler, pid_job())).kill()
    assert result(scheduler, Job("fails once", partial(int, "7"), HEAVY)) == 7


def test_jobs_take_their_turn_by_their_delay(scheduler):
    jobs = [Job(object(), time.time, HEAVY, delay=delay) for delay in (9, 0, 5)]
    with scheduler.wanting(jobs, 0) as tickets:
        late, first, second = (ticket.future.result(60) for ticket in tickets)
    assert first < second < late


@pytest.mark.parametrize(("giving_way", "first"), [(60, "newer"), (0.001, "older")])
def test_a_timely_job_gives_way_to_a_newer_one_for_a_while(
    scheduler, monkeypatch, giving_way, first
):
    monkeypatch.setattr(scheduling, "LONGEST_GIVING_WAY", giving_way)
    monkeypatch.setattr(scheduling, "PATIENCE", 0)
    tickets = {}
    with ExitStack() as held:
        with scheduler.wanting([endless(HEAVY)], 0):
            for name in ("older", "newer"):
                job = Job(object(), time.time, HEAVY, timely=True)
                (tickets[name],) = held.enter_context(scheduler.wanting([job], 0))
                time.sleep(0.01)
        times = {name: ticket.future.result(60) for name, ticket in tickets.items()}
    assert min(times, key=times.get) == first


def test_a_worker_that_has_grown_is_kept_except_beside_a_heavy_job(scheduler, monkeypatch):
    monkeypatch.setattr(scheduling, "MAX_KEPT_BYTES_WITH_HEAVY", 1)
    assert result(scheduler, pid_job(PAGES)) == result(scheduler, pid_job(PAGES))
    with scheduler.wanting([endless(HEAVY)], 0):
        assert result(scheduler, pid_job(PAGES)) != result(scheduler, pid_job(PAGES))


def test_an_upload_never_shares_a_worker_with_other_work(scheduler):
    reader, other = (result(scheduler, pid_job(untrusted=flag)) for flag in (True, False))
    assert reader != other
    assert result(scheduler, pid_job(untrusted=True)) == reader


@pytest.mark.skipif(not Path("/proc").exists(), reason="it reads Linux's scheduling class")
def test_background_work_has_the_servers_own_priority(scheduler):
    worker = result(scheduler, pid_job(BACKGROUND))
    assert os.sched_getscheduler(worker) == os.sched_getscheduler(0)
    assert psutil.Process(worker).nice() == psutil.Process().nice()


class Stuck:
    """Stands for a worker, where only the scheduler's choices matter. Its work never ends."""

    def __init__(self):
        self.killed = threading.Event()

    def run(self, work, caps):
        self.killed.wait()
        raise WorkerDied

    def kill(self):
        self.killed.set()

    close = kill

    def can_go_on(self, most_bytes):
        return False


@pytest.fixture
def started(monkeypatch):
    """Asks a new scheduler for jobs, beside some reruns, and tells which of them begin."""
    monkeypatch.setattr(scheduling, "Worker", Stuck)
    scheduler = Scheduler()

    def started(*jobs, reruns=0):
        for _ in range(reruns):
            held.enter_context(scheduler.rerun())
        tickets = held.enter_context(scheduler.wanting(jobs, 0))
        return [ticket.began is not None for ticket in tickets]

    with ExitStack() as held:
        yield started
        scheduler.stop()


def test_long_jobs_leave_a_worker_for_short_ones(started):
    assert started(*(endless(PAGES) for _ in range(CORES + 3))).count(True) == CORES
    assert started(endless(PAGES, short=True), endless(PAGES, short=True)) == [True, False]


def test_an_idle_server_gives_the_background_every_core(started):
    assert started(*(endless(BACKGROUND, short=True) for _ in range(9))).count(True) == CORES


def test_a_busy_server_gives_it_one_job_and_a_short_one_beside_a_long_one(started):
    assert started(endless(BACKGROUND), endless(BACKGROUND), reruns=CORES) == [True, False]
    assert started(*(endless(BACKGROUND, short=True) for _ in range(2))) == [True, False]


def test_a_backlog_of_pages_holds_the_background_back_but_not_for_long(scheduler):
    with ExitStack() as backlog:
        for _ in range(CORES + 1):
            backlog.enter_context(scheduler.rerun())
        result(scheduler, Job("nap", partial(time.sleep, 0.2), BACKGROUND))
        with scheduler.wanting([pid_job(BACKGROUND)], 0) as (ticket,):
            assert ticket.began is None
            assert ticket.future.result(60) != os.getpid()


@pytest.mark.parametrize("truth", [True, False])
def test_a_worker_records_the_very_run_that_the_page_shows(truth):
    scenario = Scenario(s=12)
    run = run_scenario(scenario, 60)
    assert len(run.trace) > panel.LONG_TRACE
    shown = run if truth else run.without_truth
    assert panel.recording_of(shown) == pack(shown)
    prepared = run_job(scenario, prepare_recording).work()
    assert panel.recording_of(prepared if truth else prepared.without_truth) == pack(shown)


def explanation_of(link, presses=0):
    async def records():
        return [record async for record in explanation({"link": link, "presses": str(presses)})]

    return {key: value for record in asyncio.run(records()) for key, value in record.items()}


def test_the_stream_ends_with_what_explain_gives():
    link = "r=30&s=3&theta=0.3&n=200&seed=5&draw=nested"
    streamed, why = explanation_of(link, presses=1), sgica.explain(link)
    assert {row["link"] for row in streamed["causes"]["rows"]} - {None} == set(why.cures.values())
    assert f"{why.successes} of 20" in streamed["otherSeeds"]["sentence"]
    assert "offer" not in streamed


def test_a_large_run_costs_nothing_until_it_is_asked_for():
    assert explanation_of("r=2000&s=4000").keys() == {"offer"}


def test_routes_follow_the_servers_base_path(monkeypatch):
    assert routes.url("x") == "sgica/x"
    monkeypatch.setattr(routes.st, "get_option", {"server.baseUrlPath": "/course/"}.get)
    assert routes.url("x") == "/course/sgica/x"
    assert "/course/sgica/x" in [route.path for route in routes.routes({"x": explanation})]

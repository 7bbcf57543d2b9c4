"""Shared jobs, in real worker processes."""

import asyncio
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import CancelledError
from functools import partial

import psutil
import pytest

import sgica
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from sgica.ui import routes
from sgica.ui.background import jobs, runs
from sgica.ui.background.explanations import explanation
from sgica.ui.background.lanes import Lane
from sgica.widgets.player.packing import pack


@pytest.fixture(scope="module")
def lane():
    return Lane(0)


def result(key, work, lane, **options):
    job = jobs.ask(key, work, lane, **options)
    job.wanted_until += 60
    return job.future.result(60)


def test_work_is_done_once_in_another_process_and_kept(lane):
    first, second = (jobs.ask("shared", time.time, lane) for _ in range(2))
    assert first is second
    assert result("shared", time.time, lane) == result("shared", None, None)
    assert result("pid", os.getpid, lane) != os.getpid()


def test_a_private_result_is_not_kept(lane):
    assert result("private", partial(str, 7), lane, private=True) == "7"
    assert jobs.known("private") is None


def test_work_that_nobody_wants_is_ended_and_its_lane_goes_on(lane, monkeypatch):
    worker = psutil.Process(result("before", os.getpid, lane))
    monkeypatch.setattr(jobs, "PATIENCE", 0.3)
    running, queued = (jobs.ask(key, partial(time.sleep, 600), lane) for key in "ab")
    assert isinstance(running.future.exception(30), CancelledError)
    assert isinstance(queued.future.exception(30), CancelledError)
    assert queued.began is None
    assert not worker.is_running()
    assert result("after", os.getpid, lane) != worker.pid


def test_a_brief_job_is_finished_and_keeps_its_worker(lane, monkeypatch):
    worker = result("pid before brief", os.getpid, lane)
    monkeypatch.setattr(jobs, "PATIENCE", 0.3)
    assert jobs.ask("brief", partial(time.sleep, 1), lane, brief=True).future.result(30) is None
    assert result("pid after brief", os.getpid, lane) == worker


@pytest.mark.parametrize("truth", [True, False])
def test_a_worker_records_the_very_run_that_the_page_shows(truth):
    scenario = Scenario(s=12)
    run = run_scenario(scenario, 60)
    assert len(run.trace) > runs.LONG_TRACE
    shown = run if truth else run.blind
    assert runs.recording_of(shown, scenario) == pack(shown)


@pytest.mark.parametrize(
    ("work", "cause"),
    [
        (partial(signal.raise_signal, signal.SIGKILL), "killed, as happens when memory runs out"),
        (partial(os._exit, 3), "killed$"),
        (partial(bytearray, 10**17), "not enough memory"),
    ],
)
def test_a_failure_names_its_cause_and_is_not_kept(lane, work, cause):
    with pytest.raises(ValueError, match=cause):
        result(cause, work, lane)
    assert result(cause, partial(str, 7), lane) == "7"


def test_workers_ignore_the_start_folder_and_leave_with_the_server(tmp_path):
    (tmp_path / "random.py").write_text("raise SystemExit('the wrong random')")
    script = (
        "import os, sys; from sgica.ui.background import lanes\n"
        "print(lanes.RUNS.run_in_worker(os.getpid, lambda: True), flush=True); sys.stdin.read()"
    )
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONSAFEPATH"}
    command = [sys.executable, "-P", "-c", script]
    with subprocess.Popen(command, cwd=tmp_path, env=environment, text=True, **pipes) as server:
        assert int(server.stdout.readline()) != server.pid
        server.kill()
        # The pipe closes only when every process that inherited it has gone.
        assert "the wrong random" not in server.communicate(timeout=30)[1]


def explanation_of(link, presses=0):
    async def records():
        return [it async for it in explanation({"link": link, "presses": str(presses)})]

    return {key: value for record in asyncio.run(records()) for key, value in record.items()}


def test_the_stream_ends_with_what_explain_gives():
    link = "r=30&s=3&theta=0.3&n=200&seed=5&draw=nested"
    streamed, why = explanation_of(link, presses=1), sgica.explain(link)
    assert {row["link"] for row in streamed["causes"]["rows"]} - {None} == set(why.cures.values())
    assert f"{why.successes} of 20" in streamed["luck"]["sentence"]
    assert "offer" not in streamed


def test_a_large_run_costs_nothing_until_it_is_asked_for():
    assert explanation_of("r=2000&s=4000").keys() == {"offer"}


def test_routes_follow_the_servers_base_path(monkeypatch):
    assert routes.url("x") == "sgica/x"
    monkeypatch.setattr(routes.st, "get_option", {"server.baseUrlPath": "/course/"}.get)
    assert routes.url("x") == "/course/sgica/x"
    assert "/course/sgica/x" in [route.path for route in routes.routes({"x": explanation})]

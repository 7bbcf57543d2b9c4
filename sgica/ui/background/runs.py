"""The run that a page shows: of a scenario, or of a visitor's own data."""

from dataclasses import replace
from functools import partial
from weakref import WeakKeyDictionary

from sgica.runs.examination import Examination, examine, examined_part
from sgica.runs.run import TIME_BUDGET, Run, run_on, run_scenario, with_truth
from sgica.runs.scenario import Scenario
from sgica.ui.background import lanes
from sgica.ui.background.waiting import wait_for
from sgica.ui.shell.session import OwnData
from sgica.widgets.player.packing import pack, pack_scenario

LARGEST_QUICK = 400 * 400  # r · max(r, s), for the paper's method
LARGE = 300 * 300
OWN_RUNS_KEPT = 2
SOLVING = f"Solving, with {TIME_BUDGET:.0f} s of processor time at most"
LONG_TRACE = 200  # steps

_recordings: WeakKeyDictionary[Run, bytes] = WeakKeyDictionary()


def run_for(scenario: Scenario) -> Run:
    work = partial(run_scenario, scenario, TIME_BUDGET)
    return wait_for(scenario, work, _lane(scenario), SOLVING)


def run_own(data: OwnData, solver: Scenario) -> Run:
    if solver not in data.runs:
        work = partial(run_on, data.covariance, data.n, solver, TIME_BUDGET)
        run = wait_for((data, solver), work, lane_for(data.covariance.size), SOLVING, private=True)
        run = replace(with_truth(run, data.problem) if data.problem else run, labels=data.labels)
        # The first run stays: it may be a recorded one, which cannot be made again.
        for stale in list(data.runs)[1:-OWN_RUNS_KEPT]:
            del data.runs[stale]
        data.runs[solver] = run
    return data.runs[solver]


def recording_of(run: Run, scenario: Scenario | None) -> bytes:
    """What the player plays. The sentences of a long one would hold up every other visitor."""
    if run not in _recordings:
        if scenario and _lane(scenario) is lanes.QUICK and len(run.trace) > LONG_TRACE:
            work = partial(pack_scenario, scenario, blind=run.truth is None)
            _recordings[run] = wait_for(run, work, lanes.QUICK, "Recording", private=True)
        else:
            _recordings[run] = pack(run)
    return _recordings[run]


def examination_for(scenario: Scenario) -> Examination:
    at = examined_part(scenario)
    return wait_for(("examination", at), partial(examine, at), _lane(at), "Measuring overlaps")


def _lane(at: Scenario) -> lanes.Lane:
    """The paper's method soon gives up, so it need not queue behind one that searches."""
    size = at.r * max(at.r, at.s)
    quick = at.method == "paper" and at.sources == "gaussian" and size <= LARGEST_QUICK
    return lanes.QUICK if quick else lane_for(size)


def lane_for(size: int) -> lanes.Lane:
    return lanes.LARGE if size > LARGE else lanes.RUNS

"""The run on the stage while it holds a pair: the real solver's, started from the held pairs.

`hold` lists the pairs that were accepted before the held attempt, and then that attempt's own.
"""

import base64
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias
from urllib.parse import urlencode

from sgica.arrays import Pair
from sgica.events import Deflated, Event, Rejected, RunFinished
from sgica.features.stage.recording import pack
from sgica.model.problem import Problem
from sgica.runs.link import Link, View, write_link
from sgica.runs.run import Run, recorded_run, run_on, with_truth
from sgica.runs.scenario import Scenario
from sgica.solvers.options import Move
from sgica.trace.record import Trace

Hold: TypeAlias = tuple[Move, ...]
Frame: TypeAlias = dict[str, Any]

# A run that has not come to the held pair after so many rejections is started from it instead.
MOST_REJECTIONS = 30
CUT_SHORT = "Under a slider, the run stops after the held attempt."


class Held(NamedTuple):
    run: Run
    attempt: int | None  # the index of the held one, if the run makes it


def hold_of(run: Run, index: int) -> Hold:
    """The pairs that lead straight to this attempt."""
    attempts = run.trace.attempts[: index + 1]
    return tuple(Move(each.pair) for each in attempts if each.accepted or each is attempts[-1])


def own_index(trace: Trace, hold: Hold) -> int | None:
    """The place of the held attempt in a run that comes to it by itself."""
    wanted = [move.pair for move in hold]
    for index, attempt in enumerate(trace.attempts if wanted else ()):
        if [attempt.pair] == wanted:
            return index
        if attempt.accepted and wanted.pop(0) != attempt.pair:
            return None
        if not wanted:
            return None
    return None


def held_run(scenario: Scenario, hold: Hold, seconds: float, *, whole: bool = True) -> Held:
    """The scenario's own run if that comes to the held pair, so that dragging back restores it.

    Unless it is wanted `whole`, the run ends with the held attempt.
    """
    problem, solver, attempts = scenario.problem(), scenario, 1
    exists = bool(hold) and max(hold[-1].pair) < scenario.r
    index = None
    if exists:
        start = _until(problem, scenario, seconds, lambda trace: _is_decided(trace, hold))
        if (index := own_index(start.trace, hold)) is None:
            solver = replace(scenario, moves=moves_within(hold, scenario.r))
            attempts = len(solver.moves)
        elif not whole:
            return Held(with_truth(start, problem), index)
    if whole or not hold:
        run = run_on(problem.covariance, scenario.n, solver, seconds)
    else:
        run = _until(problem, solver, seconds, lambda trace: _made(trace) >= attempts)
    if exists and index is None:
        index = _place_by_hand(run.trace, hold[-1].pair)
    return Held(with_truth(run, problem), index)


def moves_within(moves: Hold, r: int) -> Hold:
    return tuple(move for move in moves if max(move.pair) < r)


def first_hold(scenario: Scenario, seconds: float) -> Hold:
    """The run's first pair, if it has one."""
    return hold_of(_until(scenario.problem(), scenario, seconds, lambda _: True), 0)


def _made(trace: Trace) -> int:
    return trace.attempts[-1].chosen.attempt + 1


def _place_by_hand(trace: Trace, pair: Pair) -> int | None:
    by_hand = {each.pair: place for place, each in enumerate(trace.attempts) if each.chosen.by_hand}
    return by_hand.get(pair)


def _is_decided(trace: Trace, hold: Hold) -> bool:
    """Whether the run has just made the held attempt, or can no longer be expected to."""
    accepted = [attempt.pair for attempt in trace.attempts if attempt.accepted]
    on_the_way = accepted == [move.pair for move in hold[:-1]][: len(accepted)]
    patient = len(trace.attempts) - len(accepted) < MOST_REJECTIONS * len(hold)
    return not (on_the_way and patient) or own_index(trace, hold) is not None


class _HeardEnough(Exception):
    pass


def _until(
    problem: Problem, solver: Scenario, seconds: float, is_enough: Callable[[Trace], bool]
) -> Run:
    """`is_enough` is asked at the end of each attempt."""
    trace = Trace(problem.covariance)

    def listen(event: Event) -> None:
        trace.record(event)
        if isinstance(event, Deflated | Rejected) and trace.attempts and is_enough(trace):
            trace.record(RunFinished("out_of_time", CUT_SHORT, _made(trace)))
            raise _HeardEnough

    with suppress(_HeardEnough):
        solver.solve(problem.covariance, solver.n, seconds, listen)
    return recorded_run(trace, solver.n)


def stage_link(link: Link) -> Link:
    """All of a link that decides which recording the stage shows."""
    return Link(link.scenario, View(truth=link.view.truth, own=link.view.own, hold=link.view.hold))


def frame_of(held: Held, link: Link, *, whole: bool = True) -> Frame:
    """What web/mount.js needs beside the recording."""
    scenario = link.scenario
    sizes = {"r": scenario.r, "s": scenario.s, "theta": scenario.theta, "n": link.text("n")}
    return {
        "link": urlencode(write_link(stage_link(link))),
        "whole": whole,
        "held": held.attempt,
        "remark": _remark(held, link),
        "setting": None if link.view.own else sizes,
    }


def with_recording(held: Held, link: Link, *, whole: bool = True) -> Frame:
    run = held.run if link.view.truth else held.run.without_truth
    return frame_of(held, link, whole=whole) | {"recording": base64.b64encode(pack(run)).decode()}


def whole_frame(link: Link, seconds: float) -> Frame:
    return with_recording(held_run(link.scenario, link.view.hold, seconds), link)


def quick_frame(link: Link, seconds: float) -> Frame:
    """Without the truth, the pictures are coloured by the final Â, and so need the whole run."""
    whole = not (link.view.hold and link.view.truth)
    held = held_run(link.scenario, link.view.hold, seconds, whole=whole)
    return with_recording(held, link, whole=whole)


def _remark(held: Held, link: Link) -> str:
    """What has become of the held pair, if it is no longer one to start from."""
    if not link.view.hold:
        return ""
    (i1, i2), run = link.view.hold[-1].pair, held.run
    if max(i1, i2) >= run.started.r:
        return f"There is no row {max(i1, i2)} at r = {run.started.r}, so the solver picks a pair."
    if run.is_rotation:
        return "This method takes no pairs."
    if held.attempt is None:
        return "The solver stops before it comes to them."
    if link.view.truth and run.truth and not (run.truth.mixing[i1] * run.truth.mixing[i2]).any():
        return "Here they share no source."
    return ""

"""What is computed in advance along the sliders, and the records that tell the browser of it.

First come the frames, nearest stops first. Home and the stage each bring their own kind of frame.
For Home's curves, the overlap condition and the other seeds follow.
"""

import json
import math
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple, TypeAlias

from sgica.runs.link import Link, View
from sgica.runs.scenario import Scenario
from sgica.runs.sliders import (
    CURVE_SEEDS,
    can_prefetch,
    overlap_mark,
    side_effects,
    sliders_of,
    stops,
    written,
)
from sgica.runs.trials import Trials, setting_of
from sgica.theory.overlap import overlaps

MAX_SECONDS = 1.5  # of processor time for one run. A slower one waits for the slider's release
MAX_OVERLAP_WORK = 2 * 10**8  # r²s

Outcome: TypeAlias = str | bool | None  # a frame as JSON, a yes or no, or None if it was too slow
MakeFrame: TypeAlias = Callable[[Link, float], dict[str, Any]]  # within so many seconds


class Task(NamedTuple):
    """It names no slider and no visitor, so that all who need it can share its outcome."""

    kind: Literal["frame", "overlap", "trial"]
    link: Link
    make_frame: MakeFrame | None = None

    def carry_out(self) -> Outcome:
        scenario, began = self.link.scenario, time.thread_time()
        if self.make_frame:
            frame = self.make_frame(self.link, MAX_SECONDS)
            too_slow = time.thread_time() - began >= MAX_SECONDS
            return None if too_slow else json.dumps({"frame": frame}, separators=(",", ":"))
        if self.kind == "trial":
            return Trials(MAX_SECONDS).works(scenario)
        columns = overlaps(scenario.true_mixing())
        return bool(columns.size.any() and columns.holds(0)[columns.size > 0].all())


def for_a_while(tasks: Sequence[Task], seconds: float) -> dict[Task, Outcome]:
    """The outcomes of the first few tasks: of one at least."""
    outcomes, ends = {}, time.thread_time() + seconds
    for task in tasks:
        outcomes[task] = task.carry_out()
        if time.thread_time() >= ends:
            break
    return outcomes


class Stop(NamedTuple):
    slider: str
    value: float
    away: int  # stops from the present one; negative to its left

    def scenario_from(self, present: Scenario) -> Scenario:
        changes: dict[str, Any] = {self.slider: self.value, **side_effects(self.slider)}
        return replace(present, **changes) if self.away else present


def links_along(link: Link) -> dict[Stop, Link]:
    """The link at each stop of each slider, nearest stops first."""
    view = View(truth=link.view.truth)
    along = _nearest_first(link.scenario)
    return {stop: Link(stop.scenario_from(link.scenario), view) for stop in along}


class Prefetch:
    """What is left to do for one link. It runs nothing itself: `take` is given the outcomes."""

    def __init__(self, along: Mapping[Stop, Link], make_frame: MakeFrame, *, curves: bool) -> None:
        small = {stop: link for stop, link in along.items() if can_prefetch(link.scenario)}
        self._todo = [
            (stop, Task("frame", link, make_frame)) for stop, link in small.items() if stop.away
        ]
        self._holds: dict[float, bool | None] = {}
        self._on_curves = {stop: link.scenario for stop, link in small.items() if curves}
        self._seeds_begun = 0  # a seed's trials are listed only when all else is done
        self._tally: dict[Stop, list[int]] = {}  # how many seeds worked, and how many were tried
        for stop, link in along.items() if curves else ():
            if stop.slider == "theta" and link["r"] ** 2 * link["s"] <= MAX_OVERLAP_WORK:
                self._todo.append((stop, Task("overlap", Link(link.scenario))))
                self._holds[stop.value] = None

    @property
    def tasks_left(self) -> int:
        return len(self._todo) + (CURVE_SEEDS - self._seeds_begun) * len(self._on_curves)

    def next_tasks(self, count: int) -> tuple[Task, ...]:
        """All of one kind, so that frames never wait for trials."""
        if not self._todo and self._seeds_begun < CURVE_SEEDS:
            if not self._seeds_begun:
                self._on_curves = {stop: setting_of(s) for stop, s in self._on_curves.items()}
            self._todo = [
                (stop, Task("trial", Link(replace(there, seed=self._seeds_begun))))
                for stop, there in self._on_curves.items()
            ]
            self._seeds_begun += 1
        tasks = dict.fromkeys(task for _, task in self._todo[:count])
        return tuple(task for task in tasks if task.kind == self._todo[0][1].kind)

    def take(self, outcomes: Mapping[Task, Outcome]) -> Iterator[str | dict[str, Any]]:
        """Strike off the tasks that have an outcome, and yield records: as JSON, or as data."""
        waiting: list[tuple[Stop, Task]] = []
        done: list[tuple[Stop, Task]] = []
        for entry in self._todo:
            (done if entry[1] in outcomes else waiting).append(entry)
        self._todo = waiting
        known = [(stop, task.kind, outcomes[task]) for stop, task in done]
        for stop, kind, outcome in known:
            if isinstance(outcome, str):
                yield outcome
            elif outcome is None:
                yield from self._give_up(stop, kind)
            elif kind == "overlap":
                self._holds[stop.value] = outcome
            else:
                works, tried = self._tally.get(stop, (0, 0))
                self._tally[stop] = [works + outcome, tried + 1]
        kinds = {kind for _, kind, _ in known}
        if "overlap" in kinds and None not in self._holds.values():
            yield {"overlap": overlap_mark(self._holds)}
        if "trial" in kinds:
            yield {"curves": self._curves()}

    def _give_up(self, slow: Stop, kind: str) -> Iterator[dict[str, Any]]:
        """A run was too slow, and so those beyond it are likely to be."""

        def beyond(stop: Stop) -> bool:
            further = stop.away * slow.away >= slow.away**2
            return stop == slow or (stop.slider == slow.slider and slow.away != 0 and further)

        dropped = [entry for entry in self._todo if beyond(entry[0]) and entry[1].kind != "overlap"]
        self._todo = [
            entry for entry in self._todo if not beyond(entry[0]) or entry[1].kind == "overlap"
        ]
        self._on_curves = {s: there for s, there in self._on_curves.items() if not beyond(s)}
        if kind != "trial":
            left = [slow, *(stop for stop, task in dropped if task.kind == kind)]
            yield {"slow": {slow.slider: [written(stop.value) for stop in left]}}

    def _curves(self) -> dict[str, dict[str, list[int]]]:
        curves: dict[str, dict[str, list[int]]] = {}
        for stop, tally in self._tally.items():
            curves.setdefault(stop.slider, {})[written(stop.value)] = tally
        return curves


def prefetch_all(
    plan: Prefetch,
    seconds: float = math.inf,
    on_progress: Callable[[float], None] = lambda share: None,
) -> list[dict[str, Any]]:
    """The records of a plan, worked out here for up to `seconds`, for a page with no server."""
    outcomes: dict[Task, Outcome] = {}
    total, ends = plan.tasks_left, time.thread_time() + seconds
    records: list[str | dict[str, Any]] = []
    while (tasks := plan.next_tasks(1)) and time.thread_time() < ends:
        outcomes[tasks[0]] = tasks[0].carry_out()
        records += plan.take(outcomes)
        on_progress(1 - plan.tasks_left / total)
    plain = [json.loads(record) if isinstance(record, str) else record for record in records]
    tallies = [record for record in plain if "curves" in record]  # each outdates those before it
    return [record for record in plain if "curves" not in record] + tallies[-1:]


def _nearest_first(scenario: Scenario) -> list[Stop]:
    found = []
    for name in sliders_of(scenario):
        values = stops(scenario, name)
        present = values.index(getattr(scenario, name))
        found += [Stop(name, value, k - present) for k, value in enumerate(values)]
    return sorted(found, key=lambda stop: abs(stop.away))

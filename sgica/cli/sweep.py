"""Run a sweep into a file that the Experiments page opens. If stopped, it resumes."""

import argparse
import sys
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import get_args

from sgica.features.sweeps.edge_text import edges_csv, edges_in_words
from sgica.features.sweeps.edges import edges_of
from sgica.features.sweeps.notation import BOTH, EDGE_SEEDS, SweepText
from sgica.features.sweeps.outcome import Outcome
from sgica.features.sweeps.ready_made import READY_MADE
from sgica.features.sweeps.search import is_finished, task_count
from sgica.features.sweeps.summary import outcomes_csv
from sgica.features.sweeps.sweep import DERIVED, SETTINGS, Goal, Sweep
from sgica.features.sweeps.sweep_file import resume
from sgica.files import check_writable, write_whole
from sgica.solvers.methods import METHODS, full_key
from sgica.solvers.steps_file import STEPS
from sgica.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    names = ", ".join([*SETTINGS, *DERIVED])
    add("name", nargs="?", choices=READY_MADE, help="a ready-made sweep to start from")
    add("--vary", action="append", metavar="s=5,10,20", help=f"up to three of {names}")
    add("--edge", metavar="theta=0.05:0.6", help="search this range for where success ends")
    goals = "success is half of the columns (the default), or all and no wrong one"
    add("--goal", choices=get_args(Goal), help=goals)
    add("--set", action="extend", nargs="+", default=[], metavar="r=100", help="what stays fixed")
    add("--seeds", type=int, help=f"for each cell (default: 3, or {EDGE_SEEDS} for an edge)")
    methods = f"any of {', '.join(METHODS)}, with commas (default: both, or {','.join(BOTH)})"
    add("--method", type=_methods, help=methods)
    own = "also run the steps in this Python file, by default beside the paper's method alone"
    # Without a default of its own, it leaves alone a --steps that stands before the command.
    add("--steps", type=Path, default=argparse.SUPPRESS, metavar="FILE", help=own)
    add("--time-limit", type=float, metavar="SECONDS", help="for each run (default: 10)")
    add("--out", type=Path, default=Path("sweep.jsonl"), help="(default: sweep.jsonl)")
    add("--csv", type=Path, metavar="FILE", help="also write the results as a table")
    add("--jobs", type=int, help="how many workers (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def run(options: argparse.Namespace) -> None:
    from joblib import cpu_count
    from tqdm import tqdm

    from sgica.features.sweeps.runner import run_sweep

    sweep = _spelling(options).sweep()
    if options.jobs is not None and options.jobs < 1:
        raise ValueError(f"--jobs must be at least 1, not {options.jobs}")
    if options.steps and options.scheduler:
        raise ValueError("--steps runs on this machine only, so leave --scheduler out")
    if options.csv and options.csv.resolve() == options.out.resolve():
        raise ValueError("--csv and --out must be different files")
    for path in filter(None, [options.out, options.csv]):
        check_writable(path)
    with resume(options.out, sweep) as (saved, save):
        if saved.damaged:
            print(f"Dropped {counted(saved.damaged, 'damaged line')}. Missing runs are made again.")
        total = task_count(sweep)
        left = [task for task in range(total) if not is_finished(sweep, task, saved.outcomes)]
        jobs = min(options.jobs or cpu_count(), len(left))
        tell = partial(tqdm.write, file=sys.stderr)
        finishing = run_sweep(sweep, saved.outcomes, left, jobs, options.scheduler, tell)
        unit = "search" if sweep.goal else "run"
        try:
            with closing(finishing), tqdm(total=total, initial=total - len(left), unit=unit) as bar:
                for outcomes in finishing:
                    for outcome in outcomes:
                        save(outcome)
                    bar.update()
        except ValueError as error:
            raise ValueError(
                f"the sweep stopped: {error}. {options.out} keeps "
                f"{counted(len(saved.outcomes), 'finished run')}, and the same command resumes."
            ) from None
    _report(sweep, list(saved.outcomes.values()), options)


def _report(sweep: Sweep, outcomes: list[Outcome], options: argparse.Namespace) -> None:
    edges = edges_of(sweep, outcomes, sweep.goal) if sweep.goal else []
    if options.csv:
        table = edges_csv(sweep, edges) if sweep.goal else outcomes_csv(sweep, outcomes)
        write_whole(options.csv, [table.encode()])
    late = sum(outcome.out_of_time for outcome in outcomes)
    print(f"{options.out} holds {len(outcomes):,} runs, of which {late:,} ran out of time.")
    for edge in edges:
        print(*edges_in_words(sweep, edge), sep="\n")


def _methods(text: str) -> tuple[str, ...]:
    return BOTH if text == "both" else tuple(name.strip() for name in text.split(","))


def _spelling(options: argparse.Namespace) -> SweepText:
    if not (options.name or options.vary or options.edge):
        raise ValueError(f"give --vary, as in --vary s=5,10,20, or one of {', '.join(READY_MADE)}")
    start = READY_MADE[options.name].sweep_text if options.name else SweepText([])
    if options.goal and not (options.edge or start.edge):
        raise ValueError("--goal says what an --edge is the edge of, and there is none")
    if options.edge:
        searched = options.edge.partition("=")[0]
        others = [item for item in start.vary if not item.startswith(f"{searched}=")]
        start = replace(start, vary=others, seeds=EDGE_SEEDS)
    methods = options.method
    if options.steps:
        beside = methods or (start.methods if options.name else ["paper"])
        methods = tuple(dict.fromkeys(map(full_key, [*beside, STEPS])))
    given = {
        "vary": options.vary,
        "fixed": [*start.fixed, *options.set],
        "edge": options.edge,
        "goal": options.goal,
        "seeds": options.seeds,
        "methods": methods,
        "time_limit": options.time_limit,
    }
    return replace(start, **{name: value for name, value in given.items() if value is not None})

"""Run a sweep into a file that the Experiments page opens. If stopped, it resumes."""

import argparse
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from sgica.features.sweeps.notation import BOTH, SweepText
from sgica.features.sweeps.ready_made import READY_MADE
from sgica.features.sweeps.summary import outcomes_csv
from sgica.features.sweeps.sweep import EXPONENTS, SETTINGS
from sgica.features.sweeps.sweep_file import resume
from sgica.files import check_writable, write_whole
from sgica.solvers.methods import METHODS
from sgica.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    names = ", ".join([*SETTINGS, *EXPONENTS])
    add("name", nargs="?", choices=READY_MADE, help="a ready-made sweep to start from")
    add("--vary", action="append", metavar="s=5,10,20", help=f"once or twice, one of {names}")
    add("--set", action="extend", nargs="+", default=[], metavar="r=100", help="what stays fixed")
    add("--seeds", type=int, help="how many seeds each cell gets (default: 3)")
    methods = f"any of {', '.join(METHODS)}, with commas (default: both, or {','.join(BOTH)})"
    add("--method", type=_methods, help=methods)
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
    if options.csv and options.csv.resolve() == options.out.resolve():
        raise ValueError("--csv and --out must be different files")
    for path in filter(None, [options.out, options.csv]):
        check_writable(path)
    with resume(options.out, sweep) as (saved, save):
        if saved.damaged:
            print(f"Dropped {counted(saved.damaged, 'damaged line')}. Missing runs are made again.")
        done = set(saved.outcomes)
        jobs = min(options.jobs or cpu_count(), len(sweep) - len(done))
        outcomes = run_sweep(
            sweep, done, jobs, options.scheduler, lambda note: tqdm.write(note, sys.stderr)
        )
        try:
            with closing(outcomes), tqdm(total=len(sweep), initial=len(done), unit="run") as bar:
                for outcome in outcomes:
                    save(outcome)
                    bar.update()
        except ValueError as error:
            raise ValueError(
                f"the sweep stopped: {error}. {options.out} keeps "
                f"{counted(len(saved.outcomes), 'finished run')}, and the same command resumes."
            ) from None
    if options.csv:
        write_whole(options.csv, [outcomes_csv(sweep, saved.outcomes.values()).encode()])
    late = sum(outcome.out_of_time for outcome in saved.outcomes.values())
    print(f"{options.out} holds {len(saved.outcomes):,} runs, of which {late:,} ran out of time.")


def _methods(text: str) -> tuple[str, ...]:
    return BOTH if text == "both" else tuple(name.strip() for name in text.split(","))


def _spelling(options: argparse.Namespace) -> SweepText:
    if not options.name and not options.vary:
        raise ValueError(f"give --vary, as in --vary s=5,10,20, or one of {', '.join(READY_MADE)}")
    start = READY_MADE[options.name].sweep_text if options.name else SweepText([])
    given = {
        "vary": options.vary,
        "fixed": [*start.fixed, *options.set],
        "seeds": options.seeds,
        "methods": options.method,
        "time_limit": options.time_limit,
    }
    return replace(start, **{name: value for name, value in given.items() if value is not None})

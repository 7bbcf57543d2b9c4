"""Write a homework notebook, in which a student codes the method's steps and checks them."""

import argparse
from pathlib import Path

from sgica import checks
from sgica.files import write_whole
from sgica.homework.notebook import homework


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, help="where to write homework.ipynb. It is made if need be")
    add("--solutions", action="store_true", help="write the lecturer's solutions.ipynb instead")
    add("--seed", type=int, default=0, help="of the student's cases and matrices (default: 0)")


def run(options: argparse.Namespace) -> None:
    seed = checks.whole_number("--seed", options.seed, at_least=0)
    content = homework(solutions=options.solutions, seed=seed)
    path = options.folder / ("solutions.ipynb" if options.solutions else "homework.ipynb")
    if options.folder.exists() and not options.folder.is_dir():
        raise ValueError(f"{options.folder} is a file, not a folder")
    if path.exists() and path.read_bytes() != content:
        raise ValueError(f"{path} may hold someone's work, and was left as it is")
    options.folder.mkdir(parents=True, exist_ok=True)
    write_whole(path, [content])
    print(f"Wrote {path}. Open it in JupyterLab, in an environment that has sgica.")

"""The `sgica` command. Each subcommand is a module with `add_arguments` and `run`."""

import argparse
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from importlib import import_module

from sgica.cli import serve
from sgica.cli.streams import forgiving_streams
from sgica.solvers.methods import offer_steps

SUBCOMMANDS = ("recover", "sweep", "export", "site", "homework")


def _parser(argv: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sgica", description="Explore Sparse Gaussian ICA. With no command, open the explorer."
    )
    serve.add_arguments(parser)
    parser.set_defaults(run=serve.run)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    # The explorer starts sooner without the subcommands' libraries.
    needed = {"-h", "--help", *SUBCOMMANDS} & set(argv)
    for name in SUBCOMMANDS:
        if not needed:
            commands.add_parser(name)
            continue
        module = import_module(f"sgica.cli.{name}")
        summary = (module.__doc__ or "").splitlines()[0]
        command = commands.add_parser(name, help=summary, description=summary)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> None:
    argv = sys.argv[1:] if argv is None else argv
    parser = _parser(argv)
    try:
        with forgiving_streams():
            _run(parser, parser.parse_args(argv))
    except OSError as error:  # the last of the output could not be written
        parser.exit(2, f"sgica: {error.strerror}\n")


def _run(parser: argparse.ArgumentParser, options: argparse.Namespace) -> None:
    try:
        with nullcontext() if options.run is serve.run else _tidy_on_sigterm():
            if options.steps:
                offer_steps(options.steps)
            options.run(options)
    except BrokenPipeError:  # an output file was a pipe, and its reader has had enough
        pass
    except (ValueError, OSError) as error:
        if isinstance(error, OSError) and error.filename:
            parser.exit(2, f"sgica: {error.filename}: {error.strerror}\n")
        parser.exit(2, f"sgica: {error}\n")
    except MemoryError:
        parser.exit(2, "sgica: there is not enough memory\n")
    except KeyboardInterrupt:
        parser.exit(130, "sgica: interrupted\n")


@contextmanager
def _tidy_on_sigterm() -> Iterator[None]:
    """Leave by an exception, so that workers are ended and drafts removed on the way out."""
    if threading.current_thread() is not threading.main_thread():  # it gets no signals
        yield
        return
    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)

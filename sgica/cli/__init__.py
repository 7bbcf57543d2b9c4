"""The `sgica` command. Each subcommand is a module with `add_arguments` and `run`."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from sgica.cli import serve

SUBCOMMANDS = ("recover", "sweep", "export")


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
    options = parser.parse_args(argv)
    try:
        options.run(options)
    except (ValueError, OSError) as error:
        if isinstance(error, OSError) and error.filename:
            parser.exit(2, f"sgica: {error.filename}: {error.strerror}\n")
        parser.exit(2, f"sgica: {error}\n")
    except KeyboardInterrupt:
        parser.exit(130, "sgica: interrupted\n")

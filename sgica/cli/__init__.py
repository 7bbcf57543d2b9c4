"""The `sgica` command. Each subcommand is a module with `add_arguments` and `run`."""

import argparse
from collections.abc import Sequence
from types import ModuleType

from sgica.cli import recover, serve

SUBCOMMANDS: dict[str, ModuleType] = {"recover": recover}


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="sgica", description="Explore Sparse Gaussian ICA. With no command, open the explorer."
    )
    serve.add_arguments(parser)
    parser.set_defaults(run=serve.run)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, module in SUBCOMMANDS.items():
        summary = (module.__doc__ or "").splitlines()[0]
        command = commands.add_parser(name, help=summary, description=summary)
        module.add_arguments(command)
        command.set_defaults(run=module.run)

    options = parser.parse_args(argv)
    try:
        options.run(options)
    except (ValueError, OSError) as error:
        parser.exit(2, f"sgica: {error}\n")
    except KeyboardInterrupt:
        parser.exit(130, "sgica: interrupted\n")

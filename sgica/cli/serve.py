"""Plain `sgica`: open the explorer."""

import argparse
import socket
from pathlib import Path

from sgica.solvers.methods import METHODS, full_key
from sgica.solvers.steps_file import STEPS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=_port, help="default: 8501, or the next free one")
    parser.add_argument(
        "--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--steps", type=Path, metavar="FILE", help="offer the steps in this Python file as a method"
    )


def run(options: argparse.Namespace) -> None:
    _check_address(options.host, options.port)
    if options.steps:
        label = METHODS[full_key(STEPS)].label
        print(f'Settings now offers the method "{label}". A link names it as method={STEPS}.')
    _serve(options.host, options.port, open_browser=not options.no_browser)


def app_script() -> Path:
    """app.py: inside the package if that came from a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    packaged = package / "_app" / "app.py"
    return packaged if packaged.exists() else package.parent / "app.py"


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"must be a number from 1 to 65535, not {text!r}")
    return int(text)


def _check_address(host: str, port: int | None) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port or 0), family=family).close()
    except (OSError, TypeError) as error:
        raise ValueError(f"cannot listen on {host}{f':{port}' if port else ''}: {error}") from None


def _serve(host: str, port: int | None, *, open_browser: bool) -> None:
    from streamlit.web.cli import main as streamlit  # slow to import, and --help needs none of it

    flags = [f"--server.address={host}", "--server.fileWatcherType=none"]
    # Without this, a server on all interfaces asks an outside service for its public address.
    flags += (
        [f"--browser.serverAddress={socket.gethostname()}"] if host in ("0.0.0.0", "::") else []
    )
    flags += [f"--server.port={port}"] if port else []
    flags += [] if open_browser else ["--server.headless=true"]
    streamlit(["run", str(app_script()), *flags], prog_name="streamlit")

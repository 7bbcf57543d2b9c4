"""A sign of life on a terminal, while a command does one long piece of work."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

QUIET = 2.0  # seconds: work that ends sooner shows nothing
TICK = 0.5


@contextmanager
def progress(doing: str, limit: float | None = None) -> Iterator[None]:
    """Show what is being done and for how long, as a bar if it has a `limit` in seconds."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield
        return
    done, began = threading.Event(), time.monotonic()

    def show() -> None:
        from tqdm import tqdm

        if done.wait(QUIET):
            return
        layout = "{desc}: {n:.0f} s" + (" of at most {total:.0f} |{bar}|" if limit else "")
        with tqdm(desc=doing, total=limit, bar_format=layout, leave=False) as bar:
            while not done.is_set():
                elapsed = time.monotonic() - began
                bar.n = min(elapsed, limit or elapsed)
                bar.refresh()
                done.wait(TICK)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()

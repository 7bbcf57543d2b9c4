"""Printing that survives a narrow encoding, and a reader that has left."""

import errno
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO

_IN_ASCII = {
    **{"Â": "A-hat", "Σ": "Sigma", "θ": "theta", "σ": "sigma", "ε": "epsilon", "ℓ": "l"},
    **{"−": "-", "–": "-", "×": "x", "·": "*", "±": "+/-", "≤": "<=", "≥": ">=", "∞": "inf"},
    **{"…": "...", "“": '"', "”": '"', "‘": "'", "’": "'", "₁": "1", "₂": "2", "√": "sqrt "},
}
_RAISED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED, "-0123456789")


def spelled(text: str, encoding: str) -> str:
    """The text, with what the encoding lacks spelled out or escaped.

    >>> print(spelled("Â − 2·10⁻¹⁰, ж", "ascii"))
    A-hat - 2*10^-10, \\u0436
    """

    def replacement(match: re.Match[str]) -> str:
        symbol = match[0]
        escaped = symbol.encode(encoding, "backslashreplace").decode(encoding)
        if escaped == symbol:
            return symbol
        if symbol[0] in _RAISED:
            return "^" + symbol.translate(_LOWERED)
        return _IN_ASCII.get(symbol, escaped)

    return re.sub(f"[{_RAISED}]+|[^\0-\x7f]", replacement, text)


class _Forgiving:
    """A stream that drops its text once nobody reads it, so that files still get written."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._until_closed():
            self._stream.write(spelled(text, self._stream.encoding or "utf-8"))
        return len(text)

    def flush(self) -> None:
        with self._until_closed():
            self._stream.flush()

    @contextmanager
    def _until_closed(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if error.errno not in (errno.EPIPE, errno.EINVAL):  # the second is Windows's
                raise


@contextmanager
def forgiving_streams() -> Iterator[None]:
    # A stream that was closed before the start is None.
    out, err = (stream and _Forgiving(stream) for stream in (sys.stdout, sys.stderr))
    with redirect_stdout(out), redirect_stderr(err):
        try:
            yield
        finally:
            print(end="", flush=True)

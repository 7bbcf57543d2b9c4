"""How the reader refuses a file."""

from collections.abc import Iterator
from contextlib import contextmanager

MAX_QUOTE_LENGTH = 40


class ReadError(ValueError):
    """The message names the cause and the place.

    `option` is the one that settles it, if any, and `values` are what to add to that option.
    """

    def __init__(
        self, message: str, option: str | None = None, values: tuple[str, ...] = ()
    ) -> None:
        super().__init__(message)
        self.option, self.values = option, values


@contextmanager
def reading(what: str) -> Iterator[None]:
    """In a damaged file, a library may fail with an error of any type."""
    try:
        yield
    except (ReadError, MemoryError):
        raise
    except Exception as error:
        cause = quoted(str(error) or type(error).__name__, 3 * MAX_QUOTE_LENGTH)
        raise ReadError(f"The file is not a readable {what}: {cause}") from error


def quoted(text: str, length: int = MAX_QUOTE_LENGTH) -> str:
    """A user's text, short and on one line, for use in a message."""
    text = " ".join(text[: 2 * length].split())
    return f"“{text if len(text) <= length else text[:length] + '…'}”"

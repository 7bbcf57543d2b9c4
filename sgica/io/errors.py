"""How the reader refuses a file."""

MAX_QUOTE_LENGTH = 40


class ReadError(ValueError):
    """The message names the cause and the place. `option` is the one that settles it, if any."""

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option


def quoted(text: str) -> str:
    """A user's text, short and on one line, for use in a message."""
    text = " ".join(text[: 2 * MAX_QUOTE_LENGTH].split())
    return f"“{text if len(text) <= MAX_QUOTE_LENGTH else text[:MAX_QUOTE_LENGTH] + '…'}”"

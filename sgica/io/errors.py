"""How the reader refuses a file."""

LONGEST_QUOTE = 40


class ReadError(ValueError):
    """The message names the cause and the place. `option` is the one that settles it, if any."""

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option


def quoted(text: str) -> str:
    """A user's text, short and on one line, for use in a message."""
    text = " ".join(text[: 2 * LONGEST_QUOTE].split())
    return f"“{text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + '…'}”"

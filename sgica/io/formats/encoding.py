"""Which encoding a text file is in."""

import codecs

from sgica.io.errors import ReadError

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8-sig"),
)
CONTROL_CHARACTERS = [chr(code) for code in range(32) if chr(code) not in "\t\n\v\f\r\x1a"]
BYTES_SNIFFED = 4096


def choose_encoding(content: bytes, given: str | None, notes: list[str]) -> str:
    """An encoding in which all of `content` is text."""
    declared = given or _declared(content)
    for encoding in [declared] if declared else ["utf-8", "cp1252"]:
        try:
            text = content.decode(encoding)
        except LookupError:
            raise ReadError(f"There is no text encoding named {given!r}.", "encoding") from None
        except ValueError as error:
            problem = error
            continue
        _refuse_binary(text)
        if encoding == "cp1252" and not declared:
            notes.append("Read as Windows-1252. If a label looks wrong, set encoding.")
        return encoding
    raise ReadError(
        f"The file is not text in {declared or 'UTF-8, UTF-16 or Windows-1252'} ({problem}). "
        "Set encoding, or save it as UTF-8.",
        "encoding",
    )


def _refuse_binary(text: str) -> None:
    if places := [place for place in map(text.find, CONTROL_CHARACTERS) if place >= 0]:
        first = min(places)
        line = 1 + max(text.count(ending, 0, first) for ending in "\r\n")
        raise ReadError(
            f"The file holds binary data: line {line} has the control character "
            f"U+{ord(text[first]):04X}. Remove it, or save the file as CSV, .xlsx or .npy."
        )


def _declared(content: bytes) -> str | None:
    for marks, encoding in MARKS:
        if content.startswith(marks):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside each digit.
    head = content[:BYTES_SNIFFED]
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[start::2].count(0) > len(head) / 4:
            return encoding
    return None

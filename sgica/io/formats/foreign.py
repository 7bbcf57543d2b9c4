"""Formats that are not read, but are refused by name."""

import re
from typing import NoReturn

from sgica.io.errors import ReadError
from sgica.io.options import ReadOptions

SIGNATURES = {
    (b"\xd0\xcf\x11\xe0",): "an old .xls workbook, or one with a password",
    (b"\x80\x04", b"\x80\x05"): "a pickle, which is never opened",
    (b"RDX2\n", b"RDX3\n", b"X\n\0\0"): "a saved R object",
    (b"\x89HDF",): "an HDF5 file",
    (b"ARROW1",): "an Arrow or Feather file",
    (bytes(12) + b"\xc2\xea\x81\x60", b"HEADER RECORD*"): "a SAS data set",
    (b"\x28\xb5\x2f\xfd",): "compressed with Zstandard",
    (b"\x1f\x8b",): "compressed twice",
    (b"%PDF-",): "a PDF document",
}
TRACE = re.compile(rb'(?:\xef\xbb\xbf)?\s*\{\s*"format"\s*:\s*"sgica-trace"')
PICTURE = "To mix and unmix pictures, upload it on the page Unmix."
SOUND = "To mix and unmix sounds, upload a WAV file on the page Unmix."
# These hold no table in any form, so saving them as CSV would be no help.
NO_TABLES = {
    TRACE.pattern: (
        "a saved trace. Open it on the page Your data, or with sgica.load_trace in Python."
    ),
    rb'\s*\{\s*"format"\s*:\s*"sgica-sweep"': "a sweep. Open it on the page Experiments.",
    rb"\x89PNG": f"a PNG picture. {PICTURE}",
    rb"\xff\xd8\xff": f"a JPEG picture. {PICTURE}",
    rb"GIF8[79]a": f"a GIF picture. {PICTURE}",
    rb"II\*\0|MM\0\*": f"a TIFF picture. {PICTURE}",
    rb"(?s)RIFF....WEBP": f"a WebP picture. {PICTURE}",
    rb"(?s)(?:RIFF|RIFX|RF64)....WAVE": f"a WAV sound. {SOUND}",
    rb"ID3[\2-\4]|\xff\xfb": f"an MP3 sound. {SOUND}",
    rb"fLaC\0|OggS\0": f"a FLAC or Ogg sound. {SOUND}",
    rb"\0\0\0[^\0]ftyp": "a video, a recording or a photo, and holds no table.",
}


def is_trace(content: bytes) -> bool:
    return bool(TRACE.match(content))


def recognises(content: bytes) -> bool:
    return any(map(content.startswith, SIGNATURES)) or bool(_no_table(content))


def read(content: bytes, options: ReadOptions, notes: list[str]) -> NoReturn:
    if sentence := _no_table(content):
        raise ReadError(f"The file is {sentence}")
    what = next(what for starts, what in SIGNATURES.items() if content.startswith(starts))
    raise ReadError(f"The file is {what}. Save it as CSV, .xlsx, Parquet or .npy.")


def _no_table(content: bytes) -> str | None:
    return next((what for start, what in NO_TABLES.items() if re.match(start, content)), None)

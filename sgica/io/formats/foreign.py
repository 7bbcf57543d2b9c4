"""Formats that are not read, but are refused by name."""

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


def recognises(content: bytes) -> bool:
    return any(map(content.startswith, SIGNATURES))


def read(content: bytes, options: ReadOptions, notes: list[str]) -> NoReturn:
    what = next(what for starts, what in SIGNATURES.items() if content.startswith(starts))
    raise ReadError(f"The file is {what}. Save it as CSV, .xlsx, Parquet or .npy.")

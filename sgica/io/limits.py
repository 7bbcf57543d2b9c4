"""How large an input may be. Each limit is checked before the memory for it is spent."""

from sgica.io.errors import ReadError
from sgica.workers import Caps, PastCap, WorkerCrashed, WorkerDied

MAX_VARIABLES = 2_000
MAX_BYTES = 200 * 2**20
MAX_CELLS = MAX_BYTES // 2  # what that much text can hold, at a digit and a comma a cell
NUMBER_BYTES = 8  # what a number takes once it is read, however tightly it was stored
MAX_CELLS_IN_A_ROW = 2_000_000  # a row is split in one piece; only a transposed file gets near

# A library may crash on a damaged file, or take any time or memory. So a worker reads it.
READING = Caps(seconds=300, memory=8 * 10**9)


def why_stopped(error: WorkerDied | PastCap) -> str:
    """What became of the worker that read a file, said of the file."""
    if isinstance(error, WorkerCrashed):
        return "it crashed the library that reads it, so it is probably damaged"
    return str(error)


def check_bytes(size: int, what: str = "The file") -> None:
    if size > MAX_BYTES:
        raise ReadError(f"{what} is larger than the limit of {MAX_BYTES // 2**20} MB.")


def check_unpacked(size: int) -> None:
    check_bytes(size, "Unpacked, the file")


def check_row(line: int, cells: int) -> None:
    if cells > MAX_CELLS_IN_A_ROW:
        raise ReadError(f"Line {line} is past the limit of {MAX_CELLS_IN_A_ROW:,} cells.")


def check_cells(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise ReadError(
            f"A table of {rows:,} rows and {columns:,} columns is past the limit of "
            f"{MAX_CELLS:,} cells."
        )


def check_variables(count: int, spare: int = 0) -> None:
    """`spare` makes room for columns that may yet turn out to be labels."""
    if count > MAX_VARIABLES + spare:
        raise ReadError(
            f"There are {count:,} columns, and the limit is {MAX_VARIABLES:,} variables. "
            "Set columns to choose fewer, or set transpose if each row is a variable.",
            "columns",
        )

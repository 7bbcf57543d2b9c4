"""Parquet, as pandas, Polars and R's arrow write it."""

import pyarrow as pa
import pyarrow.compute as pc

from sgica.io import limits
from sgica.io.cells.table import Table
from sgica.io.errors import reading
from sgica.io.formats.typed import column_table, is_number, note_unread
from sgica.io.options import ReadOptions


def recognises(content: bytes) -> bool:
    return content.startswith(b"PAR1") and (content.endswith(b"PAR1") or content[4:5] == b"\x15")


def read(content: bytes, options: ReadOptions, notes: list[str]) -> Table:
    from pyarrow.parquet import ParquetFile  # slow to import, and most files are text

    with reading("Parquet file"):
        file = ParquetFile(pa.BufferReader(content))
        schema, about = file.schema_arrow, file.metadata
        index = (schema.pandas_metadata or {}).get("index_columns", [])
        names = list(dict.fromkeys(field.name for field in schema if _is_plain(field.type)))
        note_unread([field.name for field in schema if not _is_plain(field.type)], notes)

        size = about.num_rows * len(names) * limits.NUMBER_BYTES
        limits.check_unpacked(size)
        groups = map(about.row_group, range(about.num_row_groups))
        limits.check_unpacked(sum(group.total_byte_size for group in groups))
        # A text that recurs is stored once. It stays so until its copies have been counted.
        texts = [field.name for field in schema if _is_text(field.type)]
        file = ParquetFile(pa.BufferReader(content), read_dictionary=texts)
        table = file.read(names, use_threads=False)
        limits.check_unpacked(size + sum(map(_text_bytes, table.columns)))

        named = zip(table.column_names, table.columns, strict=True)
        # pandas stores its index last.
        columns = sorted(named, key=lambda column: column[0] not in index)
        header = ["" if name.startswith("__index_level_") else name for name, _ in columns]
        return column_table(header, [_decoded(column) for _, column in columns], options)


def _is_text(kind: pa.DataType) -> bool:
    if pa.types.is_dictionary(kind):
        return _is_text(kind.value_type)
    return str(kind) in ("string", "large_string", "string_view")


def _is_plain(kind: pa.DataType) -> bool:
    if pa.types.is_dictionary(kind):
        return _is_plain(kind.value_type)
    return is_number(kind) or _is_text(kind) or pa.types.is_temporal(kind) or pa.types.is_null(kind)


def _text_bytes(column: pa.ChunkedArray) -> int:
    if not (_is_text(column.type) and pa.types.is_dictionary(column.type)):
        return 0
    lengths = (pc.binary_length(part.dictionary).take(part.indices) for part in column.chunks)
    return sum(pc.sum(part).as_py() or 0 for part in lengths)


def _decoded(column: pa.ChunkedArray) -> pa.Array:
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    return column.combine_chunks()

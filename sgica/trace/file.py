"""Traces as versioned JSON Lines. The format is described in docs/trace-format.md."""

import base64
import json
import math
import os
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any, Literal, get_args, get_origin, get_type_hints

import numpy as np

from sgica import events
from sgica.arrays import Indices, Levels, Matrix, Vector
from sgica.files import read_header, write_whole
from sgica.trace.record import Trace

FORMAT = "sgica-trace"
VERSION = 3

_FIELDS = {kind.__name__: get_type_hints(kind) for kind in events.Event.__subclasses__()}
# Checked against r on loading, so that a damaged file fails there and not in a figure.
_ONE_VALUE_A_ROW = {"direction", "column", "units", "median"}
_ROW_INDICES = {"i1", "i2", "K", "winners", "L", "support", "rows", "papers_pair", "papers_L"}
# Only a run with own steps has these, and any other file stays without them.
_OF_OWN_STEPS = {"replaced", "papers_pair", "papers_L", "median"}


def save_trace(trace: Trace, path: str | os.PathLike[str]) -> None:
    """Write the trace with its covariance matrix. A failed write leaves an older file intact."""
    write_whole(path, (line.encode() for line in trace_lines(trace, {})))


def load_trace(path: str | os.PathLike[str]) -> Trace:
    """Read what `save_trace` wrote. A damaged or newer file raises a ValueError that says so."""
    return trace_from_bytes(Path(path).read_bytes())[0]


def trace_lines(trace: Trace, about: dict[str, Any]) -> Iterator[str]:
    """The file's lines. `about` goes into the header: what a viewer needs beside the events."""
    header = {
        "format": FORMAT,
        "version": max(map(_version_of, trace), default=1),
        "r": len(trace.covariance),
        "events": len(trace),
    }
    for record in chain([header | {"about": about} if about else header], _encode(trace)):
        yield json.dumps(record, allow_nan=False) + "\n"


def trace_from_bytes(content: bytes, most_rows: float = math.inf) -> tuple[Trace, dict[str, Any]]:
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise ValueError("this is not an sgica trace: it is not UTF-8 text") from None
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    r, event_count, about = _read_header(lines[0][1] if lines else "")
    if r > most_rows:
        raise ValueError(f"the trace has {r:,} rows, and at most {most_rows:,} can be shown")
    if len(lines) != 1 + r + event_count:
        raise ValueError(
            f"the trace is damaged or cut short: its header promises {1 + r + event_count} "
            f"lines, and it has {len(lines)}"
        )

    rows: list[Vector] = []
    trace = None
    for number, line in lines[1:]:
        try:
            record = json.loads(line)
            if trace is not None:
                trace.record(_decode_event(record, r))
                continue
            rows.append(_decode_vector(record["row"], length=len(rows) + 1))
            if len(rows) == r:
                trace = Trace(_from_lower_triangle(rows), most_rejections=None)
        except KeyError as error:
            raise ValueError(f"line {number} of the trace is damaged: it lacks {error}") from None
        except (ValueError, TypeError, IndexError, OverflowError, RecursionError) as error:
            raise ValueError(f"line {number} of the trace is damaged: {error}") from None
    assert trace is not None
    return trace, about


def _version_of(event: events.Event) -> int:
    """The first version that has this event. A file gets no later one than it needs."""
    match event:
        case events.RunStarted(replaced=replaced) if replaced:
            return 3
        case events.RunStarted(method="rotation") | events.ColumnWithdrawn(reason="surplus"):
            return 2
        case events.FactorChosen() | events.FactorTurned() | events.Rejected(reason="not_halved"):
            return 2
    return 1


def _encode(trace: Trace) -> Iterator[dict[str, Any]]:
    for i, row in enumerate(trace.covariance):
        yield {"row": _encode_value("row", row[: i + 1])}
    for event in trace:
        fields = {
            name: _encode_value(name, value)
            for name, value in vars(event).items()
            if name not in _OF_OWN_STEPS or value is not getattr(type(event), name)
        }
        yield {"event": type(event).__name__, **fields}


def _encode_value(name: str, value: Any) -> Any:
    if name == "levels":
        return [base64.b64encode(row.tobytes()).decode() for row in value]
    if name in {"row", *_ONE_VALUE_A_ROW} and 2 * np.count_nonzero(value) < value.size:
        indices = np.flatnonzero(value)
        return {"at": indices.tolist(), "values": value[indices].tolist()}
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def _read_header(line: str) -> tuple[int, int, dict[str, Any]]:
    header = read_header(line, FORMAT, VERSION, "an sgica trace")
    r, event_count = header.get("r"), header.get("events")
    if type(r) is not int or type(event_count) is not int or r < 1 or event_count < 0:
        raise ValueError("the trace's header is damaged: 'r' and 'events' must be counts")
    if not isinstance(about := header.get("about", {}), dict):
        raise ValueError("the trace's header is damaged: 'about' must be an object")
    return r, event_count, about


def _from_lower_triangle(rows: list[Vector]) -> Matrix:
    matrix = np.zeros((len(rows), len(rows)))
    for i, row in enumerate(rows):
        matrix[i, : i + 1] = matrix[: i + 1, i] = row
    return matrix


def _decode_event(record: dict[str, Any], r: int) -> events.Event:
    kind = record["event"]
    if kind not in _FIELDS:
        raise ValueError(f"{kind!r} is not an event")
    event_class = getattr(events, kind)
    fields = {
        name: _decode_field(name, record[name], hint, r)
        for name, hint in _FIELDS[kind].items()
        if name in record or not hasattr(event_class, name)  # a field with a default may be absent
    }
    event: events.Event = event_class(**fields)
    return event


def _decode_field(name: str, value: Any, hint: Any, r: int) -> Any:
    if name == "replaced":
        if value != [step for step in events.STEP_NAMES if step in value]:
            raise ValueError(f"replaced cannot be {value!r}")
        return tuple(value)
    if name in _OF_OWN_STEPS:
        hint, _ = get_args(hint)  # The other choice is None, which is never written.
    if hint == Vector:
        return _decode_vector(value, length=r if name in _ONE_VALUE_A_ROW else len(value))
    if hint == Levels:
        return _decode_levels(value, r)
    if hint == Indices:
        value = _decode_indices(value)
    elif not _is_scalar_of(value, hint):
        raise ValueError(f"{name} cannot be {value!r}")
    if name in _ROW_INDICES and np.any((value < 0) | (value >= r)):
        raise ValueError(f"{name} points outside the {r} rows")
    return value


def _is_scalar_of(value: Any, hint: Any) -> bool:
    if get_origin(hint) is Literal:
        return value in get_args(hint)
    allowed = get_args(hint) or (hint,)
    if float in allowed and type(value) in (int, float):
        return math.isfinite(value)
    return type(value) in allowed


def _decode_indices(value: Any) -> Indices:
    if not all(type(index) is int and index >= 0 for index in value):
        raise ValueError("indices must be whole numbers from 0")
    return np.array(value, dtype=np.intp)


def _decode_levels(value: Any, r: int) -> Levels:
    rows = [np.frombuffer(base64.b64decode(row, validate=True), np.int8) for row in value]
    if not 1 <= len(rows) <= r or len({row.size for row in rows}) != 1 or rows[0].size == 0:
        raise ValueError(f"levels must be 1 to {r} rows of one length")
    return np.array(rows)


def _decode_vector(value: Any, *, length: int) -> Vector:
    if isinstance(value, dict):
        indices = _decode_indices(value["at"])
        vector = np.zeros(length)
        vector[indices] = _decode_vector(value["values"], length=indices.size)
        return vector
    vector = np.array(value, dtype=np.float64)
    if vector.shape != (length,) or not np.isfinite(vector).all():
        raise ValueError(f"expected {length} finite numbers")
    return vector

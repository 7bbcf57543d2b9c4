"""The file of scenes that the player plays. A lecturer's talk is one, and so is the tour."""

import tomllib
from collections.abc import Mapping
from typing import Any, TypeAlias

from sgica.drawing.bundle import asset

FORMAT, VERSION = "sgica-talk", 1

Record: TypeAlias = dict[str, Any]


def read_scene_file(text: str) -> Record:
    """The file's keys, without its format and its version. Its scenes are the list "scene"."""
    try:
        content = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise ValueError(f"it is not valid TOML: {error}") from None
    if content.pop("format", None) != FORMAT:
        raise ValueError(f'this is not a talk: it lacks the line format = "{FORMAT}"')
    if (version := content.pop("version", None)) is None:
        raise ValueError(f"it lacks the line version = {VERSION}")
    if type(version) is not int or version not in range(1, VERSION + 1):
        raise ValueError(
            f"the file has format version {version!r}, and this sgica reads "
            f"up to version {VERSION}: a later version needs a newer sgica"
        )
    return content


def shipped(path: str) -> Record:
    """One of sgica's own files, from the package's folder."""
    return read_scene_file(asset(path))


def filled(written: Any, facts: Mapping[str, object]) -> Any:
    """With a fact in place of each `{name}`, at any depth. Only sgica's own files quote facts."""
    if isinstance(written, dict):
        return {key: filled(value, facts) for key, value in written.items()}
    if isinstance(written, list):
        return [filled(value, facts) for value in written]
    return written.format_map(facts) if isinstance(written, str) else written

"""The widgets' files. There is no build step: JavaScript modules are laid end to end."""

import posixpath
import re
from functools import cache
from importlib.resources import files

_IMPORT = re.compile(r'^import [^;]*"(.+)";$', re.MULTILINE)


@cache
def asset(path: str) -> str:
    return files("sgica.widgets").joinpath(path).read_text(encoding="utf-8")


@cache
def script(entry: str) -> str:
    """One module: `entry` after all that it imports. They share their top-level names."""
    joined = "\n".join(map(asset, _with_imports(entry)))
    return re.sub(r"^export (?!default)", "", _IMPORT.sub("", joined), flags=re.MULTILINE)


def _with_imports(path: str) -> list[str]:
    folder = posixpath.dirname(path)
    imported = (posixpath.normpath(f"{folder}/{name}") for name in _IMPORT.findall(asset(path)))
    return list(dict.fromkeys([*(it for each in imported for it in _with_imports(each)), path]))

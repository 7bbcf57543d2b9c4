"""The files that run in the browser. With no build step, modules are laid end to end."""

import posixpath
import re
from functools import cache
from importlib.resources import files

_IMPORT = re.compile(r'^import [^;]*"(.+)";$', re.MULTILINE)
_DECLARATION = re.compile(
    r"^(?:export )?(?:async )?(?:function\*?|class|const|let|var) (\w+|[\[{][^=]*[\]}])",
    re.MULTILINE,
)


@cache
def asset(path: str) -> str:
    """`path` starts from the package's folder."""
    return files("sgica").joinpath(path).read_text(encoding="utf-8")


@cache
def script(entry: str) -> str:
    """One module: `entry` after all that it imports."""
    return joined({path: asset(path) for path in _with_imports(entry)})


def joined(modules: dict[str, str]) -> str:
    """The modules come to share their top-level names, so two that declare one are refused."""
    owners: dict[str, str] = {}
    for path, source in modules.items():
        for name in re.findall(r"\w+", " ".join(_DECLARATION.findall(source))):
            if owners.setdefault(name, path) != path:
                raise ValueError(f"{owners[name]} and {path} both declare {name}")
    text = _IMPORT.sub("", "\n".join(modules.values()))
    return re.sub(r"^export (?!default)", "", text, flags=re.MULTILINE)


def _with_imports(path: str, found: list[str] | None = None) -> list[str]:
    found = [] if found is None else found
    for name in _IMPORT.findall(asset(path)):
        if (imported := posixpath.normpath(f"{posixpath.dirname(path)}/{name}")) not in found:
            _with_imports(imported, found)
    found.append(path)
    return found

"""The files that run in the browser. With no build step, modules are laid end to end."""

import posixpath
import re
from functools import cache
from importlib.resources import files

# Modules come to share their top-level names, so an import can only ask for names as they are.
_IMPORT = re.compile(r'^import \{(?:\s*\w+,)*\s*\w*\s*\} from "(\.\.?/.+)";$', re.MULTILINE)
# The exception is another widget's `mount`, which an entry module may import under a new name.
_WIDGET = re.compile(r'^import \{ mount as (\w+) \} from "(\.\.?/.+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:async )?function|class |const )", re.MULTILINE)
_OTHER_FORM = re.compile(r"^(?:import|export)\b.*|^[^/*\n]*\bimport\s*[(.].*", re.MULTILINE)
# Comments on lines of their own are a quarter of the source, and a browser has no use for them.
_COMMENT = re.compile(r"^ *(?://.*|/\*\*(?:[^*]|\*(?!/))*\*/)\n", re.MULTILINE)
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
    modules = {path: asset(path) for path in _with_imports(entry, [])}
    *imported, _ = modules
    widgets = []
    for name, path in _WIDGET.findall(modules[entry]):
        # It gets a scope of its own, from which it sees the modules that it shares with the entry.
        own = _with_imports(_beside(entry, path), [*imported])[len(imported) :]
        body = joined({each: asset(each) for each in own})
        widgets.append(f"const {name} = (() => {{\n{body}\nreturn mount;\n}})();")
    return "\n".join([joined(modules | {entry: _WIDGET.sub("", modules[entry])}), *widgets])


def joined(modules: dict[str, str]) -> str:
    """Whatever would mean something else once the modules are one is refused."""
    owners: dict[str, str] = {}
    bodies = []
    for path, source in modules.items():
        for name in re.findall(r"\w+", " ".join(_DECLARATION.findall(source))):
            if owners.setdefault(name, path) != path:
                raise ValueError(f"{owners[name]} and {path} both declare {name}")
        bodies.append(_EXPORT.sub("", _IMPORT.sub("", _COMMENT.sub("", source))))
        if other := _OTHER_FORM.search(bodies[-1]):
            raise ValueError(
                f"{path} cannot be bundled, because of `{other[0]}`. Import plain names from a "
                "relative path, and export a function, a class or a const"
            )
    return "\n".join(bodies)


def _beside(path: str, relative: str) -> str:
    return posixpath.normpath(f"{posixpath.dirname(path)}/{relative}")


def _with_imports(path: str, found: list[str], importers: tuple[str, ...] = ()) -> list[str]:
    if path in importers:
        raise ValueError(f"these modules import each other: {', '.join(importers)}")
    for name in _IMPORT.findall(asset(path)):
        if (imported := _beside(path, name)) not in found:
            _with_imports(imported, found, (*importers, path))
    found.append(path)
    return found

"""The homework as a Jupyter notebook. notebook.md is the one source of both of its copies.

In that file a Python block is a code cell. What stands between the marks for a solution or an
answer is the lecturer's alone.
"""

import json
import re
from collections.abc import Iterator
from importlib.resources import files
from typing import Any

_CELL = re.compile(
    r"^```python\n(?P<code>.*?)\n```$|^<!-- Answer -->\n(?P<answer>.*?)\n<!-- End of answer -->$",
    re.DOTALL | re.MULTILINE,
)
_SOLUTION = re.compile(r"    # Solution\n(.*?)\n    # End of solution", re.DOTALL)
_TO_DO = '    raise NotImplementedError("replace this line with your code")'
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def homework(*, solutions: bool, seed: int) -> bytes:
    """The bytes of an .ipynb file, in version 4.5 of that format."""
    source = files("sgica.homework").joinpath("notebook.md").read_text(encoding="utf-8")
    source = source.replace("SEED = 0", f"SEED = {seed}")
    cells = [{"id": f"cell-{k}", **cell} for k, cell in enumerate(_cells(source, solutions))]
    metadata = {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    notebook = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode() + b"\n"


def _cells(source: str, solutions: bool) -> Iterator[dict[str, Any]]:
    end = 0
    for match in _CELL.finditer(source):
        yield from _text_cells(source[end : match.start()])
        end = match.end()
        if match["code"]:
            code = _SOLUTION.sub(r"\1" if solutions else _TO_DO, match["code"])
            yield _cell("code", code) | {"execution_count": None, "outputs": []}
        elif solutions:
            yield _cell("markdown", f"**Answer.** {match['answer']}")
        else:
            yield _cell("markdown", "*Double-click here, and write your answer.*")
    yield from _text_cells(source[end:])


def _text_cells(text: str) -> Iterator[dict[str, Any]]:
    if text.strip():
        yield _cell("markdown", text.strip())


def _cell(kind: str, text: str) -> dict[str, Any]:
    return {"cell_type": kind, "metadata": {}, "source": text.splitlines(keepends=True)}

import re
from importlib.resources import files

import pytest

from sgica.drawing.bundle import joined, script


def test_every_widget_can_be_bundled():
    root = files("sgica")
    widgets = [path for path in root.rglob("*.js") if "function mount(" in path.read_text("utf-8")]
    assert len(widgets) >= 9
    for path in widgets:
        assert not re.search(r"^(import|export)\b", script(path.relative_to(root).as_posix()), re.M)


def test_comments_are_left_out_and_the_code_beside_them_stays():
    source = (
        "// A module.\n"
        "/**\n * @typedef {object} Place\n */\n"
        "/** @type {Place} */ (place).go();\n"
        "  /** What follows. */\n"
        'const scheme = "https://";\n'
    )
    assert joined({"a.js": source}) == (
        '/** @type {Place} */ (place).go();\nconst scheme = "https://";\n'
    )


def test_two_modules_that_declare_one_name_cannot_be_joined():
    with pytest.raises(ValueError, match=r"a\.js and b\.js both declare x"):
        joined({"a.js": "export const x = 1;", "b.js": "const [y, x] = [1, 2];"})


@pytest.mark.parametrize(
    "line",
    [
        'import { a as b } from "./a.js";',
        'import a from "./a.js";',
        'import * as a from "./a.js";',
        'import "./a.js";',
        'import { a } from "a";',
        'const a = await import("./a.js");',
        "export default 1;",
        "export let a = 1;",
        'export { a } from "./a.js";',
    ],
)
def test_what_would_mean_something_else_in_one_file_is_refused(line):
    with pytest.raises(ValueError, match=r"b\.js cannot be bundled"):
        joined({"b.js": line})


def test_a_widget_that_is_imported_brings_only_the_modules_that_are_not_there(monkeypatch):
    sources = {
        "x/shared.js": "export const shared = 1;",
        "x/inner.js": 'import { shared } from "./shared.js";\nexport function mount() {}',
        "x/outer.js": 'import { mount as inner } from "./inner.js";\n'
        'import { shared } from "./shared.js";\nexport function mount() {}',
    }
    monkeypatch.setattr("sgica.drawing.bundle.asset", sources.get)
    assert " ".join(script("x/outer.js").split()) == (
        "const shared = 1; function mount() {} "
        "const inner = (() => { function mount() {} return mount; })();"
    )

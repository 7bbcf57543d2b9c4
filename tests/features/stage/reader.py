"""Run the stage's own JavaScript under Node, and read what it would show."""

import base64
import json
import os
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path

import pytest

from sgica.features.stage.recording import pack

SCRIPTS = Path(__file__).parents[2] / "js"
_POWER = "10⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+"
NUMBER = rf"(?:{_POWER}|−?\d+(?:,\d{{3}})*(?:\.\d+)?(?:·{_POWER})?)"
_PLAIN = str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789", ",")


def answer_of(script, question):
    """What a script of tests/js writes when it is given this JSON."""
    if shutil.which("node") is None:
        (pytest.fail if os.environ.get("SGICA_REQUIRE_BROWSER") else pytest.skip)("no Node.js")
    done = subprocess.run(
        # Scenes are many short-lived objects, so more room for those saves collections.
        ["node", "--max-semi-space-size=64", SCRIPTS / script],
        input=json.dumps(question, default=int),
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@cache
def _recording(run):
    return base64.b64encode(pack(run)).decode()


def shown(cases):
    """For each (run, state), the words, the shapes and the faults of layout.

    A state may name other runs as its "anchor" and as "pinned".
    """
    places = {}

    def place_of(run):
        return places.setdefault(run, len(places))

    asked = [
        state
        | {name: place_of(state[name]) for name in ("anchor", "pinned") if name in state}
        | {"run": place_of(run)}
        for run, state in cases
    ]
    recordings = [_recording(run) for run in places]
    return answer_of("read_stage.js", {"recordings": recordings, "cases": asked})


def numbers(text):
    return [_value(number) for number in re.findall(NUMBER, text)]


def _value(number):
    if re.fullmatch(_POWER, number):
        number = f"1·{number}"
    return float(number.replace("·10", "e").translate(_PLAIN))

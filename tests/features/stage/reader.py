"""Run the stage's own JavaScript under Node, and read what it would show."""

import base64
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from sgica.features.stage.recording import pack

SCRIPT = Path(__file__).parents[2] / "js" / "read_stage.js"
NUMBER = r"−?\d+(?:\.\d+)?(?:e−?\d+)?"


def shown(cases):
    """For each (run, state), the readout, the texts on the picture, and its faults of layout."""
    if shutil.which("node") is None:
        (pytest.fail if os.environ.get("SGICA_REQUIRE_BROWSER") else pytest.skip)("no Node.js")
    groups = []
    for run, state in cases:
        if not groups or groups[-1][0] is not run:
            groups.append((run, []))
        groups[-1][1].append(state)
    asked = [
        {"recording": base64.b64encode(pack(run)).decode(), "states": states}
        for run, states in groups
    ]
    done = subprocess.run(
        ["node", SCRIPT],
        input=json.dumps(asked, default=int),
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def numbers(text):
    return [float(number.replace("−", "-")) for number in re.findall(NUMBER, text)]

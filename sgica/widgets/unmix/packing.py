"""One result, ready to be sent to any number of browsers."""

import gzip
import json
from typing import NamedTuple

from sgica.features.unmix.record import UnmixView, unmixed
from sgica.features.unmix.sources import Material
from sgica.runs.scenario import Scenario


class Packed(NamedTuple):
    view: UnmixView
    content: bytes  # the view and its signals, as JSON through gzip


def packed(at: Scenario, material: Material, *, shuffle: bool = False) -> Packed:
    (view,), signals = unmixed(at, material, shuffle=shuffle)
    text = json.dumps({"view": view, "signals": signals}, allow_nan=False)
    return Packed(view, gzip.compress(text.encode(), 1, mtime=0))

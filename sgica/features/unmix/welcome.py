"""What the method is for, as pictures for the top of Home: Unmix's opening run, without peers."""

import base64
import io
from functools import cache
from html import escape
from typing import NamedTuple

import numpy as np
from PIL import Image

from sgica.arrays import Matrix
from sgica.features.unmix.canvas import HEIGHT, WIDTH
from sgica.features.unmix.filters import from_columns
from sgica.features.unmix.mixing import for_signals, mix
from sgica.features.unmix.separation import most_mixed
from sgica.features.unmix.sources import SourceSet
from sgica.runs.run import TIME_BUDGET
from sgica.runs.scenario import OPENING
from sgica.scoring.score import score

GAP = 6  # pixels between two pictures


class Group(NamedTuple):
    title: str
    description: str
    signals: Matrix  # a picture in each row


@cache
def purpose() -> tuple[Group, Group, Group]:
    scenario = for_signals(OPENING)
    sources = SourceSet().sources[: scenario.s]
    mixture = mix(scenario, sources)
    covariance = mixture.problem().covariance
    estimate = scenario.solve(covariance, scenario.n, TIME_BUDGET).mixing
    scored = score(estimate, mixture.mixing)  # only for the order and signs, which no method knows
    arranged = (estimate * scored.sign)[:, np.argsort(scored.source)]
    mixed = mixture.samples[most_mixed(mixture.mixing)[: scenario.s]]
    recovered = from_columns(arranged, covariance) @ mixture.samples
    return (
        Group("Hidden sources", "Three pictures: a cat, a lighthouse and Saturn", sources),
        Group("Mixtures", "Three blends of those pictures", mixed),
        Group("Recovered", "The three pictures, apart again", recovered),
    )


@cache
def welcome_pictures() -> str:
    figures = "".join(
        f'<figure><img src="{_side_by_side(signals)}" alt="{escape(description)}">'
        f"<figcaption>{escape(title)}</figcaption></figure>"
        for title, description, signals in purpose()
    )
    return f'<div class="welcome-pictures">{figures}</div>'


def _side_by_side(signals: Matrix) -> str:
    strip = Image.new("L", (len(signals) * (WIDTH + GAP) - GAP, HEIGHT), 255)
    for place, signal in enumerate(signals):
        greys = np.interp(signal, np.percentile(signal, [1, 99]), [0, 255]).astype(np.uint8)
        strip.paste(Image.fromarray(greys.reshape(HEIGHT, WIDTH)), (place * (WIDTH + GAP), 0))
    content = io.BytesIO()
    strip.save(content, "JPEG", quality=60)
    return f"data:image/jpeg;base64,{base64.b64encode(content.getvalue()).decode()}"

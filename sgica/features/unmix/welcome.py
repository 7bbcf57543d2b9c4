"""The top of Home: the problem in a sentence and in pictures, and the way to the tour."""

import base64
import io
from functools import cache
from html import escape

import numpy as np
from PIL import Image

from sgica.arrays import Matrix
from sgica.features.unmix.canvas import HEIGHT, WIDTH
from sgica.features.workbench.text import HOME
from sgica.views.purpose import purpose

GAP = 6  # pixels between two pictures


def welcome_words() -> str:
    return f'<div class="welcome-words"><h1>{escape(HOME.title)}</h1> {escape(HOME.words)}</div>'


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

"""A font of two glyphs, Σ and the bar over it, which text fonts put aside or into the letter.

It stands first in every list of fonts, so "Σ̄" needs no markup anywhere. docs/sigma_bar.py draws it.
"""

import base64
from functools import cache
from pathlib import Path

FAMILY = "Sigma bar"
FILE = Path(__file__).with_suffix(".ttf")


@cache
def font_face() -> str:
    """As CSS that fetches nothing. A variable repeats the rule, for figures that are saved."""
    source = f"url(data:font/ttf;base64,{base64.b64encode(FILE.read_bytes()).decode()})"
    rule = f'@font-face {{ font-family: "{FAMILY}"; unicode-range: U+3A3, U+304; src: {source}; }}'
    return f"{rule} :root {{ --sigma-bar-face: '{rule}'; }}"

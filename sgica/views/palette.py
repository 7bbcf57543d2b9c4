"""The one palette. Hues follow Okabe and Ito, at lightnesses that suit light and dark pages."""

POSITIVE = "#e08a00"
NEGATIVE = "#2b83d6"

I1 = "#8f6be8"
I2 = "#00a5bd"
K = "#77808f"
L = "#d2629f"
CLEAN = "#009e73"
CONTAMINATED = "#dd5216"
FACTOR = L  # the rotation method has no L

MUTED = "#9aa1ad"
GRID = "rgba(128,136,150,0.22)"
# The truth and other plain marks. On a page, the chart swaps it for the theme's text colour.
INK = "#31333f"

# For lines and text, on a light page and on a dark one. Each has a contrast of 4.5:1 or more.
TONES = {
    "i1": ("#6b3fd4", "#b8a1ff"),
    "i2": ("#007487", "#3fd0e6"),
    "K": ("#5c6573", "#a9b2c0"),
    "L": ("#b8175c", "#ff8fc4"),
    "good": ("#007554", "#45d9a6"),
    "bad": ("#b93a0a", "#ff9466"),
    "source0": ("#1a56a8", "#86b9ff"),
    "source1": ("#26722b", "#7fd683"),
    "source2": ("#855300", "#f0c36a"),
    "source3": ("#93279b", "#e6a1f0"),
}

# These words keep their colours in text.
TERMS = {"i₁": I1, "i₂": I2, "K": K, "L": L, "clean": CLEAN, "contaminated": CONTAMINATED}


def rgb(colour: str) -> tuple[int, int, int]:
    return int(colour[1:3], 16), int(colour[3:5], 16), int(colour[5:7], 16)


def translucent(colour: str, alpha: float) -> str:
    return "rgba({},{},{},{})".format(*rgb(colour), alpha)


def swatch(colour: str, text: str, glyph: str = "■") -> str:
    """One entry of a colour key, for a figure's text."""
    return f'<span style="color:{colour}">{glyph}</span> {text}'

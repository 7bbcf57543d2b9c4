"""The one palette. Hues follow Okabe and Ito, at lightnesses that suit light and dark pages."""

POSITIVE = "#e08a00"
NEGATIVE = "#2b83d6"

I1 = "#8f6be8"
I2 = "#00a5bd"
# A warm grey and a bluish pink: without red-green vision, a cool grey and a plain pink are one.
K = "#7f7b73"
L = "#d63fae"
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
    "K": ("#68645c", "#a8a39a"),
    "L": ("#b41289", "#ff85dc"),
    "good": ("#007554", "#45d9a6"),
    "bad": ("#b93a0a", "#ff9466"),
    "source0": ("#1a56a8", "#86b9ff"),
    "source1": ("#26722b", "#7fd683"),
    "source2": ("#855300", "#f0c36a"),
    "source3": ("#2c3a55", "#dbe4f7"),
}

# These words keep their colours in text.
TERMS = {"i₁": I1, "i₂": I2, "K": K, "L": L, "clean": CLEAN, "contaminated": CONTAMINATED}
TERM_TONES = dict(zip(TERMS, ("i1", "i2", "K", "L", "good", "bad"), strict=True))
# On a page, the chart swaps each of these for its tone.
CHART_TONES = {colour: TONES[TERM_TONES[term]] for term, colour in TERMS.items()}


def css_tone(name: str) -> str:
    return "light-dark({}, {})".format(*TONES[name])


def rgb(colour: str) -> tuple[int, int, int]:
    return int(colour[1:3], 16), int(colour[3:5], 16), int(colour[5:7], 16)


def translucent(colour: str, alpha: float) -> str:
    return "rgba({},{},{},{})".format(*rgb(colour), alpha)


def swatch(colour: str, text: str) -> str:
    """One entry of a colour key, for a figure's text."""
    return f'<span style="color:{colour}">■</span> {text}'

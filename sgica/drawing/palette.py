"""The one palette, in which each colour has one meaning.

| Colour | Meaning |
|---|---|
| Orange, blue | The sign of an entry |
| Green | Clean, right or accepted |
| Red | Contaminated, spoilt or wrong |
| Pink | The set L |
| Violet, teal, olive, brown | The members of a list, in turn: sources, or a chart's methods |
| Slate | The pair's two rows, which are told apart by their names |
| Grey | K, and whatever has no meaning of its own |
"""

POSITIVE = "#e08a00"
NEGATIVE = "#2b83d6"

I1 = "#56627f"
I2 = "#8793ad"
# A warm grey and a bluish pink: without red-green vision, a cool grey and a plain pink are one.
K = "#7f7b73"
L = "#d63fae"
CLEAN = "#009e73"
CONTAMINATED = "#dc2f36"

MUTED = "#9aa1ad"
GRID = "rgba(128,136,150,0.22)"
# The truth and other plain marks. On a page, the chart swaps it for the theme's text colour.
INK = "#31333f"

# For lines and text, on a light page and on a dark one. Each has a contrast of 4.5:1 or more.
TONES = {
    "i1": ("#232d47", "#e4eaf8"),
    "i2": ("#4d5873", "#b1bbd1"),
    "K": ("#68645c", "#a8a39a"),
    "L": ("#b41289", "#ff7ad2"),
    "good": ("#00784a", "#45d992"),
    "bad": ("#c4161f", "#ff7369"),
    "source0": ("#6234d6", "#ab8fff"),
    "source1": ("#00767c", "#35d6e6"),
    "source2": ("#686a00", "#d3dc4a"),
    "source3": ("#7d3f1f", "#dba37c"),
}

SERIES = [TONES[f"source{place}"][0] for place in range(4)]

# These words keep their colours in text.
TERMS = {"i₁": I1, "i₂": I2, "K": K, "L": L, "clean": CLEAN, "contaminated": CONTAMINATED}
TERM_TONES = dict(zip(TERMS, ("i1", "i2", "K", "L", "good", "bad"), strict=True))
# On a page, the chart swaps each of these for its tone.
CHART_TONES = {colour: TONES[TERM_TONES[term]] for term, colour in TERMS.items()}
CHART_TONES |= {tones[0]: tones for tones in TONES.values() if tones[0] in SERIES}


def css_tone(name: str) -> str:
    return "light-dark({}, {})".format(*TONES[name])


def rgb(colour: str) -> tuple[int, int, int]:
    return int(colour[1:3], 16), int(colour[3:5], 16), int(colour[5:7], 16)


def translucent(colour: str, alpha: float) -> str:
    return "rgba({},{},{},{})".format(*rgb(colour), alpha)


def swatch(colour: str, text: str) -> str:
    """One entry of a colour key, for a figure's text."""
    return f'<span style="color:{colour}">■</span> {text}'

"""A font of two glyphs, Σ and the bar over it, which text fonts put aside or into the letter.

It stands first in every list of fonts, so "Σ̄" needs no markup anywhere. To change the glyphs,
edit them here and run `python -m sgica.drawing.sigma_bar`.
"""

import base64
from functools import cache
from pathlib import Path

FAMILY = "Sigma bar"
FILE = Path(__file__).with_suffix(".ttf")

# Outlines, clockwise, in thousandths of the type's size. The bar reaches back over the letter.
_WIDTH = 570
_SIGMA = [(50, 0), (50, 56), (270, 344), (60, 618), (60, 674), (510, 674), (510, 600)]
_SIGMA += [(168, 600), (366, 344), (160, 74), (525, 74), (525, 0)]
_BAR = [(60 - _WIDTH, 785), (60 - _WIDTH, 855), (510 - _WIDTH, 855), (510 - _WIDTH, 785)]


@cache
def font_face() -> str:
    """As CSS that fetches nothing."""
    source = f"url(data:font/ttf;base64,{base64.b64encode(FILE.read_bytes()).decode()})"
    return f'@font-face {{ font-family: "{FAMILY}"; unicode-range: U+3A3, U+304; src: {source}; }}'


def _draw() -> None:
    from fontTools.fontBuilder import FontBuilder  # Matplotlib brings it
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    glyphs = {".notdef": TTGlyphPen().glyph()}
    for name, (first, *rest) in {"Sigma": _SIGMA, "bar": _BAR}.items():
        pen = TTGlyphPen()
        pen.moveTo(first)
        for corner in rest:
            pen.lineTo(corner)
        pen.closePath()
        glyphs[name] = pen.glyph()

    font = FontBuilder(1000)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap({0x3A3: "Sigma", 0x304: "bar"})
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics({".notdef": (0, 0), "Sigma": (_WIDTH, 50), "bar": (0, _BAR[0][0])})
    font.setupHorizontalHeader(ascent=900, descent=-200)
    font.setupNameTable({"familyName": FAMILY, "styleName": "Regular"})
    font.setupOS2(
        usWinAscent=900, usWinDescent=200, sTypoAscender=900, sTypoDescender=-200, fsType=0
    )
    font.setupPost()
    font.save(FILE)


if __name__ == "__main__":
    _draw()

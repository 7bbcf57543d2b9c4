"""Redraws the font of sgica/drawing/sigma_bar.py. Run: python -m docs.sigma_bar"""

from fontTools.fontBuilder import FontBuilder  # Matplotlib brings it
from fontTools.pens.ttGlyphPen import TTGlyphPen

from sgica.drawing.sigma_bar import FAMILY, FILE

# Outlines, clockwise, in thousandths of the type's size. The bar reaches back over the letter.
WIDTH = 570
SIGMA = [(50, 0), (50, 56), (270, 344), (60, 618), (60, 674), (510, 674), (510, 600)]
SIGMA += [(168, 600), (366, 344), (160, 74), (525, 74), (525, 0)]
BAR = [(60 - WIDTH, 785), (60 - WIDTH, 855), (510 - WIDTH, 855), (510 - WIDTH, 785)]


def main() -> None:
    glyphs = {".notdef": TTGlyphPen().glyph()}
    for name, (first, *rest) in {"Sigma": SIGMA, "bar": BAR}.items():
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
    font.setupHorizontalMetrics({".notdef": (0, 0), "Sigma": (WIDTH, 50), "bar": (0, BAR[0][0])})
    font.setupHorizontalHeader(ascent=900, descent=-200)
    font.setupNameTable({"familyName": FAMILY, "styleName": "Regular"})
    font.setupOS2(
        usWinAscent=900, usWinDescent=200, sTypoAscender=900, sTypoDescender=-200, fsType=0
    )
    font.setupPost()
    font.save(FILE)


if __name__ == "__main__":
    main()

"""The built-in pictures.

Making a picture Gaussian keeps only the order of its tones. So each subject takes the darkest and
the lightest ones, and no large area is flat. The subjects are placed so that the pictures hardly
correlate: what correlation is left must be taken out, and shows as faint ghosts.
"""

import numpy as np

from sgica.arrays import Matrix
from sgica.features.unmix.canvas import (
    X,
    Y,
    curve,
    ellipse,
    glow,
    grain,
    paint,
    polygon,
    ring,
    strokes,
    where_positive,
)


def cat() -> Matrix:
    picture = 0.72 + 0.05 * np.tanh(3 * np.sin(14 * np.arctan2(Y - 58, X - 72))) + 0.0004 * Y
    fur = 0.2 + 0.012 * grain(1, 1, 4) + 0.1 * glow(72, 52, 24, 26)
    paint(picture, ellipse(72, 108, 30, 30), fur - 0.05)
    paint(picture, ellipse(72, 106, 12, 18), 0.86 + 0.02 * grain(2, 1, 5))
    paint(picture, ellipse(72, 56, 39, 31), fur)
    left = np.zeros_like(picture)  # the share of each pixel that the left half's features cover
    tones = np.zeros_like(picture)
    eye = ellipse(56, 52, 10, 8)
    whiskers = (curve((60, 69 + 2 * k), (40, 64 + 5 * k), (17, 66 + 8 * k)) for k in range(3))
    for shape, tone in (
        (polygon(curve((34, 52), (30, 24), (34, 0), (50, 12), (66, 28))), fur),
        (polygon(curve((39, 35), (36, 22), (38, 10), (47, 18), (54, 27))), 0.95 - 0.008 * Y),
        (strokes(2.2, curve((63, 28), (66, 34), (66, 41)), [(72, 26), (72, 42)]), 0.06),
        (ellipse(56, 52, 11.5, 9.5), 0.04),
        (eye, 0.86 + 0.014 * (Y - 50)),
        (ellipse(57, 52, 3.2, 7.2), 0.0),
        (ellipse(54.6, 49, 1.7), 1.0),
        (ellipse(65, 72, 9, 7) + ellipse(72, 79, 7, 5), 0.88 + 0.08 * glow(66, 71, 6)),
        (polygon([(66, 63), (78, 63), (72, 70)]), 0.03),
        (strokes(1.2, curve((72, 68), (72, 76), (66, 78), (61, 75))), 0.03),
        (strokes(0.9, *whiskers), 1.0),
    ):
        paint(left, shape.clip(max=1), 1.0)
        paint(tones, shape.clip(max=1), tone)
    left, tones = left * (X < 72), tones * (X < 72)
    both: Matrix = picture * (1 - left - np.fliplr(left)) + tones + np.fliplr(tones)
    return both


def lighthouse() -> Matrix:
    picture: Matrix = 0.3 + 0.0012 * Y + 0.012 * grain(3, 22, 6)
    slant = np.abs((Y - 22 - 0.05 * (X - 32)) / (np.abs(X - 32) + 9))
    picture += 0.5 * np.exp(-((slant / 0.13) ** 4) - np.abs(X - 32) / 130) + 0.3 * glow(32, 22, 11)
    waves = grain(4, 7, 1.2)
    paint(picture, where_positive(Y - 70), 0.25 + 0.05 * waves + 0.3 * glow(112, 84, 16, 14))
    paint(picture, polygon([*curve((112, 42), (103, 56), (99, 71)), (112, 71)]), 0.95)
    paint(picture, polygon([(114, 46), (114, 71), (125, 71)]), 0.85)
    paint(picture, polygon([(97, 73), (128, 73), (123, 79), (102, 79)]), 0.04)
    rock = where_positive(Y - 80 - ((X - 30) / 11) ** 2 + 1.5 * grain(5, 5))
    tower = polygon([(25, 30), (39, 30), (44, 86), (20, 86)])
    white = where_positive(3 * np.sin((Y + 0.35 * X) / 3.1))
    paint(picture, tower, (0.08 + 0.85 * white) * (1.05 - ((X - 29) / 22) ** 2))
    paint(picture, rock, 0.1 + 0.04 * grain(6, 4, 2.5))
    paint(picture, polygon([(26, 16), (38, 16), (38, 28), (26, 28)]), 1.1)
    paint(picture, polygon([(23, 16), (32, 7), (41, 16)]) + ellipse(32, 6, 1.4), 0.03)
    paint(picture, strokes(2.6, [(21, 29), (43, 29)]), 0.02)
    paint(picture, strokes(0.9, *([(x, 16), (x, 28)] for x in (26, 30, 34, 38))), 0.05)
    return picture


def saturn() -> Matrix:
    picture = 0.16 + 0.012 * grain(7, 30) + 0.007 * grain(8, 9) + 0.003 * grain(9, 2)
    for x, y, size in np.random.default_rng(10).random((45, 3)):
        picture += 0.8 * glow(144 * x, 100 * y, 0.4 + 0.7 * size**3)
    # Along the rings and across them, in radii of the planet.
    u = (0.94 * (X - 94) - 0.34 * (Y - 66)) / 22
    v = (0.34 * (X - 94) + 0.94 * (Y - 66)) / 22
    reach = np.hypot(u, v / 0.3)
    rings = where_positive(12 * (0.5 - np.abs(reach - 1.82)))
    ring_tone = 0.75 + 0.12 * np.sin(17 * reach) - 0.7 * np.exp(-(((reach - 1.98) / 0.05) ** 2))
    depth = np.sqrt((1 - u**2 - v**2).clip(min=0))
    bands = 1 + 0.13 * np.sin(15 * (v - 0.3 * depth)) + 0.07 * np.sin(34 * (v - 0.3 * depth))
    light = (0.7 * depth - 0.55 * u - 0.4 * v).clip(min=0)
    paint(picture, rings, ring_tone)
    paint(picture, ellipse(94, 66, 22), 0.04 + 0.9 * light * bands)
    paint(picture, where_positive(12 * (0.58 - np.abs(reach - 1.82))) * (v > 0) * (depth > 0), 0.05)
    paint(picture, rings * (v > 0), ring_tone)
    nose = (45, 11)
    hull = [*curve((19, 42), (22, 26), (34, 14), nose), *curve(nose, (44, 22), (36, 37), (26, 47))]
    fins = [(24, 27), (13, 32), (9, 43), (19, 40), (28, 46), (29, 56), (37, 48), (37, 35)]
    paint(picture, polygon([(20, 44), (24, 47), (9, 64)]), 0.95)
    paint(picture, polygon(fins), 0)
    paint(picture, polygon(hull), 0.9 - 0.012 * (X + 0.7 * Y - 40))
    paint(picture, ellipse(34, 25, 3.6), 0.0)
    return picture


def bicycle() -> Matrix:
    course = np.floor(Y / 9)
    along = X / 22 + course / 2
    bricks = np.random.default_rng(11).random((13, 14))[course.astype(int), along.astype(int)]
    picture: Matrix = 0.66 + 0.05 * bricks + 0.008 * grain(12, 1.5)
    mortar = np.maximum(where_positive(1 - Y % 9), where_positive(1 - 22 * (along % 1)))
    paint(picture, mortar, 0.76)
    paint(picture, where_positive(Y - 90), 0.62 + 0.02 * grain(13, 6, 1))
    back, front, crank, seat, head = (35, 66), (110, 66), (66, 69), (56, 32), (98, 31)
    for x, y in (back, front):
        turns = np.linspace(0, 2 * np.pi, 14, endpoint=False)
        spokes = ([(x, y), (x + 23 * np.cos(turn), y + 23 * np.sin(turn))] for turn in turns)
        paint(picture, strokes(0.6, *spokes), 0.35)
        paint(picture, ring(x, y, 22, 2.2), 1.0)
        paint(picture, ring(x, y, 25, 3.8) + ellipse(x, y, 2.8), 0.05 + 0.0005 * Y)
    frame = [back, seat, head, (100, 39), crank, back], [crank, (54, 23)], [front, (95, 19)]
    handlebar = curve((95, 20), (99, 14), (90, 13), (83, 15))
    paint(picture, strokes(3.8, *frame, handlebar), 0.1 + 0.0005 * X)
    paint(picture, strokes(0.7, *frame), 0.9)
    paint(picture, ellipse(53, 21, 9, 2.8) + ring(*crank, 6, 2), 0.02)
    paint(picture, strokes(2, [crank, (73, 80)], [(69, 80), (78, 80)]), 0.02)
    paint(picture, ellipse(104, 27, 4.4), 0.05)
    paint(picture, ellipse(104.6, 27, 3), 1.0)
    return picture


PICTURES = {"Cat": cat, "Lighthouse": lighthouse, "Saturn": saturn, "Bicycle": bicycle}

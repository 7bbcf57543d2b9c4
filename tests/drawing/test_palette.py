"""The palette, as WCAG measures it and as eyes that lack red or green cones see it."""

from itertools import combinations

import numpy as np
import pytest

from sgica.drawing import palette

PAGES = ("#ffffff", "#1a1a1a")
# On linear RGB, from Machado, Oliveira and Fernandes (2009), at full severity.
DEUTERANOPIA = [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]]
PROTANOPIA = [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]]
TO_XYZ = np.array([[0.434, 0.376, 0.190], [0.2126, 0.7152, 0.0722], [0.018, 0.109, 0.873]])


def linear(colour):
    shares = np.array(palette.rgb(colour)) / 255
    return np.where(shares <= 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4)


def cielab(light):
    x, y, z = np.cbrt(TO_XYZ @ light.clip(0.01, 1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("name", palette.TONES)
def test_a_tone_can_be_read_on_its_page(name):
    for pair in zip(palette.TONES[name], PAGES, strict=True):
        darker, lighter = sorted(TO_XYZ[1] @ linear(colour) + 0.05 for colour in pair)
        assert lighter / darker >= 4.5


@pytest.mark.parametrize("eye", [DEUTERANOPIA, PROTANOPIA])
def test_l_stays_apart_from_k_without_red_green_vision(eye):
    for pair in [(palette.L, palette.K), *zip(palette.TONES["L"], palette.TONES["K"], strict=True)]:
        seen_L, seen_K = (cielab(np.array(eye) @ linear(colour)) for colour in pair)
        assert np.linalg.norm(seen_L - seen_K) > 20


@pytest.mark.parametrize("source", range(4))
def test_no_source_looks_like_l(source):
    for pair in zip(palette.TONES[f"source{source}"], palette.TONES["L"], strict=True):
        of_source, of_L = (cielab(linear(colour)) for colour in pair)
        assert np.linalg.norm(of_source - of_L) > 40


@pytest.mark.parametrize("page", [0, 1], ids=["light", "dark"])
def test_no_two_meanings_share_a_colour(page):
    colours = {name: tones[page] for name, tones in palette.TONES.items()}
    colours |= {"positive": palette.POSITIVE, "negative": palette.NEGATIVE}
    neutral = {"i1", "i2", "K"}
    for first, second in combinations(colours, 2):
        distance = np.linalg.norm(cielab(linear(colours[first])) - cielab(linear(colours[second])))
        assert distance > (10 if {first, second} <= neutral else 25), (first, second)

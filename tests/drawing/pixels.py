"""Read pictures back, as arrays of RGBA bytes."""

import base64
import io

import numpy as np
from PIL import Image
from scipy import ndimage


def from_address(address):
    return np.array(Image.open(io.BytesIO(base64.b64decode(address.split(",")[1]))).convert("RGBA"))


def still_cells(figure):
    return from_address(figure["data"][0]["source"])


def on_white(pixels):
    opacity = pixels[..., 3:] / 255
    return pixels[..., :3] * opacity + 255 * (1 - opacity)


def assert_bar_over_letter(image):
    """The picture holds Σ̄ alone: a bar as wide as the letter, clear above it."""
    bar, letter = ndimage.find_objects(ndimage.label(np.array(image.convert("L")) < 170)[0])
    width = letter[1].stop - letter[1].start
    assert bar[0].stop < letter[0].start
    assert abs(bar[1].start - letter[1].start) <= 0.15 * width
    assert abs(bar[1].stop - letter[1].stop) <= 0.15 * width

"""Small files, as a visitor might bring them."""

import io

import numpy as np
from PIL import Image
from scipy.io import wavfile


def blobs(seed=0, size=(216, 150)):
    coarse = np.random.default_rng(seed).integers(0, 256, (10, 14), dtype=np.uint8)
    return Image.fromarray(coarse).resize(size, Image.Resampling.BICUBIC)


def saved(image, kind="PNG", **options):
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def tone(rate=8000, seconds=1.0, pitch=440):
    return np.sin(2 * np.pi * pitch * np.arange(int(rate * seconds)) / rate)


def wav(samples, rate=8000):
    wavfile.write(file := io.BytesIO(), rate, samples)
    return file.getvalue()

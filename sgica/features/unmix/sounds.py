"""The built-in sounds.

Making a sound Gaussian turns up its pauses, so none of these falls silent for long.
"""

import numpy as np

from sgica.arrays import Vector
from sgica.features.unmix.canvas import HEIGHT, WIDTH

RATE = 8000  # samples a second
LENGTH = WIDTH * HEIGHT  # so that n is the same for pictures and sounds

_TIME = np.arange(LENGTH) / RATE
# The opening of Beethoven's Ode to Joy, in semitones above C, a beat each.
_TUNE = (4, 4, 5, 7, 7, 5, 4, 2, 0, 0, 2, 4, 2, 0, 0)


def tune() -> Vector:
    beat, within = np.divmod(_TIME / _TIME[-1] * (len(_TUNE) - 0.01), 1)
    pitch = 523.25 * 2 ** (np.take(_TUNE, beat.astype(int)) / 12)
    loudness = np.minimum(within / 0.04, 1) * np.minimum((1 - within) / 0.08, 1) * (1 - within / 3)
    sound: Vector = _voice(pitch, 1, 0.4, 0.25, 0.1) * loudness
    return sound


def siren() -> Vector:
    """Two rotors, a minor third apart."""
    pitch = 720 - 300 * np.cos(2 * np.pi * _TIME / 1.35)
    return _voice(pitch, 1, 0.3) + _voice(1.19 * pitch, 0.6)


def birdsong() -> Vector:
    """Three falling whistles and a trill, twice."""
    phrase = _TIME % 2.025
    whistling = phrase < 1.05
    within = np.where(whistling, phrase / 0.35, (phrase - 1.05) / 0.0975) % 1
    pitch = np.where(whistling, 3400 - 1400 * within**0.6, 2200 + 900 * within + 400 * (phrase - 1))
    sound: Vector = _voice(pitch, 1) * np.sin(np.pi * within) ** 1.5
    return sound


def steam_train() -> Vector:
    """Puffs of steam that gather speed, every fourth the strongest."""
    puff, within = np.divmod(2.4 * _TIME + 0.42 * _TIME**2, 1)
    hiss = np.fft.rfft(np.random.default_rng(0).standard_normal(LENGTH))
    steam = np.fft.irfft(hiss / (1 + (np.fft.rfftfreq(LENGTH, 1 / RATE) / 900) ** 2), LENGTH)
    loudness = np.minimum(within / 0.05, 1) * np.exp(-4.5 * within) * np.where(puff % 4, 0.7, 1)
    sound: Vector = steam * loudness
    return sound


def _voice(pitch: Vector, *harmonics: float) -> Vector:
    """A tone that follows `pitch`, in Hz, with harmonics of these strengths."""
    phase = 2 * np.pi * np.cumsum(pitch) / RATE
    tone: Vector = np.array(harmonics) @ np.sin(np.outer(np.arange(len(harmonics)) + 1, phase))
    return tone


SOUNDS = {"Tune": tune, "Siren": siren, "Birdsong": birdsong, "Steam train": steam_train}

"""A visitor's PNG, JPEG and WAV files, as signals. A file that will not do is named, with why."""

import io
import struct
import warnings
from collections.abc import Callable, Iterable
from pathlib import PurePosixPath
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageOps
from PIL.JpegImagePlugin import JpegImageFile
from PIL.PngImagePlugin import PngImageFile

from sgica.arrays import Vector
from sgica.features.unmix.canvas import HEIGHT, WIDTH
from sgica.features.unmix.sounds import LENGTH, RATE
from sgica.features.unmix.sources import SIGNALS, Signal, SourceSet, too_alike
from sgica.runs.link import Medium

MAX_MEGABYTES = 10
MAX_PIXELS = 25_000_000
MIN_RATE, MAX_RATE = 1000, 384_000  # samples a second
MIN_SECONDS = 0.1
MAX_NAME = 24  # characters
AUDIBLE = 0.02  # of a sound's peak: what comes before that is skipped
LIMITS = (
    f"Up to {SIGNALS} pictures (PNG or JPEG, {MAX_PIXELS // 10**6} million pixels each) and "
    f"{SIGNALS} sounds (WAV), of {MAX_MEGABYTES} MB each."
)

_PNG, _JPEG = b"\x89PNG", b"\xff\xd8\xff"
_UNKNOWN_LENGTH = 2**31 - 2**16  # or more: the header of a WAV file that was written to a pipe


class OwnSignals(NamedTuple):
    signals: dict[Medium, tuple[Signal, ...]]
    refusals: tuple[str, ...]


def decoded(medium: Medium, content: bytes) -> Vector:
    return _picture(content) if medium == "pictures" else _sound(content)


def read_files(
    files: Iterable[tuple[str, bytes]], decode: Callable[[Medium, bytes], Vector] = decoded
) -> OwnSignals:
    """From names and contents. One bad file does not cost the others.

    Only `decode` looks past a file's signature, so the server can leave that to a worker.
    """
    signals: dict[Medium, tuple[Signal, ...]] = {}
    refusals = []
    for name, content in files:
        try:
            medium = _medium(content)
            if len(so_far := signals.get(medium, ())) == SIGNALS:
                raise ValueError(f"the limit is {SIGNALS} {medium}")
            signals[medium] = _added(so_far, medium, name, decode(medium, content))
        except ValueError as error:
            refusals.append(f"{name} was not used: {error}.")
    return OwnSignals(signals, tuple(refusals))


def _medium(content: bytes) -> Medium:
    if not content:
        raise ValueError("it is empty")
    if len(content) > MAX_MEGABYTES * 2**20:
        raise ValueError(f"it has {len(content):,} bytes, and the limit is {MAX_MEGABYTES} MB")
    if content.startswith((_PNG, _JPEG)):
        return "pictures"
    if content[:4] in (b"RIFF", b"RIFX", b"RF64") and content[8:12] == b"WAVE":
        return "sounds"
    raise ValueError("its content is not PNG, JPEG or WAV, whatever its name says")


def _added(
    so_far: tuple[Signal, ...], medium: Medium, name: str, values: Vector
) -> tuple[Signal, ...]:
    stem = PurePosixPath(name).stem
    own = (*so_far, Signal(stem if len(stem) <= MAX_NAME else f"{stem[: MAX_NAME - 1]}…", values))
    if too_alike(SourceSet(medium, own=own).signals()):
        raise ValueError(f"it is nearly a copy, or a mixture, of the other {medium}")
    return own


def _picture(content: bytes) -> Vector:
    """Its middle, in grey, at the canvas's size."""
    kind, opener = ("PNG", PngImageFile) if content.startswith(_PNG) else ("JPEG", JpegImageFile)
    try:
        image = opener(io.BytesIO(content))  # this reads only the header
        width, height = image.size
        grey = _grey(image) if width * height <= MAX_PIXELS else None
    except Exception as error:  # Pillow has no one type for a damaged file
        raise ValueError(f"it is a damaged {kind} file ({_cause(error)})") from None
    if grey is None:
        raise ValueError(f"it has {width:,} × {height:,} pixels, and the limit is {MAX_PIXELS:,}")
    values = np.asarray(ImageOps.fit(grey, (WIDTH, HEIGHT)), dtype=float).ravel()
    if np.ptp(values) < 0.5:
        raise ValueError("its middle is all one shade")
    return values


def _grey(image: Image.Image) -> Image.Image:
    image.draft("L", (4 * WIDTH, 4 * WIDTH))  # a JPEG can then skip most of its pixels
    ImageOps.exif_transpose(image, in_place=True)
    if image.has_transparency_data and not image.mode.startswith("I"):
        # On mid-grey, both a black drawing and a white one show.
        tones, opacity = image.convert("RGBA").convert("LA").split()
        image = Image.composite(tones, Image.new("L", image.size, 128), opacity)
    return image.convert("F")


def _sound(content: bytes) -> Vector:
    """Its first seconds, in one channel, at RATE. A shorter one is repeated."""
    from scipy.signal import resample_poly  # slow to import

    rate, channels = _samples(content)
    if not MIN_RATE <= rate <= MAX_RATE:
        limits = f"{MIN_RATE:,} to {MAX_RATE:,}"
        raise ValueError(f"it has {rate:,} samples a second, outside the limits of {limits}")
    if len(channels) < MIN_SECONDS * rate:
        raise ValueError(f"it lasts under {MIN_SECONDS} s")
    if not np.isfinite(channels).all():
        raise ValueError("some of its samples are not finite numbers")
    mono = channels.reshape(len(channels), -1).mean(axis=1, dtype=float)
    mono -= np.median(mono)
    if not (peak := np.abs(mono).max()):
        raise ValueError("it is silent, or its channels cancel")
    start = min(int(np.argmax(np.abs(mono) > AUDIBLE * peak)), len(mono) - int(MIN_SECONDS * rate))
    heard = mono[start : start + rate * LENGTH // RATE + rate] / peak
    return np.resize(resample_poly(heard, RATE, rate), LENGTH)


def _samples(content: bytes) -> tuple[int, Vector]:
    from scipy.io import wavfile

    promised = 8 + int.from_bytes(content[4:8], "big" if content[:4] == b"RIFX" else "little")
    if len(content) + 8 < promised < _UNKNOWN_LENGTH:  # some writers count the header twice
        raise ValueError(f"it is cut short, at {len(content):,} of {promised:,} bytes")
    # SciPy warns of chunks that it skips, such as tags. Only workers come here.
    warnings.filterwarnings("ignore", category=wavfile.WavFileWarning)
    try:
        rate, channels = wavfile.read(io.BytesIO(content))
    except UnboundLocalError:
        raise ValueError("it is a damaged WAV file (it has no block of samples)") from None
    except (ValueError, TypeError, ArithmeticError, struct.error) as error:
        if "Unknown wave file format" in str(error):
            raise ValueError("its samples are compressed: save it as a PCM WAV file") from None
        raise ValueError(f"it is a damaged WAV file ({_cause(error)})") from None
    return rate, channels


def _cause(error: Exception) -> str:
    if isinstance(error, struct.error | ArithmeticError | IndexError) or not str(error):
        return "its header is incomplete or impossible"
    return str(error).rstrip(".")

import io
import wave

import numpy as np
import pytest
from PIL import Image

from sgica.features.unmix.sounds import LENGTH, RATE
from sgica.features.unmix.sources import SourceSet, largest_correlation
from sgica.features.unmix.uploads import read_files
from tests.features.unmix.files import blobs, saved, tone, wav

PNG, JPEG, WAV = saved(blobs()), saved(blobs(), "JPEG"), wav((9000 * tone()).astype("i2"))


def only_signal(content):
    signals, refusals = read_files([("mine.any", content)])
    assert refusals == ()
    ((signal,),) = signals.values()
    assert (signal.name, signal.values.shape) == ("mine", (LENGTH,))
    return signal.values


def on_its_side():
    exif = Image.Exif()
    exif[0x0112] = 6
    return saved(blobs().rotate(90, expand=True), "JPEG", exif=exif)


def only_opacity():
    return saved(Image.merge("LA", [Image.new("L", blobs().size, 255), blobs()]))


def in_24_bits():
    with wave.open(file := io.BytesIO(), "wb") as writer:
        writer.setparams((1, 3, 48_000, 0, "NONE", ""))
        words = (2**22 * tone(48_000)).astype("<i4")
        writer.writeframes(words.view("u1").reshape(-1, 4)[:, :3].tobytes())
    return file.getvalue()


PICTURES = {
    "grey": PNG,
    "palette": saved(blobs().convert("RGB").quantize(64)),
    "16 bits": saved(Image.fromarray(np.asarray(blobs()).astype("u2") * 257)),
    "white on nothing": only_opacity(),
    "large JPEG": saved(blobs(size=(2160, 1500)).convert("RGB"), "JPEG"),
    "CMYK": saved(blobs().convert("CMYK"), "JPEG"),
    "from a turned camera": on_its_side(),
}
SOUNDS = {
    "8 bits": wav((128 + 100 * tone()).astype("u1")),
    "24 bits": in_24_bits(),
    "stereo": wav((9000 * np.c_[tone(44_100), tone(44_100)]).astype("i2"), 44_100),
    "floats": wav(tone(22_050, 6).astype("f4"), 22_050),
    "after a silence": wav(np.r_[np.zeros(6 * RATE), tone()]),
    "from a pipe": WAV[:4] + b"\xff" * 4 + WAV[8:40] + b"\xff" * 4 + WAV[44:],
}
REFUSED = {
    "it is empty": b"",
    "the limit is 10 MB": PNG + bytes(10 * 2**20),
    "not PNG, JPEG or WAV": saved(blobs(), "GIF"),
    "6,000 × 5,000 pixels, and the limit is 25,000,000": saved(Image.new("1", (6000, 5000))),
    "damaged PNG file (image file is truncated": PNG[: len(PNG) // 2],
    "damaged JPEG file (image file is truncated": JPEG[: len(JPEG) // 2],
    "all one shade": saved(Image.new("RGB", (30, 30), "red")),
    "cut short, at 5,000 of 16,044 bytes": WAV[:5000],
    "compressed": WAV[:20] + b"\x55\x00" + WAV[22:],
    "damaged WAV file (it has no block of samples": WAV.replace(b"data", b"date"),
    "damaged WAV file (its header is incomplete or impossible": WAV[:22] + bytes(2) + WAV[24:],
    "silent": wav(np.zeros(8000, "i2")),
    "not finite": wav(np.r_[tone(), np.nan]),
    "under 0.1 s": wav(tone(seconds=0.01)),
    "500 samples a second": wav(tone(), 500),
}


@pytest.mark.parametrize("kind", PICTURES)
def test_a_picture_arrives_upright(kind):
    assert np.corrcoef(only_signal(PICTURES[kind]), np.ravel(blobs()))[0, 1] > 0.99


@pytest.mark.parametrize("kind", SOUNDS)
def test_a_sound_keeps_its_pitch_and_fills_the_time(kind):
    values = only_signal(SOUNDS[kind])
    assert np.abs(np.fft.rfft(values)).argmax() * RATE / LENGTH == pytest.approx(440, abs=2)
    assert values[-1000:].std() == pytest.approx(values[:1000].std(), rel=0.1)


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_file_and_its_cause_and_costs_no_other(cause):
    signals, (refusal,) = read_files([("bad.png", REFUSED[cause]), ("good.png", PNG)])
    assert refusal.startswith("bad.png was not used: ")
    assert cause in refusal
    assert [signal.name for them in signals.values() for signal in them] == ["good"]


def test_a_copy_and_a_fifth_picture_are_refused():
    files = [(f"{k}.png", saved(blobs(k))) for k in range(5)]
    signals, refusals = read_files([files[0], ("copy.jpg", JPEG), *files[1:], ("a.wav", WAV)])
    assert refusals == (
        "copy.jpg was not used: it is nearly a copy, or a mixture, of the other pictures.",
        "4.png was not used: the limit is 4 pictures.",
    )
    assert {medium: len(them) for medium, them in signals.items()} == {"pictures": 4, "sounds": 1}
    assert largest_correlation(SourceSet(own=signals["pictures"]).sources) < 1e-3


@pytest.mark.parametrize("content", [PNG, JPEG, WAV], ids=["PNG", "JPEG", "WAV"])
def test_a_damaged_header_is_read_or_refused_and_never_raises(content):
    rng, outcomes = np.random.default_rng(0), set()
    for _ in range(40):
        damaged = np.frombuffer(content, "u1").copy()
        damaged[rng.integers(0, 50 if content is WAV else 200, 2)] = rng.integers(0, 256, 2)
        signals, refusals = read_files([("file", damaged.tobytes())])
        assert len(signals) + len(refusals) == 1
        assert all(np.isfinite(them[0].values).all() for them in signals.values())
        outcomes.add(bool(refusals))
    assert True in outcomes

"""What the Unmix page shows, as plain data for the browser."""

import base64
import gzip
import hashlib
import json
from itertools import product
from typing import NamedTuple, TypedDict, get_args

import numpy as np
from scipy.special import ndtr

from sgica.arrays import Vector
from sgica.features.unmix import text as words
from sgica.features.unmix.canvas import HEIGHT, WIDTH
from sgica.features.unmix.separation import Returned, Separation, separate, worst
from sgica.features.unmix.sounds import LENGTH, RATE
from sgica.features.unmix.sources import Material
from sgica.features.verdict.text import Verdict, verdict
from sgica.runs.link import Medium
from sgica.runs.scenario import Scenario

BIN_EDGES = np.linspace(-4, 4, 26)  # in standard deviations
BLACK_AND_WHITE = (1, 99)  # the percentiles of a picture that get the extreme tones


class Tile(TypedDict):
    """One signal. Its sample t is peak · (b/127)·|b/127|, where b is its signed byte t."""

    samples: str  # a key of `signals`
    peak: float
    spread: float
    tones: list[float]  # the values drawn as black and as white
    label: str
    description: str


class Column(TypedDict):
    title: str
    subtitle: str
    tiles: list[Tile | None]
    missing: str  # what stands where a tile is None


class Stage(TypedDict):
    """A column of Â is found, and â times its signal leaves the sensors."""

    row: int | None  # None before the first
    entries: list[float]  # of â, at the sensors that are shown, for the tile's sign
    sentence: str


class UnmixView(TypedDict):
    medium: Medium
    gaussian: bool
    shuffle: bool
    width: int
    height: int
    rate: int
    columns: dict[str, Column]  # sources, sensors, ours, fastica, pca
    histograms: list[list[float]]  # each source's density in BIN_EDGES
    bell: list[float]  # a Gaussian's, likewise
    order: str | None  # the key of the shuffle, as little-endian 16-bit indices
    stages: list[Stage]
    sentence: str
    remarks: list[str]
    verdict: Verdict
    notes: dict[str, str]


class Unmixed(NamedTuple):
    """Views name their samples by content, so that several share one copy."""

    views: list[UnmixView]
    signals: dict[str, str]  # bytes, in base64


def unmixed(at: Scenario, material: Material, *, shuffle: bool = False) -> Unmixed:
    plain, signals = separate(at, material), dict[str, str]()
    shuffled = separate(at, material, shuffle=True) if shuffle else None
    return Unmixed([_view(plain, shuffled, signals)], signals)


def every_choice(at: Scenario) -> Unmixed:
    """The built-in sources with each setting of the switches, for a host without Python."""
    views, signals = list[UnmixView](), dict[str, str]()
    for medium, gaussian in product(get_args(Medium), (True, False)):
        plain = separate(at, Material(medium, gaussian))
        shuffled = separate(at, plain.material, shuffle=True)
        views += [_view(plain, None, signals), _view(plain, shuffled, signals)]
    return Unmixed(views, signals)


def _view(plain: Separation, shuffled: Separation | None, signals: dict[str, str]) -> UnmixView:
    it = shuffled or plain
    return UnmixView(
        medium=it.material.medium,
        gaussian=it.material.gaussian,
        shuffle=shuffled is not None,
        width=WIDTH,
        height=HEIGHT,
        rate=RATE,
        columns=_columns(it, signals),
        histograms=[_density(np.histogram(z, BIN_EDGES)[0] / LENGTH) for z in it.sources],
        bell=_density(np.diff(ndtr(BIN_EDGES))),
        order=_stored(it.order.astype("<u2").tobytes(), signals) if shuffled else None,
        stages=_stages(it),
        sentence=words.shuffle_sentence(plain, it) if shuffled else words.result_sentence(it),
        remarks=words.remarks(it),
        verdict=verdict(it.run) | {"mechanism": None},  # no other page has this run's steps
        notes=words.notes(it, shuffled=shuffled is not None),
    )


def _columns(it: Separation, signals: dict[str, str]) -> dict[str, Column]:
    def returned(title: str, outputs: list[Returned | None] | None, missing: str) -> Column:
        tiles: list[Tile | None] = [None] * len(it.names)
        for j, output in enumerate(outputs or []):
            if output:
                score = words.correlation(output.correlation)
                description = f"{title}: correlation {score} with {it.names[j]}"
                tiles[j] = _tile(output.values, score, description, signals)
        subtitle = f"worst correlation {words.correlation(worst(outputs))}" if outputs else ""
        missing = missing if outputs else "not run"
        return Column(title=title, subtitle=subtitle, tiles=tiles, missing=missing)

    sources: list[Tile | None] = [
        _tile(z, name, f"Source {j}: {name}", signals)
        for j, (name, z) in enumerate(zip(it.names, it.sources, strict=True))
    ]
    sensors: list[Tile | None] = [
        _tile(x, f"Sensor {i}", words.sensor_formula(it, i), signals) for i, x in it.sensors.items()
    ]
    histograms, some = "histogram and Gaussian curve", f"{len(sensors)} of the {it.at.r:,} sensors"
    return {
        "sources": Column(title="Sources", subtitle=histograms, tiles=sources, missing=""),
        "sensors": Column(title="Mixtures", subtitle=some, tiles=sensors, missing=""),
        "ours": returned(words.method_title(it), it.ours, "no column"),
        "fastica": returned("FastICA", it.fastica, "no component"),
        "pca": returned("PCA", it.pca, "no component"),
    }


def _stages(it: Separation) -> list[Stage]:
    """Â holds its columns in the order in which they were accepted."""
    reached = it.run.result.mixing * it.run.estimated_supports()
    stages = [Stage(row=None, entries=[], sentence=words.opening_sentence(it))]
    for k, sign, j in sorted((out.column, out.sign, j) for j, out in enumerate(it.ours) if out):
        entries = sign * reached[list(it.sensors), k]
        stages.append(Stage(row=j, entries=entries.tolist(), sentence=words.stage_sentence(it, j)))
    return stages


def _tile(values: Vector, label: str, description: str, signals: dict[str, str]) -> Tile:
    # Square roots spend a byte's levels on the usual values, however tall the peak is.
    peak = float(np.abs(values).max()) or 1.0
    levels = np.rint(127 * np.sign(values) * np.sqrt(np.abs(values) / peak)).astype(np.int8)
    black, white = np.percentile(values, BLACK_AND_WHITE).tolist()
    return Tile(
        samples=_stored(levels.tobytes(), signals),
        peak=peak,
        spread=float(values.std()),
        tones=[min(black, -values.std()), max(white, values.std())],
        label=label,
        description=description,
    )


def _stored(content: bytes, signals: dict[str, str]) -> str:
    key = hashlib.blake2b(content, digest_size=8).hexdigest()
    signals[key] = base64.b64encode(content).decode()
    return key


def _density(shares: Vector) -> list[float]:
    density: list[float] = (shares / np.diff(BIN_EDGES)).round(4).tolist()
    return density


class Packed(NamedTuple):
    view: UnmixView
    content: bytes  # the view and its signals, as JSON through gzip


def packed(at: Scenario, material: Material, *, shuffle: bool = False) -> Packed:
    (view,), signals = unmixed(at, material, shuffle=shuffle)
    text = json.dumps({"view": view, "signals": signals}, allow_nan=False)
    return Packed(view, gzip.compress(text.encode(), 1, mtime=0))

"""What the Unmix page shows, as plain data for the browser."""

import base64
import gzip
import hashlib
import json
from dataclasses import replace
from itertools import combinations, product
from typing import NamedTuple, TypedDict, get_args

import numpy as np
from scipy.special import ndtr

from sgica.arrays import Vector
from sgica.features.unmix import text as words
from sgica.features.unmix.canvas import HEIGHT, WIDTH
from sgica.features.unmix.separation import RecoveredSources, Separation, separate, worst
from sgica.features.unmix.sounds import LENGTH, RATE
from sgica.features.unmix.sources import SourceSet
from sgica.features.verdict.text import Verdict, verdict
from sgica.runs.link import Medium
from sgica.runs.scenario import Scenario

BIN_EDGES = np.linspace(-4, 4, 26)  # in standard deviations
FEWEST_MIXTURES = 2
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


class Step(TypedDict):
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
    steps: list[Step]
    lead: str
    sentence: str
    remarks: list[str]
    verdict: Verdict
    notes: dict[str, str]


class Unmixed(NamedTuple):
    """Views name their samples by content, so that several share one copy."""

    views: list[UnmixView]
    signals: dict[str, str]  # bytes, in base64


def unmixed(scenario: Scenario, source_set: SourceSet, *, shuffle: bool = False) -> Unmixed:
    plain, signals = separate(scenario, source_set), dict[str, str]()
    shuffled = separate(scenario, source_set, shuffle=True) if shuffle else None
    return Unmixed([_view(plain, shuffled, signals)], signals)


def every_choice(scenario: Scenario) -> Unmixed:
    """The built-in sources with each setting of the switches, for a host without Python."""
    views, signals = list[UnmixView](), dict[str, str]()
    for medium, gaussian in product(get_args(Medium), (True, False)):
        plain = separate(scenario, SourceSet(medium, gaussian))
        shuffled = separate(scenario, plain.source_set, shuffle=True)
        views += [_view(plain, None, signals), _view(plain, shuffled, signals)]
    return Unmixed(views, signals)


def _view(plain: Separation, shuffled: Separation | None, signals: dict[str, str]) -> UnmixView:
    separation = _with_sensors_to_fit(shuffled or plain)
    return UnmixView(
        medium=separation.source_set.medium,
        gaussian=separation.source_set.gaussian,
        shuffle=shuffled is not None,
        width=WIDTH,
        height=HEIGHT,
        rate=RATE,
        columns=_columns(separation, signals),
        histograms=[_density(np.histogram(z, BIN_EDGES)[0] / LENGTH) for z in separation.sources],
        bell=_density(np.diff(ndtr(BIN_EDGES))),
        order=_stored(separation.order.astype("<u2").tobytes(), signals) if shuffled else None,
        steps=_steps(separation),
        lead=words.LEAD,
        sentence=words.shuffle_sentence(plain, separation)
        if shuffled
        else words.result_sentence(separation),
        remarks=words.remarks(separation),
        verdict=verdict(separation.run) | {"mechanism": None},  # no other page has this run's steps
        notes=words.notes(separation, shuffled=shuffled is not None),
    )


def _with_sensors_to_fit(separation: Separation) -> Separation:
    """A mixture more than there are sources would make every picture smaller."""
    count = min(max(len(separation.names), FEWEST_MIXTURES), len(separation.sensors))

    def merit(sensors: tuple[int, ...]) -> tuple[int, int]:
        hears = separation.mixing[list(sensors), : len(separation.names)] != 0
        return int(hears.any(axis=0).sum()), int(hears.sum())

    shown = max(combinations(separation.sensors, count), key=merit)
    return replace(separation, sensors={i: separation.sensors[i] for i in shown})


def _columns(separation: Separation, signals: dict[str, str]) -> dict[str, Column]:
    def returned(title: str, outputs: list[RecoveredSources | None] | None, missing: str) -> Column:
        tiles: list[Tile | None] = [None] * len(separation.names)
        for j, output in enumerate(outputs or []):
            if output:
                score = words.correlation(output.correlation)
                description = f"{title}: correlation {score} with {separation.names[j]}"
                tiles[j] = _tile(output.values, score, description, signals)
        subtitle = f"worst correlation {words.correlation(worst(outputs))}" if outputs else ""
        missing = missing if outputs else "not run"
        return Column(title=title, subtitle=subtitle, tiles=tiles, missing=missing)

    sources: list[Tile | None] = [
        _tile(z, name, f"Source {j}: {name}", signals)
        for j, (name, z) in enumerate(zip(separation.names, separation.sources, strict=True))
    ]
    sensors: list[Tile | None] = [
        _tile(x, f"Sensor {i}", words.sensor_formula(separation, i), signals)
        for i, x in separation.sensors.items()
    ]
    histograms = "histogram and bell curve"
    some = f"{len(sensors)} of the {separation.scenario.r:,} sensors"
    return {
        "sources": Column(title="Sources", subtitle=histograms, tiles=sources, missing=""),
        "sensors": Column(title="Mixtures", subtitle=some, tiles=sensors, missing=""),
        "ours": returned(words.method_title(separation), separation.ours, "no column"),
        "fastica": returned("FastICA", separation.fastica, "no component"),
        "pca": returned("PCA", separation.pca, "no component"),
    }


def _steps(separation: Separation) -> list[Step]:
    """Â holds its columns in the order in which they were accepted."""
    reached = separation.run.result.mixing * separation.run.estimated_supports()
    steps = [Step(row=None, entries=[], sentence=words.opening_sentence(separation))]
    for k, sign, j in sorted(
        (out.column, out.sign, j) for j, out in enumerate(separation.ours) if out
    ):
        entries = sign * reached[list(separation.sensors), k]
        steps.append(
            Step(row=j, entries=entries.tolist(), sentence=words.step_sentence(separation, j))
        )
    return steps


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


def packed(scenario: Scenario, source_set: SourceSet, *, shuffle: bool = False) -> Packed:
    (view,), signals = unmixed(scenario, source_set, shuffle=shuffle)
    text = json.dumps({"view": view, "signals": signals}, allow_nan=False)
    return Packed(view, gzip.compress(text.encode(), 1, mtime=0))

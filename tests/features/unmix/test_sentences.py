"""Each number on the page, worked out again from the bytes that the browser gets."""

import base64
import json
import re
from dataclasses import replace

import numpy as np
import pytest

from sgica.features.unmix import text as words
from sgica.features.unmix.record import every_choice, unmixed
from sgica.features.unmix.separation import separate
from sgica.features.unmix.sources import SourceSet
from sgica.runs.scenario import Scenario
from sgica.scoring.score import relative_errors

SMALL = Scenario(r=24, s=4, theta=0.3, noise=0.1)


def samples(tile, signals):
    levels = np.frombuffer(base64.b64decode(signals[tile["samples"]]), "i1") / 127
    return tile["peak"] * levels * np.abs(levels)


def random_case(seed):
    rng = np.random.default_rng(seed)
    scenario = Scenario(
        r=int(rng.choice([3, 12, 30, 40])),
        s=int(rng.integers(1, 7)),
        theta=rng.choice([0.15, 0.3, 0.5]),
        noise=rng.choice([0, 0.1, 1.5]),
        seed=seed,
        method=["paper", "refined", "rotation", "auto"][seed % 4],
    )
    return scenario, SourceSet(["pictures", "sounds"][rng.integers(2)], bool(rng.integers(2)))


@pytest.mark.parametrize("seed", range(8))
def test_every_number_is_that_of_the_signals_shown(seed):
    scenario, source_set = random_case(seed)
    (view,), signals = unmixed(scenario, source_set)
    json.dumps(view, allow_nan=False)
    columns, A, separation = view["columns"], scenario.true_mixing(), separate(scenario, source_set)
    names = [tile["label"] for tile in columns["sources"]["tiles"]]
    Z = np.array([samples(tile, signals) for tile in columns["sources"]["tiles"]])

    counts = []
    for column in (columns[name] for name in ("ours", "fastica", "pca")):
        stated = [float(tile["label"]) if tile else 0 for tile in column["tiles"]]
        for tile, z, value in zip(column["tiles"], Z, stated, strict=True):
            if tile and tile["spread"]:
                assert -0.001 < np.corrcoef(samples(tile, signals), z)[0, 1] - value < 0.011
        if column["subtitle"]:
            assert float(column["subtitle"].split()[-1]) == min(stated)
            counts.append(sum(value >= 0.95 for value in stated))
    assert re.findall(r"(?:back|FastICA|PCA) (\d)", view["sentence"]) == list(map(str, counts))
    assert f"of {min(scenario.s, 4)} {source_set.medium[:-1]}" in view["sentence"]
    off_the_bell = np.abs(np.subtract(view["histograms"], view["bell"])).max()
    assert ("a Gaussian's histogram" in view["sentence"]) == (off_the_bell < 0.001)

    sensors = [int(tile["label"].split()[1]) for tile in columns["sensors"]["tiles"]]
    for i, tile in zip(sensors, columns["sensors"]["tiles"], strict=True):
        terms = re.findall(r"(−?) ?([\d.]+) × (\w+(?: train)?)", tile["description"])
        said = {name: -float(a) if minus else float(a) for minus, a, name in terms}
        assert [said.get(name, 0) for name in names] == pytest.approx(A[i, :4], rel=0.05)
        rest = samples(tile, signals) - A[i, :4] @ Z
        assert rest.std() == pytest.approx(
            np.hypot(scenario.noise, np.linalg.norm(A[i, 4:])), abs=0.05
        )

    attempts = {each.chosen.attempt: each for each in separation.run.trace.attempts}
    rows = [step["row"] for step in view["steps"][1:]]
    assert sorted(rows) == [j for j, tile in enumerate(columns["ours"]["tiles"]) if tile]
    assert ("finds no column" in view["steps"][0]["sentence"]) == (rows == [])
    for step, j in zip(view["steps"][1:], rows, strict=True):
        sentence, column = (
            step["sentence"],
            separation.run.result.mixing[:, separation.ours[j].column],
        )
        assert f"correlation {columns['ours']['tiles'][j]['label']} with {names[j]}" in sentence
        outlined = [str(i) for i, entry in zip(sensors, step["entries"], strict=True) if entry]
        assert re.findall(r"\d+", sentence.rpartition(":")[2]) == outlined
        if A[:, j].any():
            error = min(np.linalg.norm(sign * column - A[:, j]) for sign in (1, -1))
            said = float(re.search(r"([\d.,]+)% off", sentence)[1].replace(",", ""))
            assert said == pytest.approx(100 * error / np.linalg.norm(A[:, j]), rel=0.05, abs=0.01)
        if scenario.method == "paper":
            attempt = attempts[int(re.match(r"Attempt (\d+)", sentence)[1])]
            assert np.array_equal(attempt.later[-1].column, column)

    remarks = " ".join(view["remarks"])
    assert ("With s > r" in remarks) == (scenario.s > scenario.r)
    assert ("white noise" in remarks) == (scenario.s > 4)
    assert ("with the true a" in remarks.lower()) == (
        scenario.s > scenario.r or separation.ceiling.min() < 0.95
    )
    rare = "".join(re.findall(r"Under three sensors hear (.*?):", remarks))
    assert [name in rare for name in names] == list(np.count_nonzero(A[:, :4], axis=0) < 3)


def test_the_steps_leave_only_noise_in_the_sensors():
    left = []
    for seed in range(10):
        (view,), signals = unmixed(replace(SMALL, r=30, seed=seed, method="refined"), SourceSet())
        X, Z = (
            np.array([samples(tile, signals) for tile in view["columns"][name]["tiles"] if tile])
            for name in ("sensors", "ours")
        )
        for step in view["steps"][1:] if len(Z) == 4 else []:
            X -= np.outer(step["entries"], Z[step["row"]])
        left.append(X.std(axis=1).max())
    assert np.mean(np.array(left) < 2 * SMALL.noise) >= 0.9


def test_more_sources_than_sensors_give_a_but_not_the_sources():
    separation = separate(
        Scenario(r=100, s=130, theta=0.06, noise=0, seed=1, method="refined"), SourceSet()
    )
    remark = words.remarks(separation)[0]
    errors = relative_errors(separation.run.result.mixing, separation.mixing)[0].min(axis=1)
    found = np.sum((errors < 0.1) & (np.count_nonzero(separation.mixing, axis=0) > 2))
    assert found > 90
    assert remark.startswith(f"The run found {found} of A's 130 columns. With s > r")
    inverse = np.linalg.pinv(separation.mixing) @ separation.mixing
    assert float(remark.split()[-1][:-1]) == pytest.approx(
        inverse.diagonal()[:4].min() ** 0.5, 0.03
    )
    assert separation.fastica is None
    assert "not run" in words.remarks(separation)[-1]


def test_a_shuffle_is_called_harmless_only_when_it_was():
    one, other = (separate(replace(SMALL, seed=seed), SourceSet()) for seed in (0, 1))
    assert "same Â" in words.shuffle_sentence(
        one, separate(one.scenario, SourceSet(), shuffle=True)
    )
    assert "same Â" not in words.shuffle_sentence(one, other)


@pytest.mark.parametrize(
    "changes",
    [
        {"r": 2, "s": 1, "theta": 1, "noise": 0},
        {"r": 2, "theta": 1e-9, "noise": 0},
        {"r": 5, "theta": 1e-9, "method": "refined"},
        {"noise": 1000, "method": "auto"},
        {"r": 2, "s": 4000, "theta": 1},
    ],
    ids=str,
)
def test_an_extreme_setting_still_gives_a_view(changes):
    (view,), _ = unmixed(replace(SMALL, **changes), SourceSet())
    json.dumps(view, allow_nan=False)
    assert view["remarks"]
    assert ("It ran r = 2 and s = 600." in view["remarks"][0]) == (changes.get("s") == 4000)


def test_the_choices_computed_ahead_share_their_signals():
    views, signals = every_choice(replace(SMALL, method="refined"))
    assert len({(view["medium"], view["gaussian"], view["shuffle"]) for view in views}) == 8
    assert len(signals) <= 4 * 20 + 1  # a shuffle adds only its order
    assert all(("and see" in view["notes"]["To be fair"]) != view["shuffle"] for view in views)
    assert all("returns the same Â" in view["sentence"] for view in views if view["shuffle"])

"""The line of arithmetic and the counts on the picture, against NumPy on many runs."""

import re

import numpy as np
import pytest

from sgica import events
from tests.features.stage.reader import NUMBER, numbers, shown
from tests.runs.small_runs import WITH_ATTEMPTS, attempts, runs

every_kind = pytest.mark.parametrize("kind", WITH_ATTEMPTS)


def to_three_digits(values):
    return pytest.approx(values, rel=6e-3, abs=1e-7)


def pointing(kind, view, zone, wanted=lambda plain: True, indices=None, **state):
    """Every third attempt, with a random row and column pointed at, and what the stage shows."""
    rng, chosen = np.random.default_rng(0), []
    for plain in filter(wanted, attempts(kind)[::3]):
        r = plain.run.started.r
        chosen.append((plain, rng.integers(r), rng.choice(indices(plain) if indices else r)))
    states = (
        (
            plain.run,
            {
                "view": view,
                "step": plain.attempt.last_step,
                "pointer": {"zone": zone, "i": i, "k": k},
                **state,
            },
        )
        for plain, i, k in chosen
    )
    assert len(chosen) > 10
    return [(*case, seen) for case, seen in zip(chosen, shown(states), strict=True)]


def test_an_entry_is_the_sum_of_its_sources_products():
    kinds = set()
    for plain, i, k, seen in pointing("paper", "covariance", "matrix", matrix="population"):
        said, A = seen["readout"], plain.A
        shared = np.flatnonzero(A[i] * A[k])
        value = plain.run.truth.population[i, k]
        assert numbers(re.search(rf"= ({NUMBER})\. ", said)[1]) == to_three_digits([value])
        factors = numbers(" ".join(re.findall(rf"\({NUMBER}\)\({NUMBER}\)", said)))
        assert factors == to_three_digits(A[[i, k]][:, shared[:3]].T.ravel().tolist())
        assert ("is clean" in said) == (i != k and shared.size == 1)
        assert ("is contaminated" in said) == (i != k and shared.size > 1)
        if plain.run.exact:
            assert "Sampled" not in said
        else:
            sampled = re.match(rf"Exact .*\. Sampled, it is ({NUMBER})\. ", said)[1]
            assert numbers(sampled) == to_three_digits([plain.run.trace.covariance[i, k]])
        kinds.add(min(shared.size, 2))
    assert kinds == {0, 1, 2}


@every_kind
def test_a_point_is_the_sum_of_its_arrows(kind):
    for plain, _, k, seen in pointing(kind, "cones", "plane", indices=lambda plain: [*plain.K, 0]):
        said, A, pair = seen["readout"], plain.A, [plain.i1, plain.i2]
        point = plain.R[pair, k]
        assert numbers(said)[:3] == to_three_digits([k, *point]), said
        total, size = np.zeros(2), 0.0
        for arrow in re.findall(rf"\(?{NUMBER}\)? × \(.*?\) from source \d+", said):
            weight, x, y, j = numbers(arrow)
            assert [weight, x, y] == to_three_digits(A[[k, *pair], int(j)].tolist())
            total, size = total + weight * np.array([x, y]), size + abs(weight) * np.hypot(x, y)
        for rest in re.findall(r"\([^()]*\) from (?:sensor|sampling|earlier|round)", said):
            total, size = total + numbers(rest), size + 5 * np.hypot(*numbers(rest))
        if " more" not in said:
            assert total == pytest.approx(point, abs=0.012 * size + 1e-7), said
        if line := re.search(r"(It is on|it off) source (\d+)'s line", said):
            a = A[pair, int(line[2])]
            away = abs(point[0] * a[1] - point[1] * a[0])
            assert (away < 1e-7) == (line[1] == "It is on"), said
        if multiples := [text for text in seen["texts"] if text.startswith("multiples of")]:
            shared = A[pair][:, A[pair].all(axis=0) & (A[k] != 0)].T.tolist()
            assert any(numbers(multiples[0]) == to_three_digits(base) for base in shared), said
        assert said.endswith("It is in L.") == (k in plain.L)
        assert said.endswith("not in K.") == (k not in plain.K)


def test_a_point_on_the_diagonal_is_pushed_by_the_larger_of_noise_and_sources():
    blamed = set()
    for plain, _, k, seen in pointing("paper", "cones", "plane", indices=lambda p: [p.i1, p.i2]):
        said, A, pair = seen["readout"], plain.A, [plain.i1, plain.i2]
        if (line := re.search(r"it off source (\d+)'s line", said)) and " more" not in said:
            a, named = A[pair, int(line[1])], list(map(int, re.findall(r"from source (\d+)", said)))
            noise = (plain.run.truth.population[k, k] - A[k] @ A[k]) * np.equal(pair, k)
            sources = A[pair][:, named] @ A[k, named]
            by_noise, by_sources = (abs(x * a[1] - y * a[0]) for x, y in (noise, sources))
            assert ("The noise pushes" in said) == (by_noise > by_sources), said
            blamed.add((by_noise > by_sources, len(named) > 1))
    assert {(True, True), (False, True)} <= blamed


@pytest.mark.parametrize("kind", ["paper", "thresholds", "refined"])
def test_a_cone_in_the_hand_holds_what_the_solver_counted_in_it(kind):
    cases = [
        (plain, slope, count)
        for plain in attempts(kind)[::5]
        if (counted := plain.attempt.find(events.ConesCounted))
        for slope, count in list(zip(counted.slopes, counted.counts, strict=True))[::3]
    ]
    states = (
        (plain.run, {"view": "cones", "step": plain.attempt.last_step, "held": slope})
        for plain, slope, _ in cases
    )
    for (plain, _, count), seen in zip(cases, shown(states), strict=True):
        assert f"holds {count} of the {len(plain.K)} point" in seen["readout"], plain


@pytest.mark.parametrize("kind", ["paper", "by hand"])
def test_a_ratio_its_rows_median_and_the_scale(kind):
    def has_L(plain):
        return len(plain.L) > 0

    copies = pointing(kind, "l_sets", "copies", has_L, lambda plain: plain.L, part=2)
    for plain, i, k, seen in copies:
        said, ratios = (
            seen["readout"],
            plain.R[i] / np.where(plain.R[plain.i1], plain.R[plain.i1], 1),
        )
        ratio, median = re.search(rf"= ({NUMBER})[.:] .* is ({NUMBER})\.$", said).groups()
        expected = [ratios[k], np.median(ratios[plain.L])]
        assert numbers(f"{ratio} {median}") == to_three_digits(expected), said
    for plain, _, _, seen in pointing(kind, "l_sets", "scale", has_L, part=3):
        scale = plain.attempt.find(events.ColumnEstimated).scale
        assert (" no " in seen["readout"]) == (scale is None)
        assert scale is None or numbers(seen["readout"])[-1] == to_three_digits(scale)


def test_a_lifted_column_is_a_sum_of_columns_of_A_and_a_spoiler_reaches_its_row():
    cases = [plain for plain in attempts("paper")[::3] if plain.L]
    asked = [
        (plain.run, {"view": "l_sets", "step": plain.attempt.last_step, "part": part})
        for plain in cases
        for part in (0, 2)
    ]
    seen, named = shown(asked), 0
    for plain, lifted, median in zip(cases, seen[::2], seen[1::2], strict=True):
        k = int(numbers(lifted["readout"])[0])
        terms = re.findall(rf"({NUMBER})\)? × source (\d+)", lifted["readout"])
        sources = [j for j in np.flatnonzero(plain.A[k]) if j not in plain.held]
        assert [int(j) for _, j in terms] == sources[:3]
        assert [numbers(weight)[0] for weight, _ in terms] == to_three_digits(
            plain.A[k, sources[:3]].tolist()
        )
        for row, j in re.findall(
            r"Row (\d+), sorted: [^|]* by source (\d+)", "|".join(median["texts"])
        ):
            named += 1
            assert plain.A[[int(row), plain.i1], int(j)].any() and plain.A[plain.L, int(j)].any()
    assert named > 5


@every_kind
def test_a_subtraction_and_the_entries_that_it_leaves(kind):
    def tested(plain):
        return plain.attempt.find(events.ColumnVerified)

    for plain, i, k, seen in pointing(kind, "deflation", "matrix", tested):
        column = plain.attempt.find(events.ColumnEstimated).column
        said = numbers(seen["readout"].partition(": ")[2].partition(". ")[0])
        left = plain.R[i, k] - column[i] * column[k]
        assert [said[0], said[-1]] == to_three_digits([plain.R[i, k], left])
        if kind != "refined":
            note = next(text for text in seen["texts"] if re.match(r"[\d,]+ left", text))
            assert note.startswith(f"{tested(plain).after:,} left"), plain
        verdicts = " ".join(seen["texts"])
        assert ("Accepted" in verdicts) == plain.attempt.accepted


def test_a_rejection_names_the_sources_that_its_two_rows_share():
    counts = set()
    for plain, _, _, seen in pointing("paper", "deflation", "matrix"):
        first, second = plain.A[[plain.i1, plain.i2]]
        for text in seen["texts"]:
            if text.startswith("The two rows share"):
                assert numbers(text) == [len(plain.shared)]
                counts.add("share")
            elif " adds " in text:
                j, *said = numbers(text)
                x, y = first[int(j)], second[int(j)]
                assert j in plain.shared
                assert said == to_three_digits([x, y, x * y])
                counts.add("adds")
    assert counts == {"share", "adds"}


def test_the_residual_is_pythons_at_any_step_forwards_and_backwards():
    rng, cases = np.random.default_rng(1), []
    for _, run in runs("refined")[:25]:
        steps = [step for step in range(1, len(run.trace)) if not run.attempt_under_way(step)]
        cases += [(run, step, *rng.integers(run.started.r, size=2)) for step in steps + steps[::-1]]
    states = (
        (run, {"view": "deflation", "step": step, "pointer": {"zone": "matrix", "i": i, "k": k}})
        for run, step, i, k in cases
    )
    for (run, step, i, k), seen in zip(cases, shown(states), strict=True):
        left = numbers(seen["readout"].partition(". ")[0])[-1]
        assert left == to_three_digits(run.trace.residual_at(step)[i, k])


def test_a_hidden_truth_leaves_no_word():
    cases = [
        (plain.run.without_truth, {"view": view, "step": plain.attempt.last_step})
        for plain in attempts("paper")[::9]
        for view in ("covariance", "cones", "l_sets", "deflation")
    ]
    for seen in shown(cases):
        said = " ".join([seen["readout"], seen["lead"], *seen["texts"]]).lower()
        assert not re.search("source|true|clean|contaminated|spoilt|wrong|debris", said), said

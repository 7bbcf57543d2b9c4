"""What each lesson, preset and scene of the demo claims, as an experiment on any seed."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from sgica.events import ColumnVerified
from sgica.features.lessons.catalogue import lessons
from sgica.features.unmix.separation import separate, worst
from sgica.features.unmix.sources import SourceSet
from sgica.features.unmix.text import CLEAR
from sgica.model.turning import rotate
from sgica.runs.attempt import attempt_context
from sgica.runs.presets import PICKED, PRESETS
from sgica.runs.run import Run, with_truth
from sgica.runs.scenario import OPENING, Scenario
from sgica.scoring.score import recovered, score
from sgica.solvers.options import Move
from sgica.talks.file import demo as demo_talk
from sgica.talks.file import place_of
from sgica.theory.overlap import overlaps, shared_sources
from sgica.trace.record import Trace


class Seen(NamedTuple):
    usual: bool = True  # what must hold on nine seeds in ten
    stated: tuple[bool, ...] = ()  # what the words give a share for, in their order


class Claim(NamedTuple):
    words: str
    shown: Scenario
    experiment: Callable[[Scenario], Seen | None]  # None if the matrix has no such case
    seeds: int = 100


@cache
def outcome(scenario):
    """Did it work, what share of the columns did it find, and in how many attempts?"""
    problem = scenario.problem()
    result = scenario.solve(problem.covariance, scenario.n, 60)
    scored = score(result.mixing, problem.mixing)
    found = scored.found.sum() / max(scored.identifiable.sum(), 1)
    return recovered(scored, result.mixing, problem.mixing), found, result.attempts


def works(scenario, **changes):
    return outcome(replace(scenario, **changes))[0]


def found(scenario, **changes):
    return outcome(replace(scenario, **changes))[1]


def first_attempt(scenario):
    problem, brief = scenario.problem(), replace(scenario, n_sources=1)
    trace = Trace(problem.covariance, most_rejections=1)
    result = brief.solve(problem.covariance, scenario.n, 60, trace.record)
    return attempt_context(with_truth(Run(trace, result, scenario.n, None), problem), 0)


def starting_from(sources, scenario):
    """The same scenario, begun at a random pair that shares this many sources."""
    pairs = np.argwhere(np.triu(shared_sources(scenario.true_mixing() != 0) == sources, 1))
    if not len(pairs):
        return None
    pair = np.random.default_rng(scenario.seed).choice(pairs)
    return replace(scenario, moves=(Move(tuple(pair.tolist())),))


def rotation_loses_sparsity(scenario):
    A = scenario.true_mixing()
    AQ = rotate(A, 45)
    return Seen(np.allclose(AQ @ AQ.T, A @ A.T) and np.mean(AQ != 0) > 2 * np.mean(A != 0))


def blocks_fill_sigma(scenario):
    return Seen(np.mean(scenario.problem().population != 0) > 0.6)


def two_sources_draw_two_lines(scenario):
    context = first_attempt(starting_from(2, scenario))
    x, y = context.residual[list(context.attempt.pair)][:, context.K]
    lines = [np.isclose(y / x, slope).sum() for slope in context.true_slopes()]
    return Seen(min(lines) >= 3 and context.L.size == max(lines) and not context.diagnosis.right)


def medians_hold_up_to_half(scenario):
    context = first_attempt(starting_from(1, scenario))
    i1, (j,) = context.attempt.chosen.i1, context.diagnosis.shared
    true = context.mixing[:, j] / context.mixing[i1, j]
    table = context.residual[:, context.L] / context.residual[i1, context.L]
    mostly_clean = np.isclose(table, true[:, None]).mean(axis=1) > 0.5
    right = np.isclose(np.median(table, axis=1), true)
    return Seen(right[mostly_clean].all(), (not right.all(),))


@cache
def fooled(scenario):
    if (start := starting_from(2, scenario)) is None:
        return None
    first = first_attempt(start).diagnosis
    return Seen(not first.right, (first.wrong_accepted,))


def fooled_and_spoiled(scenario):
    if (seen := fooled(scenario)) is None:
        return None
    (got_in,) = seen.stated
    spoiled = got_in and found(starting_from(2, scenario)) <= (scenario.s - 2) / scenario.s
    return Seen(seen.usual, (got_in, spoiled))


def slopes_sharpen_tenfold(scenario):
    """From the largest clean entry, with the lesson's c. A tenth of ε must still hold the line."""
    A = scenario.true_mixing()
    clean = np.abs(A @ A.T) * np.triu(shared_sources(A != 0) == 1, 1)
    i1, i2 = map(int, np.unravel_index(clean.argmax(), clean.shape))
    more = replace(scenario, moves=(Move((i1, i2)),))
    fewer = replace(more, n=more.n // 100, epsilon=10 * more.epsilon)
    blurred, sharp = first_attempt(fewer), first_attempt(more)
    (slope,) = sharp.true_slopes()
    on_line = [k for k in sharp.K if np.isclose(A[k] @ A[i2], slope * A[k] @ A[i1])]
    on_line = sorted(set(on_line) - {i1, i2})
    if len(on_line) < 3:
        return None
    before, after = (
        np.std(context.residual[i2, on_line] / context.residual[i1, on_line])
        for context in (blurred, sharp)
    )
    return Seen(5 < before / after < 20 and set(on_line) <= set(sharp.L))


def overcomplete(scenario):
    condition_fails = not overlaps(scenario.true_mixing()).holds(0).all()
    paper, refined = (found(scenario, method=method) for method in ("paper", "refined"))
    return Seen(condition_fails and paper < 0.1 and refined > 0.95)


def overlap_stops_the_refined_method(scenario):
    return Seen(
        overcomplete(scenario).usual
        and found(scenario, method="refined", theta=3 * scenario.theta) < 0.1
    )


def one_entry_cancels(scenario):
    start = starting_from(2, scenario)
    if start is None or not overlaps(scenario.true_mixing()).holds(1).all():
        return None
    context = first_attempt(start)
    if context.attempt.find(ColumnVerified) is None:  # no real scale, so nothing to subtract
        return Seen(stated=(False, works(scenario)))
    left = context.residual - np.outer(context.column, context.column)
    cancelled = np.triu((context.residual != 0) & (np.abs(left) < 1e-12), 1).sum()
    repaired = works(start, test="half")
    return Seen(cancelled == 1 and repaired, (context.diagnosis.wrong_accepted, works(scenario)))


def turning_finds_a_dense_matrix(scenario):
    others = found(scenario, method="paper"), found(scenario, method="rotation", theta=0.9)
    return Seen(works(scenario, method="rotation") and max(others) < 0.1)


def has_a_rejection(scenario):
    return Seen(works(scenario), (outcome(scenario)[2] > scenario.s,))


def succeeds_sometimes(scenario):
    return Seen(stated=(works(scenario),))


def condition_holds(scenario):
    return Seen(
        stated=(overlaps(scenario.true_mixing()).holds(scenario.r * scenario.theta / 10).all(),)
    )


def has_both_kinds_of_entry(scenario):
    shared = np.triu(shared_sources(scenario.true_mixing() != 0), 1)
    return Seen((shared == 1).any() and (shared > 1).any())


def the_line_blurs(scenario):
    context = first_attempt(scenario)
    x, y = context.residual[list(context.attempt.pair)][:, context.L]
    return Seen(context.L.size >= 3 and np.ptp(np.log(np.abs(y / x))) > 0.01)


def only_sparsity_unmixes_gaussians(scenario):
    gaussian, plain = (separate(scenario, SourceSet(gaussian=switch)) for switch in (True, False))
    ours = min(worst(gaussian.ours), worst(plain.ours)) >= CLEAR
    peers = max(worst(gaussian.fastica), worst(gaussian.pca)) < CLEAR <= worst(plain.fastica)
    return Seen(ours and peers and worst(gaussian.sobi) > 0.9)


def written(number):
    return " ".join(scene["text"] for scene in lessons()[number - 1].scene)


def lesson(number, setting, experiment, seeds=100):
    chosen = lessons()[number - 1]
    shown = chosen.link_at(setting).scenario
    return f"lesson {number}", Claim(written(number), shown, experiment, seeds)


def preset(name, experiment, seeds=100):
    return name, Claim(PICKED.get(name, ""), PRESETS[name], experiment, seeds)


def demo(start, experiment, seeds=100):
    """The scene whose text begins so. A browser test checks each scene on its own seed."""
    (scene,) = (scene for scene in demo_talk().scenes if scene.text.startswith(start))
    return start, Claim(scene.text, place_of(scene.link).link.scenario, experiment, seeds)


OPENING_SEEDS = 400  # it works on 94%, which 100 seeds cannot tell from 90%

CLAIMS = dict(
    [
        lesson(1, 2, rotation_loses_sparsity),
        lesson(2, 3, blocks_fill_sigma),
        lesson(3, 2, two_sources_draw_two_lines, 50),
        lesson(4, 1, medians_hold_up_to_half),
        lesson(5, 1, fooled_and_spoiled),
        lesson(6, 4, slopes_sharpen_tenfold, 30),
        lesson(7, 0, overlap_stops_the_refined_method, 10),
        lesson(8, 1, one_entry_cancels, 120),
        lesson(9, 2, turning_finds_a_dense_matrix, 10),
        preset("The first example", has_a_rejection, OPENING_SEEDS),
        preset("Tiny: read the numbers", succeeds_sometimes),
        preset(
            "A clean success", lambda scenario: Seen(outcome(scenario) == (True, 1, scenario.s))
        ),
        preset(
            "Too few samples",
            lambda scenario: Seen(not works(scenario) and works(scenario, n=OPENING.n)),
            OPENING_SEEDS,
        ),
        preset("Too dense", lambda scenario: Seen(found(scenario) < 0.2), 20),
        preset("The sparser test fooled", fooled),
        preset("Overcomplete", overcomplete, 10),
        preset("The overlap condition holds", condition_holds, 50),
        demo("Give them Gaussian", only_sparsity_unmixes_gaussians, 10),
        demo("Here the method", lambda scenario: Seen(works(scenario)), OPENING_SEEDS),
        demo("Now a random A", has_both_kinds_of_entry),
        demo("With samples", the_line_blurs, 50),
        demo("Press Space", has_a_rejection, OPENING_SEEDS),
    ]
)

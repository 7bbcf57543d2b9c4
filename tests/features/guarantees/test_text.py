"""Every mark, number and sentence of Guarantees, against plain loops on random matrices."""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import sgica
from sgica.events import ColumnEstimated, ColumnVerified
from sgica.features.guarantees.gap import both_readings, half_test_here
from sgica.features.guarantees.text import case_of, claims_of, open_problem, standings, summary
from sgica.features.guarantees.theory_check import check_theory, checked_part
from sgica.runs.drawn_matrix import drawing
from sgica.runs.link import View
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from sgica.solvers.options import Move
from sgica.wording import counted, number
from tests.theory.test_overlap import alignment_by_definition, overlap_by_definition, support

CASES = 240


def random_scenario(rng):
    r, s = rng.randint(4, 13), rng.choice([1, 1, 2, 2, 3, 4])
    scenario = Scenario(
        r=r,
        s=s,
        theta=rng.choice([0.2, 0.4, 0.6]),
        n=rng.choice([math.inf, math.inf, 10**4, 10**8]),
        noise=rng.choice([0, 0, 0.5]),
        seed=rng.randrange(10**6),
        test=rng.choice(["sparser", "half"]),
        method=rng.choice(["paper"] * 7 + ["refined"]),
    )
    if rng.random() < 0.15:
        scenario = replace(scenario, c=0.05, epsilon=rng.choice([None, 0.1]))
    if rng.random() < 0.15:
        scenario = replace(scenario, moves=(Move((0, 1)),))
    return (
        replace(scenario, mixing=drawing(scenario.true_mixing()))
        if rng.random() < 0.15
        else scenario
    )


@cache
def cases():
    rng, made = random.Random(10), []
    for scenario in (random_scenario(rng) for _ in range(CASES)):
        margin = rng.choice(["chance", "printed", "theorem", "none"])
        view = View(margin=margin, source=rng.choice([None, 0]), row=rng.choice([None, 1]))
        case = case_of(
            scenario, run_scenario(scenario, 60), check_theory(checked_part(scenario)), view
        )
        made.append((case, claims_of(case), scenario.problem()))
    return made


def first_attempt(scenario, covariance, pair, test="sparser"):
    """What the public solver does when it is started from this pair."""
    trace = sgica.Trace(covariance, most_rejections=1)
    options = {"c": scenario.c, "epsilon": scenario.epsilon, "test": test, "first_pairs": [pair]}
    sgica.recover(
        covariance, scenario.n, "paper", 0, trace.record, n_sources=1, check=False, **options
    )
    return trace[0], trace.attempts[0]


def terms(A, j):
    m = max(len(overlap_by_definition(A, j, i)) for i in range(len(A)))
    return len(support(A[:, j])), m, sum(0 < abs(x) < 0.1 for x in A[:, j])


def all_terms(A):
    return [terms(A, j) for j in range(A.shape[1])]


def meets_condition(A, h):
    return [6 * m + 2 * small + h < size for size, m, small in all_terms(A)]


def mark(holds):
    return "holds" if holds else "fails"


def test_the_assumptions():
    for case, claims, problem in cases():
        scenario = case.scenario
        r, s, theta, log = scenario.r, scenario.s, scenario.theta, math.log(10 * scenario.r)
        low, high = log / r, 1 / (s**0.5 + log)
        assert (
            f"{number(low, 2)} C ≤ {number(theta)} ≤ {number(high, 2)}"
            in claims["model"].formulas[1]
        )
        assert claims["model"].mark == ("fails" if scenario.mixing else "unknown")
        if not scenario.mixing:
            assert f"{number(theta / low, 2)} times the lower" in claims["model"].reading
            assert f"{number(theta / high, 2)} times the upper" in claims["model"].reading

        said = claims["samples"]
        n = max(problem.population.flat) ** 2 * (s**4 * theta**6 + log**2) * log
        assert said.formulas[1].endswith(f"= {number(n, 2)} C")
        assert said.mark == ("holds" if scenario.n == math.inf else "unknown")
        assert (f"C ≤ {number(scenario.n / (n or 1), 2)}." in said.reading) == (
            n > 0 and scenario.n < math.inf
        )
        if s > 1:
            inside = 1 / s < theta < s**-0.5 and scenario.n > max(s**6 * theta**8, (s * theta) ** 2)
            assert ("inside" in said.reading) == inside or theta in (1 / s, s**-0.5)
        nonzeros = counted(sum(x != 0 for x in problem.mixing.flat), "nonzero")
        assert f"{sum(range(r + 1))} for the {nonzeros} of" in open_problem(case)


def test_the_structure():
    seen = Counter()
    for case, claims, problem in cases():
        scenario, A, j, i = case.scenario, problem.mixing, case.j, case.i
        columns, (size, m, small) = counted(scenario.s, "column"), terms(A, j)
        seldom = [term[1] < term[0] / 9 for term in all_terms(A)]
        assert claims["meetings"][:2] == (mark(all(seldom)), f"true of {sum(seldom)} of {columns}")
        spoiled = sorted(overlap_by_definition(A, j, i))
        assert f"Row {i} spoils {len(spoiled)} of the {size} row" in claims["meetings"].reading
        assert "{" + ", ".join(map(str, spoiled[:4])) in claims["meetings"].formulas[0]

        chance, allowed = (
            alignment_by_definition(A, 2 * case.theory.epsilon),
            scenario.r * scenario.theta / 10,
        )
        printed = alignment_by_definition(A, 2 * case.theory.epsilon, as_printed=True)
        said, measured = claims["lines"], printed if case.margin == "printed" else chance
        assert said[:2] == (mark(measured <= allowed), f"h = {measured}; limit {number(allowed)}")
        assert f"h = {chance}. As printed" in said.reading
        assert said.reading.endswith(f"h = {printed}.")
        room = min(size - 6 * m - 2 * small for size, m, small in all_terms(A))
        assert f"h = {chance} over the clean pairs, and h = {printed} as" in both_readings(case)
        assert (f"under {room}." if room > 0 else "any h") in both_readings(case)
        epsilon = 1 / (scenario.s**2 * scenario.theta**3 + math.log(10 * scenario.r))
        assert said.formulas[0].endswith(f"= {number(epsilon, 2)} c′")
        clean = sum(len(support(x) & support(y)) == 1 for x, y in itertools.combinations(A, 2))
        assert f"all {clean} clean pair" in said.reading

        h = {"chance": chance, "printed": printed, "theorem": allowed, "none": 0}[case.margin]
        met, said = meets_condition(A, h), claims["condition"]
        assert said[:2] == (mark(all(met)), f"true of {sum(met)} of {columns}")
        assert f"{size} {'>' if met[j] else '≤'} 6 · {m} + 2 · {small}" in said.formulas[1]
        votes, half = size - 3 * m - small, (size + h) / 2
        assert (votes > half) == met[j]
        assert f"on {max(votes, 0)} clean vote" in said.reading
        assert f"more than {number(half, 5)}." in said.reading

        found = sum(case.run.truth.score.found[k] for k in range(scenario.s) if not met[k])
        assert (f"the run found {found}." in said.reading) != all(met)

        covered = all(meets_condition(A, measured))
        assert ("no success is promised" in summary(case, claims)) != covered
        assert ("But Σ̄" in summary(case, claims)) == (covered and claims["input"].mark == "fails")
        if "fails" in standings(case, claims).values():
            assert covered and scenario.n == math.inf
        seen.update((name, claims[name].mark) for name in ("meetings", "lines", "condition"))
    assert len(seen) == 6
    assert min(seen.values()) >= 5


def test_the_input():
    seen = Counter()
    for case, claims, problem in cases():
        scenario, A, said = case.scenario, problem.mixing, claims["input"]
        c, epsilon = case.theory.c, case.theory.epsilon
        if scenario.method == "paper":
            assert (c, epsilon) == (case.run.started.c, case.run.started.epsilon)
        allowed = c * (1 - math.exp(-epsilon / 4))
        errors = {
            (x, y): round(
                abs(problem.covariance[x, y] - A[x] @ A[y] - (x == y) * scenario.noise**2), 13
            )
            for x, y in itertools.product(range(scenario.r), repeat=2)
        }
        largest = max(errors.values())
        assert said.mark == mark(largest <= allowed)
        assert said.tally == f"{number(largest, 2)} off; limit {number(allowed, 2)}"
        expected = {
            "Σ itself": largest == 0,
            "Every entry is within": 0 < largest <= allowed,
            "beyond the allowance": largest > allowed,
            "automatic": largest > allowed and scenario.c is None and epsilon > 0,
            "D adds 0.25": scenario.noise > 0,
        }
        assert {words: words in said.reading for words in expected} == expected
        seen.update(words for words in expected if expected[words])
    assert len(seen) == 5


def test_a_probe_is_what_the_solver_does_from_that_pair():
    rng, seen = random.Random(1), Counter()
    for case, _, problem in cases():
        scenario, A, sigma = case.scenario, problem.mixing, problem.covariance
        for probes, most in (
            (case.check.clean, [1]),
            (case.check.contaminated, [2, 3, 4]),
        ):
            pairs = [
                (x, y)
                for x, y in itertools.combinations(range(scenario.r), 2)
                if len(support(A[x]) & support(A[y])) in most and abs(sigma[x, y]) >= case.theory.c
            ]
            assert ([probe.pair for probe in probes.tried], probes.pairs) == (pairs, len(pairs))
            for probe in rng.sample(probes.tried, min(len(pairs), 2)):
                started, attempt = first_attempt(scenario, sigma, probe.pair, scenario.test)
                assert probe.passes(scenario.test) == attempt.accepted
                seen[probe.right, attempt.accepted] += 1
                if (verified := attempt.find(ColumnVerified)) is None:
                    assert (probe.error, probe.right) == (math.inf, False)
                    continue
                assert (probe.before, probe.after) == (verified.before, verified.after)
                signed = [sign * attempt.find(ColumnEstimated).column for sign in (1, -1)]
                error = min(
                    math.dist(a, b) / math.hypot(*a) for a in A.T if a.any() for b in signed
                )
                assert probe.error == pytest.approx(error, abs=1e-7)
                assert probe.right == (error < (1e-6 if started.exact else 0.1))
                a = A[:, min(support(A[probe.pair[0]]) & support(A[probe.pair[1]]))]
                assert probe.entry_error == pytest.approx(min(max(abs(a - b)) for b in signed))
                assert probe.weaker_entry == min(abs(a[i]) for i in probe.pair)
                assert probe.largest_entry == max(abs(a))
    assert min(seen[True, True], seen[False, True], seen[False, False]) >= 20


def test_the_sentences_count_the_probes():
    for case, claims, problem in cases():
        clean, other = case.check.clean.tried, case.check.contaminated.tried
        right, said = sum(probe.right for probe in clean), claims["scip"]
        assert said.mark == (mark(right == len(clean)) if clean else "unknown")
        assert not clean or f"the {len(clean)} clean pair" in said.reading
        assert not clean or f"got {right} true column" in said.reading
        if strong := [probe for probe in clean if probe.weaker_entry >= 10 * case.theory.c]:
            worst = sorted(strong, key=lambda probe: -probe.entry_error)[0]
            assert f"Of the {len(strong)} with both" in said.reading
            assert f"the worst is {worst.pair}" in said.reading
            shape = abs(problem.mixing).max() * worst.largest_entry * case.theory.epsilon
            assert said.formulas[1].endswith(f"= {number(shape, 2)} C")
        if summary(case, claims).startswith("This A meets") and clean and not case.scenario.noise:
            assert said.mark == "holds" or case.theory.epsilon > 0 or case.scenario.c  # Theorem 5

        wrong, said = (
            [probe for probe in clean + other if probe.error < math.inf and not probe.right],
            claims["test"],
        )
        sparser = [probe for probe in wrong if probe.after < probe.before]
        halved = [probe for probe in sparser if probe.after <= probe.before / 2]
        assert said.mark == mark(not (halved if case.scenario.test == "half" else sparser))
        counts = f"lets in {len(sparser)} and the half test {len(halved)}."
        assert (counts if wrong else "None gave a wrong column") in said.reading
        assert (f"the {len(other)} contaminated" if other else "No contaminated") in said.reading


def test_the_conclusion():
    seen = Counter()
    for case, claims, problem in cases():
        scenario, A, result = case.scenario, problem.mixing, case.run.result
        said, whole, d = claims["recovery"], summary(case, claims), sgica.distance(result.mixing, A)
        long = [a for a in A.T if np.count_nonzero(a) >= 3]
        signed = [sign * column for column in result.mixing.T for sign in (1, -1)]
        found = sum(any(math.dist(a, b) < 0.1 * math.hypot(*a) for b in signed) for a in long)
        assert f"found {found} of the {len(long)} column" in said.reading
        assert f"returned {case.run.surplus} wrong one" in said.reading
        assert f"ends at d = {number(d, 2)}." in said.reading
        shape = (
            abs(A).max() ** 2
            * problem.population.max()
            * (math.log(10 * scenario.r) / scenario.n) ** 0.5
        )
        assert said.formulas[0].endswith(
            "d = 0" if scenario.n == math.inf else f"= {number(shape, 2)} C"
        )
        seen[said.mark] += 1
        if scenario.method != "paper":
            assert said.mark == "unknown"
            assert "has no theorem" in whole
            continue
        worked = d < 1e-6 if scenario.n == math.inf else case.run.succeeded
        assert said.mark == mark(worked)
        assert ("run recovers A" in whole, "does not recover" in whole) == (worked, not worked)
        assert f"It made {counted(result.attempts, 'attempt')}." in said.reading
        assert ("picked by hand" in said.reading) == bool(scenario.moves)
    assert min(seen["holds"], seen["fails"], seen["unknown"]) >= 15


def test_the_half_test_works_wherever_its_proof_is_said_to_apply():
    seen = Counter()
    for case, claims, problem in cases():
        scenario, said = case.scenario, half_test_here(case)
        lone = 5 if scenario.noise else 2
        short = sum(
            size < {0: lone, 1: 5}.get(m, 4 * m + 5) for size, m, _ in all_terms(problem.mixing)
        )
        expected = {
            "a sample": scenario.n < math.inf,
            "set by hand": scenario.n == math.inf and scenario.c is not None,
            f"{short} of {scenario.s} column": short > 0,
        }
        assert {words: words in said for words in expected} == expected
        applies = not any(expected.values())
        assert ("applies here" in said) == applies
        assert ("is proved" in summary(case, claims)) == (applies and not scenario.mixing)
        if applies:
            halved = replace(scenario, method="paper", test="half", moves=())
            assert run_scenario(halved, 60).truth.distance < 1e-9
        seen[applies] += 1
    assert min(seen[True], seen[False]) >= 15


def test_a_sample_of_pairs_establishes_nothing():
    scenario = Scenario(r=400, s=2, theta=0.1, n=math.inf, noise=0, seed=1107, test="half")
    claims = claims_of(
        case_of(scenario, run_scenario(scenario, 60), check_theory(scenario), View())
    )
    assert (claims["scip"].mark, claims["test"].mark) == ("sampled", "sampled")
    assert "100 of the 1,594 clean pairs" in claims["scip"].reading

"""The verdict on a fit without the truth, against plain counts."""

import itertools
import math

import numpy as np
import pytest

from sgica.scoring.fit import count_fit
from tests.runs.small_runs import runs


@pytest.mark.parametrize("kind", ["paper", "thresholds", "refined", "rotation"])
def test_the_verdict_carries_true_counts(kind):
    for scenario, run in runs(kind):
        S, sentence = run.trace.covariance, run.assessment.sentence
        counts = count_fit(S, run.n, run.result.mixing)
        varying = [i for i in range(scenario.r) if S[i, i] > 0]
        A = run.result.mixing[varying] / np.sqrt(S.diagonal()[varying])[:, None]
        rho = {
            (i, k): S[varying[i], varying[k]]
            / math.sqrt(S[varying[i], varying[i]])
            / math.sqrt(S[varying[k], varying[k]])
            for i, k in itertools.combinations(range(len(varying)), 2)
        }

        related = {i for pair, value in rho.items() if abs(value) >= 0.3 for i in pair}
        apart = len(varying) - len(related) if "leaving out" in sentence else counts.apart
        sizes = [abs(value) for pair, value in rho.items() if not apart or related >= set(pair)]
        large = sum(size >= counts.level for size in sizes)
        total = sum(value**2 for value in rho.values())
        left = sum((value - A[i] @ A[k]) ** 2 for (i, k), value in rho.items())
        explained = max(1 - left / total, 0) if total else 0
        reach = [int(np.count_nonzero(a)) for a in A.T]
        strong = np.median([(np.abs(a) >= 0.1).sum() for a in A.T] or [0])
        assert (counts.apart, counts.pairs, counts.correlated) == (apart, len(sizes), large)
        assert counts.explained == pytest.approx(explained, abs=1e-9), scenario

        variables = f"of the {len(varying)} variables"
        if len(varying) < scenario.r:
            variables += " that vary"
        claims = {
            "no source reaches": f"more than {max(reach, default=0)} {variables},",
            f"by {counts.level:g} or more": f": {large} of the {len(sizes)} pairs",
            f"by less than {counts.level:g}.": f": {len(sizes) - large} of the {len(sizes)} pairs",
            "explain only": f"only {explained:.0%} of",
            "a typical source": f"reaches {strong:g} {variables},",
            "weights for only": f"has {sum(reach)} weights for only {len(rho)} covariances",
            "so there is no finding": "No source was found" if not reach else None,
        }
        [claim] = [claim for claim in claims if claim in sentence]
        assert claims[claim] in sentence, scenario
        if sentence.startswith("The covariance is not sparse"):
            assert large > 2 / 3 * len(sizes)

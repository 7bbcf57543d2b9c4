"""Sweeps that each put one of the paper's claims to the test."""

from typing import NamedTuple

from sgica.features.sweeps.notation import SweepText
from sgica.features.sweeps.sweep import BROKEN
from sgica.model.sources import max_samples


class ReadyMade(NamedTuple):
    title: str
    claim: str
    measure: str
    sweep_text: SweepText


READY_MADE = {
    "sources": ReadyMade(
        "Recovery against s",
        "The more sources, the more they overlap. How many can each method bear?",
        "found",
        SweepText(["s=2,4,8,16,32,64"], ["r=60", "theta=0.15"]),
    ),
    "phase": ReadyMade(
        "Recovery over (s, θ)",
        "The theorem asks for θ between log r / r and 1/√s, up to constants that are not known.",
        "found",
        SweepText(["s=5,10,20,40,80,160", "theta=0.02,0.035,0.06,0.1,0.18,0.3"], ["r=100"]),
    ),
    "frontier": ReadyMade(
        "The three frontiers",
        "The theorem covers the paper's method up to θ ∼ 1/√s. How dense an A does each method "
        "recover? This is measured, not proved.",
        "found",
        SweepText(
            ["s=6,12,24,48", "theta=0.12,0.18,0.27,0.4,0.56,0.8"],
            ["r=48"],
            seeds=2,
            methods=["paper", "refined", "rotation"],
        ),
    ),
    "exponents": ReadyMade(
        "The paper's Figure 1",
        "Corollary 2 promises A, as r = s grows without end, if θ = s^−α with α between ½ and 1.",
        "found",
        SweepText(
            [
                "size=250,500,1000,2000,4000",
                "alpha=0.5,0.525,0.55,0.575,0.6,0.625,0.65,0.7,0.75,0.8,0.85",
                "test=sparser,half",
            ],
            seeds=2,
            methods=["paper"],
            time_limit=120,
        ),
    ),
    "error": ReadyMade(
        "Error against n",
        "The theorem's error falls as 1/√n: a slope of −½ on these axes.",
        "distance",
        SweepText(["n=1e4,1e5,1e6,1e7,1e8,1e9,1e10"], ["r=200", "s=5", "theta=0.15"], seeds=9),
    ),
    "attempts": ReadyMade(
        "Attempts against s",
        "Under the overlap condition, the paper's method expects at most 6s/5 attempts.",
        "attempts",
        SweepText(["s=2,4,8,16,32,64"], ["r=400", "theta=0.06"], seeds=5),
    ),
    "time": ReadyMade(
        "Time against size",
        "The theorem's time grows as r²θs: a slope of 2 on these axes.",
        "seconds",
        SweepText(["r=200,300,450,700,1000,1400"], ["s=10", "theta=0.08"]),
    ),
    "assumptions": ReadyMade(
        "Which assumptions matter?",
        "The model has Gaussian entries, uncorrelated sources and uncorrelated noise. "
        "Here one is broken at a time.",
        "found",
        SweepText(
            [f"broken={','.join(BROKEN)}"],
            ["r=200", "s=10", "theta=0.08", "n=1e6"],
            seeds=5,
            methods=["paper", "refined", "rotation"],
        ),
    ),
    "laws": ReadyMade(
        "Sources that are not Gaussian",
        "Only the covariance is used, so the sources' distribution should not matter. These runs "
        f"draw real samples, which limits n to {max_samples(120, 6):,} here.",
        "found",
        SweepText(
            ["sources=gaussian,laplace,uniform,sign,dependent"],
            ["r=120", "s=6", "theta=0.18", "n=1e5"],
            seeds=8,
        ),
    ),
}

"""The proof: its scenes from proof.toml, the numbers that they quote, and what they draw."""

from functools import cache

import numpy as np

from sgica.arrays import Matrix
from sgica.events import ColumnEstimated, ColumnVerified
from sgica.features.guarantees import example
from sgica.features.guarantees.example import CLEAN_PAIR, CONTAMINATED_PAIR, ROW, SOURCE
from sgica.features.guarantees.strays import Strays, strays_at, worst_clean_pair
from sgica.features.player.record import drawn_exhibit, exhibit, player_record
from sgica.features.player.scene_file import Record, filled, shipped
from sgica.features.stage.holding import Held
from sgica.features.stage.standalone import own_frame
from sgica.runs.link import Link
from sgica.runs.presets import PICKED
from sgica.runs.run import Run, run_scenario
from sgica.runs.scenario import Scenario
from sgica.theory.alignment import alignments
from sgica.theory.overlap import overlap_set, overlaps, shared_sources
from sgica.wording import counted, listing, number

SECONDS = 60
CHECK = "check"  # the last scene, which is about the visitor's own matrix

_WRITTEN = shipped("features/guarantees/proof.toml")
SCENE_NAMES = tuple(scene["name"] for scene in _WRITTEN["scene"])


@cache
def proof_record() -> Record:
    """What the player is given. It is the same for every visitor."""
    clean = run_scenario(example.CLEAN_START, SECONDS)
    shown = evidence(clean)
    frame = own_frame(Held(clean, None), Link(example.CLEAN_START))
    frame["trials"] = []  # No scene tries other values of c and ε.
    exhibits = {
        "proof": drawn_exhibit("proof", [frame], evidence=shown),
        CHECK: exhibit(CHECK, {}),
    }
    scenes = filled(_WRITTEN["scene"], quoted_facts(shown))
    return player_record(_WRITTEN["title"], scenes, exhibits, parameter="proof")


def evidence(clean: Run) -> Record:
    """All that the pictures show. web/evidence.js describes each field."""
    A, crowded = example.CLEAN_START.true_mixing(), example.CROWDED.true_mixing()
    fooled, repaired, sampled = (
        run_scenario(scenario, SECONDS)
        for scenario in (example.BAD_START, example.REPAIRED, example.SAMPLED)
    )
    worst = worst_clean_pair(crowded, example.WIDE_CONE)
    return _overlaps(A) | {
        "planes": {
            "line": _plane(strays_at(crowded, worst.pair, worst.source, 0)),
            "cone": _plane(worst),
            "contaminated": _plane(strays_at(A, CONTAMINATED_PAIR, SOURCE, 0)),
        },
        "random": [_condition_of(example.SPARSE), _condition_of(example.DENSE)],
        "attempts": {
            "clean": _first_attempt(clean),
            "contaminated": _first_attempt(fooled),
            "sampled": _first_attempt(sampled),
        },
        "endings": {"paper": _ending(fooled), "half": _ending(repaired)},
    }


def _overlaps(A: Matrix) -> Record:
    support, shared = np.flatnonzero(A[:, SOURCE]), shared_sources(A != 0)
    # One row of each other source stands for all of its own rows, which are alike.
    others = [np.setdiff1d(np.flatnonzero(column), support)[0] for column in A.T[1:]]

    def spoilt_by(i: int) -> list[int]:
        """C_{j,i}, and the row's own copy if that is spoilt too."""
        return [k for k in support.tolist() if shared[i, k] > (A[i, SOURCE] != 0)]

    return {
        "source": SOURCE,
        "support": support.tolist(),
        "rows": [*support.tolist(), *map(int, others)],
        "overlapSets": [overlap_set(A, SOURCE, i).tolist() for i in range(len(A))],
        "spoilers": [{"row": i, "copies": spoilt_by(i)} for i in (*CLEAN_PAIR, ROW)],
        "m": int(overlaps(A).m[SOURCE]),
        "h": alignments(A, [0]).clean.h[0],
    }


def _plane(strays: Strays) -> Record:
    return {name: np.asarray(value).tolist() for name, value in strays._asdict().items()}


def _condition_of(scenario: Scenario) -> Record:
    A = scenario.true_mixing()
    terms, h = overlaps(A), alignments(A, [0]).clean.h[0]
    return {
        "title": f"θ = {number(scenario.theta)}",
        "sizes": terms.size.tolist(),
        "needs": (terms.size - terms.room + h).tolist(),
        "holds": terms.holds(h).tolist(),
    }


def _first_attempt(run: Run) -> Record:
    attempt = run.trace.attempts[0]
    estimated, verified = attempt.find(ColumnEstimated), attempt.find(ColumnVerified)
    assert estimated is not None and estimated.column is not None and verified is not None
    support = np.arange(len(example.FIRST_COLUMN))
    return {
        "pair": attempt.pair,
        "column": estimated.column[support].tolist(),
        "block": run.trace.covariance[np.ix_(support, support)].tolist(),
        "before": int(verified.before),
        "after": int(verified.after),
    }


def _ending(run: Run) -> Record:
    assert run.truth is not None
    return {
        "columns": run.result.mixing.T.tolist(),
        "right": (run.truth.score.estimate_error < 1e-6).tolist(),
        "d": run.truth.distance,
    }


def quoted_facts(shown: Record) -> dict[str, object]:
    size, m, attempts = len(shown["support"]), shown["m"], shown["attempts"]
    planes, (i1, i2), fooled = shown["planes"], CLEAN_PAIR, attempts["contaminated"]
    (other,) = np.flatnonzero(example.CLEAN_START.true_mixing()[ROW]).tolist()
    right, sparse = shown["endings"]["paper"]["right"], shown["random"][0]["title"]
    picked = PICKED["The overlap condition holds"]
    return {
        "j": SOURCE,
        "size": size,
        "i": ROW,
        "i1": i1,
        "i2": i2,
        "other": other,
        "overlap": listing(shown["overlapSets"][ROW]),
        "m": m,
        "on_a_line": len(planes["line"]["crowd"]),
        "in_a_cone": len(planes["cone"]["crowd"]),
        "random_rows": number(example.SPARSE.r),
        "picked": f"The seed at {sparse} was {picked[0].lower()}{picked[1:]}",
        "n": f"{example.SAMPLED.n:,.0f}",
        "h": shown["h"],
        "printed_h": len(planes["contaminated"]["crowd"]),
        "before": fooled["before"],
        "after_clean": attempts["clean"]["after"],
        "after_bad": fooled["after"],
        "bad_pair": CONTAMINATED_PAIR,
        "excess": number(abs(fooled["column"][i1] / example.FIRST_COLUMN[i1]), 2),
        "wrong_columns": counted(right.count(False), "wrong column"),
    }

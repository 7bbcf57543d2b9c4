"""Be the algorithm: each hint against what the solver then does, in games played at random."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from sgica import Move
from sgica.events import SetChosen
from sgica.features.game.position import position
from sgica.features.game.text import hint, question, standings
from sgica.runs.scenario import Scenario
from sgica.wording import counted
from tests.runs.small_runs import Plain, least_nonzero, random_scenario, run_of


def play(scenario, rng, turns=5):
    """Yield each position of a game, with its scenario and run."""
    for _ in range(turns):
        run = run_of(scenario)
        now = position(run, scenario.moves)
        if now.decision == "none":
            return
        yield scenario, run, now
        if now.decision == "pair":
            open_entries = np.triu(np.abs(run.trace.residual_at(now.step)) >= least_nonzero(run), 1)
            moves = (*scenario.moves, Move(tuple(rng.choice(np.argwhere(open_entries)).tolist())))
        elif now.decision == "cone":
            slope = float(rng.choice(run.trace[now.step].slopes))
            moves = (*scenario.moves[:-1], Move(now.attempt.pair, slope))
        else:
            *earlier, last = scenario.moves
            moves = (*earlier, Move(last.pair, last.slope, bool(rng.integers(2))))
        scenario = replace(scenario, moves=moves)


def near(estimate, a):
    return min(np.linalg.norm(estimate - a), np.linalg.norm(estimate + a)) < 0.1 * np.linalg.norm(a)


def stuck():
    """Four moves that leave one entry, whose K is empty."""
    scenario = Scenario(16, 12, 0.24, 1000, 1.0, 71)
    made = run_of(scenario).trace.attempts[:4]
    moves = tuple(Move(attempt.pair, attempt.find(SetChosen).slope, True) for attempt in made)
    return replace(scenario, moves=moves)


@pytest.mark.parametrize("kind", ["paper", "half"])
def test_a_hint_tells_what_the_algorithm_does_next(kind):
    seen = Counter()
    starts = [random_scenario(kind, seed) for seed in range(12)]
    for start in [*starts, replace(stuck(), test=starts[0].test)]:
        for scenario, run, now in play(start, np.random.default_rng(start.seed)):
            said, made = hint(run, now).sentence, len(scenario.moves)
            if now.decision == "cone":
                plain = Plain(scenario, run, made - 1)
                fullest = max(len(plain.near(slope)) for slope in run.trace[now.step].slopes)
                assert said.endswith(f"with {counted(fullest, 'point')}.")
                assert ("a line" if run.exact else "a cone") in question(run, now)
            elif now.decision == "verdict":
                assert ("would accept" in said) == now.attempt.accepted
                assert ("at most half" in said) == (kind == "half")
            elif accepted := [attempt for attempt in run.trace.attempts[made:] if attempt.accepted]:
                assert said.endswith(f"= {accepted[0].pair}.")
            else:
                assert f"makes {counted(run.result.attempts - made, 'attempt')}," in said
                assert ("Undo" in said) == (made > 0)
            seen[said.partition(":")[0].split()[0]] += 1

            decided = scenario.moves if now.decision == "pair" else scenario.moves[:-1]
            columns = sum(bool(move.accept) for move in decided)
            you = standings(run.without_truth, now, run)[0]
            assert (you.columns, you.attempts) == (
                counted(columns, "column"),
                counted(made, "attempt"),
            )

            estimates = run.trace.mixing_at(now.step).T
            is_near = [
                any(near(column, a) for column in estimates) for a in run.truth.mixing.T if a.any()
            ]
            wrong = columns - sum(is_near)
            assert standings(run, now, run)[0].wrong == (f"{wrong} wrong" if wrong else "")
    assert seen.keys() == {"Take", "The", "From"}

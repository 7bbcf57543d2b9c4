"""Every step of every method: its sentence, its line of pseudocode and its count."""

import numpy as np
import pytest

from sgica import events
from sgica.features.stage.progress import nonzeros_by_step
from sgica.features.stage.pseudocode import line_of, pseudocode
from sgica.features.stage.step_text import step_sentence
from sgica.trace.record import changes
from sgica.wording import counted, percent
from tests.runs.small_runs import RUNS, least_nonzero, nonzeros, runs

# A word of the line that each kind of event must light up.
WORDS = {
    events.RunStarted: ("residual ←", "C ←"),
    events.PairChosen: ("SCIP", "for entries"),
    events.SupportsIntersected: ("K ←",),
    events.ConesCounted: ("count", "vote"),
    events.SetChosen: ("L ←",),
    events.ColumnEstimated: ("â ←",),
    events.ColumnVerified: ("if ",),
    events.Deflated: ("add â",),
    events.Rejected: ("reject",),
    events.AttemptsOmitted: ("reject",),
    events.ColumnRevised: ("revise",),
    events.ColumnWithdrawn: ("withdraw",),
    events.ColumnsRefitted: ("together", "refitted"),
    events.FactorChosen: ("any factor",),
    events.FactorTurned: ("turn Z",),
    events.RunFinished: ("return",),
}


def steps_of(kind, event_kind):
    found = [
        (run, step, event, step_sentence(run, step))
        for _, run in runs(kind)
        for step, event in enumerate(run.trace)
        if isinstance(event, event_kind)
    ]
    assert found
    return found


@pytest.mark.parametrize("kind", RUNS)
def test_every_step_has_a_sentence_a_line_and_a_count(kind):
    for scenario, run in runs(kind):
        lines, counts = pseudocode(run.started), nonzeros_by_step(run.trace)
        least = least_nonzero(run)
        for step, event in enumerate(run.trace):
            sentence, blind = step_sentence(run, step), step_sentence(run.without_truth, step)
            assert sentence.endswith(".") and len(sentence) < 330, sentence
            assert not {"None", "nan", "inf", "∞"} & set(sentence.replace(".", " ").split())
            assert sentence.startswith(blind) and "In truth" not in blind
            ends = isinstance(event, events.Deflated | events.Rejected)
            assert ("In truth" in sentence) == ends

            line = lines[line_of(event, lines)].text
            assert any(word in line for word in WORDS[type(event)]), (line, event)

            if step == 0 or changes(event, scenario.r):
                left = nonzeros(run.trace.residual_at(step), least)
            assert counts[step] == left, (scenario, step)
            if hasattr(event, "nonzeros"):
                assert f" has {counts[step]} nonzero" in sentence


@pytest.mark.parametrize("kind", ["paper", "half", "thresholds"])
def test_the_pseudocode_is_that_of_the_run(kind):
    for scenario, run in runs(kind):
        code = "\n".join(line.text for line in pseudocode(run.started))
        assert ("halves" in code, "sparser" in code) == (kind == "half", kind != "half")
        assert ("cone" in code) == (run.started.epsilon > 0)
        if run.started.nonzeros:
            assert ("≥ c" in code) == (scenario.c is not None or not run.exact or "cone" in code)


@pytest.mark.parametrize("kind", RUNS)
def test_the_last_step_counts_the_whole_run(kind):
    for run, _, _, sentence in steps_of(kind, events.RunFinished):
        omissions = [event for event in run.trace if isinstance(event, events.AttemptsOmitted)]
        made = len(run.trace.attempts) + sum(event.count for event in omissions)
        tally = counted(run.trace.mixing_at(-1).shape[1], "column")
        tally += "" if kind == "rotation" else f" from {counted(made, 'attempt')}"
        assert f", with {tally}. " in sentence

        left = nonzeros(run.trace.residual_at(-1), least_nonzero(run))
        if run.started.method == "paper":
            assert ("No entry off the diagonal reaches c" in sentence) == (left == 0)
        if "in a row" in sentence:
            accepted = [
                attempt.chosen.attempt for attempt in run.trace.attempts if attempt.accepted
            ]
            assert f". {made - 1 - max(accepted, default=-1)} attempts in a row" in sentence
        if "as many columns" in sentence:
            assert run.result.mixing.shape[1] == run.started.nonzeros
        if "but" in sentence and "lone" in sentence:
            assert f"but {left} lone" in sentence


def test_an_omission_counts_the_gap_in_the_attempts():
    for run, step, _, sentence in steps_of("paper", events.AttemptsOmitted):
        numbers = [(attempt.first_step, attempt.chosen.attempt) for attempt in run.trace.attempts]
        before = max(number for first, number in numbers if first < step)
        after = min((n for first, n in numbers if first > step), default=run.result.attempts)
        assert f"leaves out {counted(after - before - 1, 'rejected attempt')} " in sentence


def test_second_thoughts_name_the_columns_that_change():
    changing = events.ColumnRevised | events.ColumnWithdrawn | events.ColumnsRefitted
    kinds = set()
    for run, step, event, sentence in steps_of("refined", changing):
        before, after = run.trace.columns_at(step - 1), run.trace.columns_at(step)
        changed = [k for k in before | after if not np.array_equal(before.get(k), after.get(k))]
        kinds.add(type(event))
        if "joint" in sentence:
            assert set(changed) <= set(event.ids)
            assert f"sets {counted(len(set(event.ids)), 'column')} of" in sentence
            continue
        [key] = changed
        ending = "withdrawn"
        if key in after:
            ending = f"set anew, and reaches {np.count_nonzero(after[key])} rows"
        assert f"number {key} is {ending}" in sentence
        if "more columns than" in sentence:
            assert len(before) > run.result.mixing.shape[1]
    assert len(kinds) == 3


def test_the_factor_is_as_wide_and_as_dense_as_is_said():
    for run, step, event, sentence in steps_of("rotation", events.FactorTurned):
        Z = np.abs(event.levels.astype(float))
        cut = np.sqrt((Z**2).mean()) / 4
        # Each level is rounded, so an entry within one of the cut may be on either side.
        assert (cut + 1 < Z).mean() <= event.density <= (cut - 1 < Z).mean()
        assert f"After {counted(event.turns, 'turn')}, {percent(event.density)} of" in sentence
        assert f"Z gets {counted(Z.shape[1], 'column')}," in step_sentence(run, 1), step


def test_the_eigenvalues_that_stand_clear_are_no_more_than_the_sources():
    for run, _, event, sentence in steps_of("rotation", events.FactorChosen):
        assert ("no count" in sentence) == event.crowded
        assert ("takes no factor" in sentence) == (event.width == 0)
        if not event.crowded:
            above = sum(value > event.bar for value in event.eigenvalues)
            assert sentence.startswith(f"{above} eigenvalue")
            assert above <= run.truth.mixing.shape[1]

"""The sweep files that are shipped for the paper's Figure 1."""

import re
from dataclasses import replace
from statistics import fmean

import pytest

from sgica.features.sweeps.corollary import EXACT, SAMPLED, sections, shipped
from sgica.features.sweeps.notation import SweepText
from sgica.features.sweeps.outcome import run_case
from sgica.features.sweeps.ready_made import READY_MADE
from sgica.features.sweeps.search import is_finished, task_count
from tests.ui.driver import components, open_page, prose

# The second half of the paper's Figure 1: how many samples, n = s^2β, each α needs.
SAMPLES_FOR_EXPONENTS = SweepText(
    ["alpha=0.65,0.7,0.75", "size=250,500,1000"],
    ["test=half"],
    seeds=2,
    methods=["paper"],
    time_limit=120,
    edge="beta=0.4:2",
)


@pytest.mark.parametrize(
    ("name", "design"),
    [(EXACT, READY_MADE["exponents"].sweep_text), (SAMPLED, SAMPLES_FOR_EXPONENTS)],
)
def test_a_file_is_whole_and_its_runs_come_out_the_same_today(name, design):
    sweep, outcomes, damaged = shipped(name)
    assert (sweep, damaged) == (design.sweep(), 0)
    assert all(is_finished(sweep, task, outcomes) for task in range(task_count(sweep)))
    assert not any(outcome.out_of_time for outcome in outcomes.values())
    quick = [outcome for outcome in outcomes.values() if outcome.found and outcome.seconds < 0.5]
    assert len(quick) >= 4
    for outcome in quick[:: len(quick) // 4][:4]:
        again = run_case(outcome.run, sweep.case(outcome.run).scenario, sweep.time_limit)
        assert again.distance == pytest.approx(outcome.distance)
        assert replace(again, seconds=outcome.seconds, distance=outcome.distance) == outcome


def test_the_edges_that_are_named_lie_where_the_share_found_passes_a_half():
    sweep, outcomes, _ = shipped(EXACT)
    said = re.search(
        r"s = ([\d,]+) to ([\d,]+),.* α ≈ ([\d.]+) to ([\d.]+),", sections()[0].sentences
    )
    for s, edge in (said.group(1, 3), said.group(2, 4)):
        shares = {}
        for run, outcome in outcomes.items():
            settings = sweep.settings_at(sweep.place(run)[0])
            if (f"{settings['size']:,}", settings["test"]) == (s, "half"):
                shares.setdefault(settings["alpha"], []).append(outcome.share)
        first = min(alpha for alpha in shares if fmean(shares[alpha]) >= 0.5)
        assert first - 0.05 <= float(edge) <= first + 0.01


def test_the_page_shows_both_halves_with_their_commands():
    app = open_page("experiments", sweep="exponents")
    assert components(app).keys() == {"figure_sparser", "figure_half", "figure_samples"}
    assert "moves the right way, and is still far off" in prose(app)
    assert ["--edge beta" in code.value for code in app.code] == [False, True]

"""The records behind the figures, against exact values."""

import math

import numpy as np
import pytest

from sgica import notebook
from sgica.drawing import matrix, palette, shading
from sgica.drawing.estimate import arranged_estimate, estimate_figure
from sgica.features.stage import attempt_figures
from sgica.features.stage.plane import CONE, TRUTH, plane
from sgica.features.stage.snapshots import snapshots_of
from sgica.features.stage.step_text import step_sentence
from sgica.features.verdict.mechanism import mechanism
from sgica.runs.attempt import attempt_context
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from tests.drawing.pixels import still_cells

RUN = run_scenario(Scenario(), time_limit=60)


def test_zero_is_transparent_and_signs_have_their_colours():
    figure = matrix.values_figure(np.array([[0.0, 2.0, -9.0]]), shading.Scale(2, ""), "", 100)
    zero, positive, negative = still_cells(figure)[0].tolist()
    assert zero[3] == 0
    assert positive == [*palette.rgb(palette.POSITIVE), 255]
    assert negative == [*palette.rgb(palette.NEGATIVE), 255]


def test_the_plane_shows_the_residuals_rows_and_names_each_point():
    context = attempt_context(RUN, 21)
    view = plane(context)
    assert np.array_equal([view.x, view.y], RUN.trace.residual_at(14)[list(context.attempt.pair)])
    ((x, y),), (cone,) = view.shapes[TRUTH][:, 1], view.shapes[CONE]
    low, high = sorted(cone[1:3, 1] / cone[1:3, 0])
    assert low < y / x < high
    assert y / x == pytest.approx(context.true_slopes()[0])
    assert abs(math.log(high / low)) == pytest.approx(2 * RUN.started.epsilon)
    k, sources = attempt_figures.cones_figure(view, 400)["data"][-1]["text"][0].split("<br>")
    assert k == f"k = {context.L[0]}"
    assert str(context.source) in sources


def test_the_estimate_grows_into_the_places_of_the_truth():
    assert np.count_nonzero(arranged_estimate(RUN, 7).any(axis=0)) == 1
    assert np.abs(arranged_estimate(RUN, -1) - RUN.truth.mixing).max() == RUN.truth.distance


@pytest.mark.parametrize("seed", range(4))
def test_a_column_has_the_sign_of_its_source_at_every_step(seed):
    run = run_scenario(Scenario(40, 25, 0.13, seed=seed, method="refined"), 60)
    A = run.truth.mixing
    for step in range(0, len(run.trace), 5):
        shown = arranged_estimate(run, step)[:, :25]
        assert ((shown * A).sum(axis=0) >= 0).all()
    assert ((arranged_estimate(run, -1)[:, :25] * A).sum(axis=0) > 0).sum() >= 15


def test_the_colour_bar_shows_the_colours_that_the_cells_have():
    figure = matrix.values_figure(np.array([[-8, -2, 0, 2, 8]]), shading.Scale(8, "ratio"), "", 200)
    marker = figure["data"][-1]["marker"]
    assert marker["colorbar"]["title"]["text"] == "ratio"
    assert marker["colorbar"]["ticktext"] == ["≤ −8", "0", "≥ 8"]
    for place, cell in zip((0, 0.375, 0.5, 0.625, 1), still_cells(figure)[0], strict=True):
        *colour, opacity = map(float, dict(marker["colorscale"])[place][5:-1].split(","))
        assert [*colour, round(255 * opacity)] == cell.tolist()


def test_a_tall_matrix_is_no_sliver_and_a_square_one_keeps_square_cells():
    assert estimate_figure(RUN, -1, 400)["layout"]["meta"]["aspect"] == pytest.approx(2.5)
    square = matrix.values_figure(np.eye(60), shading.Scale(1, ""), "", 400)
    assert square["layout"]["yaxis"]["scaleratio"] == 1


@pytest.mark.parametrize(("r", "seed"), [(60, 0), (60, 1), (60, 2), (220, 0)])
def test_a_dense_factor_turns_into_a_in_its_order_and_signs(r, seed):
    run = run_scenario(Scenario(r, 6, 0.4, math.inf, seed=seed, method="rotation"), 60)
    view, A = snapshots_of(run), run.truth.mixing[:200]
    assert view.note == ("only the first 200 rows" if r > 200 else "")
    assert not view.picture(1)[1].any()
    first, last = (view.picture(step)[1] for step in view.steps[[0, -1]])
    assert np.abs(first - A).max() > 0.5
    np.testing.assert_allclose(last, A, atol=0.2)
    np.testing.assert_allclose(view.picture(len(run.trace) - 1)[1], A, atol=1e-6)
    assert view.densities[-1] == pytest.approx(view.goal, abs=0.02)
    assert snapshots_of(run.without_truth).truth is None is snapshots_of(run.without_truth).goal


def test_a_cropped_picture_counts_the_columns_that_its_caption_and_verdict_do():
    run = run_scenario(Scenario(300, 300, 0.1, 10**4, seed=0, method="rotation"), 60)
    view, last = snapshots_of(run), len(run.trace) - 1
    returned = run.result.mixing.shape[1]
    title, cells = view.picture(last)
    assert cells.shape[1] == 200 < returned
    assert title == f"Â: {returned} columns"
    assert view.note == "only the first 200 rows, and at most 200 columns"
    assert f"with {returned} columns" in step_sentence(run, last)
    assert f"ended at {returned} columns" in mechanism(run, run.truth)["text"]


def test_the_notebook_draws_a_rotation_and_says_that_it_has_no_cones():
    run = run_scenario(Scenario(40, 5, 0.4, method="rotation"), 60)
    assert notebook.estimate(run.trace, 2).layout.annotations[0].text == "Z, after 0 turns"
    assert notebook.estimate(run.trace).layout.annotations[0].text == "Â: 5 columns"
    assert list(notebook.progress(run.trace, 4).data[1].y) == [
        event.density for event in run.trace[2:5]
    ]
    for picture in (notebook.cones, notebook.sets, notebook.column):
        with pytest.raises(ValueError, match="rotation method has no cones"):
            picture(run.trace)


@pytest.mark.parametrize("shape", [(7, 3), (60, 0)])
def test_the_notebook_names_a_truth_of_the_wrong_shape(shape):
    with pytest.raises(ValueError, match="truth must have 60 rows and a column"):
        notebook.estimate(RUN.trace, truth=np.ones(shape))

"""The records behind the figures, against exact values; and every step of a run, drawn."""

import base64
import io
import math

import numpy as np
import pytest
from PIL import Image

from sgica.figures import cones, matrix
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from sgica.runs.scene import scene_at
from sgica.views import palette, ratios, shading, subtraction
from sgica.views.estimate import arranged_estimate
from sgica.views.plane import CONE, TRUTH, plane

RUN = run_scenario(Scenario(), time_limit=60)


def test_zero_is_transparent_and_signs_have_their_colours():
    figure = matrix.values_figure(np.array([[0.0, 2.0, -9.0]]), shading.Scale(2, ""), "", 100)
    png = base64.b64decode(figure["data"][0]["source"].split(",")[1])
    zero, positive, negative = np.array(Image.open(io.BytesIO(png)).convert("RGBA"))[0].tolist()
    assert zero[3] == 0
    assert positive == [*palette.rgb(palette.POSITIVE), 255]
    assert negative == [*palette.rgb(palette.NEGATIVE), 255]


def test_the_plane_shows_the_residuals_rows_and_names_each_point():
    scene = scene_at(RUN, 21)
    view = plane(scene)
    assert np.array_equal([view.x, view.y], RUN.trace.residual_at(14)[list(scene.attempt.pair)])
    ((x, y),), (cone,) = view.shapes[TRUTH][:, 1], view.shapes[CONE]
    low, high = sorted(cone[1:3, 1] / cone[1:3, 0])
    assert low < y / x < high
    assert y / x == pytest.approx(scene.true_slopes()[0])
    assert abs(math.log(high / low)) == pytest.approx(2 * RUN.started.epsilon)
    k, sources = cones.cones_figure(view, 400)["data"][-1]["text"][0].split("<br>")
    assert k == f"k = {scene.L[0]}"
    assert str(scene.source) in sources


def test_clean_ratios_are_the_true_value_and_contaminated_ones_are_not():
    scene = scene_at(run_scenario(Scenario(n=math.inf), 60), 1)
    views = [ratios.ratios(scene, row) for row in range(60)]
    for view in views:
        assert np.array_equal(~np.isclose(view.table[view.row], view.true_value), view.spoiled)
        assert np.median(view.table[view.row]) == pytest.approx(view.direction[view.row])
    assert any(view.spoiled.any() for view in views)


def test_a_subtraction_shows_only_what_is_known_by_its_step():
    assert subtraction.subtraction(RUN, 4).removed is None
    assert subtraction.subtraction(RUN, 5).fate == ", if accepted"
    assert subtraction.subtraction(RUN, 14).fate == ", refused"
    np.testing.assert_allclose(subtraction.subtraction(RUN, 7).after, RUN.trace.residual_at(7))


def test_the_estimate_grows_into_the_places_of_the_truth():
    assert np.count_nonzero(arranged_estimate(RUN, 7).any(axis=0)) == 1
    assert np.abs(arranged_estimate(RUN, -1) - RUN.truth.mixing).max() == RUN.truth.distance

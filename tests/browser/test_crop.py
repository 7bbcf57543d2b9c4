"""Home's pictures, without the sensors that hear no source."""

import numpy as np
from playwright.sync_api import expect

from sgica.drawing.shading import block_order
from sgica.runs.link import scenario_query
from sgica.runs.scenario import OPENING
from tests.browser.harness import cell_of, workbench


def label_of(page, picture):
    return page.locator(f'[data-picture="{picture}"] canvas').get_attribute("aria-label")


def test_pointing_at_a_cropped_picture_names_the_sensor_that_is_drawn_there(page, address):
    A = OPENING.true_mixing()
    heard = [i for i in block_order(A != 0) if A[i].any()]
    page.goto(address)
    workbench(page)
    assert label_of(page, "covariance").endswith("21 sensors that hear no source: 27 by 27")
    reading = page.locator(".reading")
    for place in (1, 13, 26):
        i = heard[place]
        j = np.flatnonzero(A[i])[0]
        page.mouse.move(*cell_of(page, "truth", place, j))
        expect(reading).to_contain_text(f"Sensor {i} hears source {j}")
        page.mouse.move(*cell_of(page, "covariance", place, 0))
        expect(reading).to_contain_text(f"Sensors {i} and {heard[0]} share")
        page.mouse.move(*cell_of(page, "error", place, j))
        expect(reading).to_contain_text(f"Row {i}, column {j}")


def test_rows_in_their_own_order_all_stay(page, address):
    page.goto(f"{address}/?{scenario_query(OPENING)}&reorder=0")
    workbench(page)
    assert label_of(page, "covariance").endswith("covariance: 48 by 48")

"""Be the algorithm, by mouse, keyboard and finger."""

import re
from dataclasses import replace

import numpy as np
from playwright.sync_api import expect

from sgica.features.game.levels import dealt
from sgica.runs.link import link_from, scenario_query
from sgica.runs.scenario import WORKED_EXAMPLE
from tests.browser.harness import go_to, stage, stage_cell

WORKED = scenario_query(replace(WORKED_EXAMPLE, moves=()))


def asks_for(page, decision):
    expect(page.locator(".sgica-stage")).to_have_attribute("data-decision", decision)
    expect(stage(page)).not_to_have_attribute("data-moving", "")


def button(page, name):
    return page.locator(".sgica-stage").get_by_role("button", name=name)


def test_a_double_click_is_one_move_and_back_undoes_one(page, address):
    page.goto(f"{address}/play?{WORKED}")
    asks_for(page, "pair")
    page.mouse.dblclick(*stage_cell(page, 7, 4, 15))
    asks_for(page, "cone")
    assert "moves=7%2C4&" in page.url
    page.locator('[data-point="6"]').click()
    button(page, "Choose this line").dblclick(delay=150)
    asks_for(page, "verdict")
    assert "moves=7%2C4%2C0.5&" in page.url
    for decision in ("cone", "pair"):
        page.go_back()
        asks_for(page, decision)
    assert "moves" not in page.url


def test_a_new_game_is_won_in_present_and_the_focus_follows_the_moves(page, address):
    page.goto(f"{address}/cones?moves=33,39&cone=2")
    stage(page)
    go_to(page, "Be the algorithm")
    expect(page.get_by_label("Score")).to_contain_text("You0 of 2 right0 attempts")
    asks_for(page, "pair")
    button(page, "Present").click()
    button(page, "New game").click()
    button(page, "Easy").click()
    expect(page).to_have_url(re.compile("level=easy&deal="))
    matrix = page.locator('[data-matrix="covariance"]')
    deal = link_from(page.url).view.deal
    A = dealt("easy", deal).true_mixing()
    for j, after in enumerate(["pair", "none"]):
        asks_for(page, "pair")
        button(page, "Hint").click()
        i, k = map(int, re.findall(r"\d+", page.locator(".game-told").inner_text())[-2:])
        assert A[i] @ A[k], deal
        page.mouse.click(*stage_cell(page, i, k, 9))
        asks_for(page, "cone")
        button(page, "Hint").click()
        button(page, "Choose this line").press("Enter")
        expect(button(page, "Accept â")).to_be_focused()
        page.keyboard.press("Enter")
        asks_for(page, after)
        expect(page.get_by_label("Score")).to_contain_text(f"You{j + 1} of 2 right")
        expect(matrix if after == "pair" else button(page, "New game")).to_be_focused()
    expect(page.locator(".presenting [data-caption]")).to_contain_text("You win!")


def test_on_a_phone_cells_can_be_hit_and_only_a_confirmed_nonzero_counts(browser, address):
    page = browser.new_page(viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True)
    page.goto(f"{address}/play?level=hard")
    asks_for(page, "pair")
    assert page.locator('[data-matrix="covariance"]').bounding_box()["height"] >= 16 * 15
    for part in (page.get_by_label("Score"), button(page, "Hint")):
        expect(part).to_be_in_viewport(ratio=1)
    A = dealt("hard", 0).true_mixing()
    above = np.triu(A @ A.T, 1)
    i, k = np.argwhere((above[:, :-1] != 0) & (above[:, 1:] != 0))[0].tolist()
    zero = np.argwhere(A @ A.T == 0)[0].tolist()
    for cell in (zero, zero, (i, k)):
        page.touchscreen.tap(*stage_cell(page, *cell, 15))
    # This lands on the next cell, though it is nearer than a small cell would ask.
    beside = stage_cell(page, i, k + 0.6, 15)
    page.touchscreen.tap(*beside)
    expect(page.locator("[data-readout]")).to_contain_text(f"({i}, {k + 1})")
    assert "plays" not in page.url
    page.touchscreen.tap(*beside)
    expect(page).to_have_url(re.compile(f"plays={i}%2C{k + 1}&"))
    page.close()

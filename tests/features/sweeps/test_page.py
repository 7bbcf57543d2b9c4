"""The Experiments page."""

import json
import re
import time
from functools import partial
from pathlib import Path

from sgica.features.sweeps.panel import SweepState
from sgica.ui.jobs import BACKGROUND, CORES, Job
from sgica.ui.scheduler import scheduler
from tests.ui.driver import (
    checked,
    components,
    edit_field,
    form_field,
    link_value,
    open_page,
    press,
    prose,
    upload,
)


def until_it_ends(app):
    deadline = time.monotonic() + 120
    while app.session_state["session"].features[SweepState].running and time.monotonic() < deadline:
        time.sleep(0.3)
        checked(app.run())
    return app


def test_the_page_opens_on_the_edge_of_the_visitors_own_setting():
    app = until_it_ends(open_page("experiments", r=20, s=3, theta=0.3, n="inf"))
    assert "With s = 3, the paper's method finds half of the columns up to θ ≈" in prose(app)
    star = json.loads(components(app)["edge_0"]["figure"])["data"][-1]
    assert (star["x"], star["y"]) == ([3], [0.3])
    until_it_ends(edit_field(app, "Find the edge in", "s"))
    assert link_value(app, "axes") == "theta,s"
    assert re.search(r"With θ = 0.3, the paper's method .* up to s ≈ \d", prose(app))
    assert "r = 20" in prose(app)


def test_a_released_link_opens_its_sweep_which_runs_by_itself_and_a_run_opens():
    app = until_it_ends(open_page("experiments", method="paper"))
    assert len(app.selectbox(key="listed_run").options) == 36
    checked(app.selectbox(key="listed_run").set_value(17).run())
    assert [link_value(app, name) for name in ("s", "seed", "method")] == ["8", "1", "refined"]


def test_stopping_keeps_what_is_done():
    app = open_page("experiments", sweep="phase")
    while "runs, about" not in app.get("progress")[0].proto.text:
        time.sleep(0.2)
        checked(app.run())
    press(app, "Stop")
    assert len(app.selectbox(key="listed_run").options) > 0
    assert any(button.label.startswith("Run the other") for button in app.button)


def test_a_ready_made_sweep_shows_a_first_run_while_long_work_holds_its_queue():
    long_work = [Job(object(), partial(time.sleep, 60), BACKGROUND) for _ in range(CORES)]
    with scheduler.wanting(long_work, 0) as (held, *_):
        app = open_page("experiments", sweep="error")
        while not app.get("progress")[0].proto.text.startswith("1 of 126 runs"):
            assert not held.future.done()
            checked(app.run())
        press(app, "Stop")


def test_a_sweep_of_ones_own_waits_for_its_button():
    app = open_page("experiments", sweep="sources")
    edit_field(app, "Values of s", "3")
    app = open_page("experiments", design=link_value(app, "design"))  # as after a reload
    assert not app.session_state["session"].features[SweepState].running
    assert len(until_it_ends(press(app, "Run 6 runs")).selectbox(key="listed_run").options) == 6


def test_a_sweep_too_large_is_refused_with_its_command():
    app = open_page("experiments", sweep="sources")
    edit_field(app, "Seeds", "99")
    assert "1,188 runs" in app.warning[0].value
    assert app.code[0].value.startswith("sgica sweep --vary s=2,4,8,16,32,64 --set r=60")


def test_a_sweep_file_opens_and_a_damaged_one_says_why():
    content = (Path(__file__).parent / "sweep_v1.jsonl").read_bytes()
    app = upload(open_page("experiments"), "a.jsonl", content)
    assert "holds 4 of 4 runs" in prose(app)
    assert form_field(app, "Values of s")["value"] == "2, 4"
    edit_field(app, "Values of s", "1,000, 2,000")
    assert link_value(app, "design").startswith("s=1000,2000|r=40;theta=0.25")
    assert "not a sweep file" in upload(open_page("experiments"), "a.jsonl", b"{").error[0].value


def test_a_sweep_file_of_any_size_is_answered_without_unrolling_it():
    content = (Path(__file__).parent / "sweep_v1.jsonl").read_bytes()
    many_seeds = content.replace(b'"seeds": 1', b'"seeds": 250000') + b'{"run": 7, "sta'
    app = upload(open_page("experiments"), "a.jsonl", many_seeds)
    assert "holds 4 of 1,000,000 runs" in prose(app)
    assert "1 damaged line" in app.warning[0].value
    many_cells = content.replace(b"s=2,4", b"s=" + b",".join(b"%d" % s for s in range(1, 10_002)))
    assert "001 cells" in upload(open_page("experiments"), "a.jsonl", many_cells).error[0].value

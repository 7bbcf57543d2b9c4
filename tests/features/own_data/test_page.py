import codecs
import json
import re

import numpy as np
import pandas as pd
import pytest

from benchmarks.scales import items
from sgica.io import limits
from sgica.io.examples import planted_example
from sgica.runs.run import run_scenario
from sgica.runs.saved import run_to_bytes
from sgica.runs.scenario import Scenario
from sgica.ui import waiting
from sgica.ui.text import literal
from sgica.workers import Caps
from tests.io.files import LABELS, answers, cells, draw, text
from tests.io.test_damage import crashing_mat
from tests.test_artefacts import shares
from tests.ui.driver import (
    address,
    check_of,
    checked,
    components,
    gesture,
    link_value,
    open_page,
    pictures,
    press,
    prose,
    setting,
    upload,
)

VIEWS = ["home", "covariance", "cones", "l_sets", "deflation"]


def start_from(source):
    return checked(open_page("your_data").radio(key="data").set_value(source).run())


def field(app, label):
    return next(field for field in [*app.text_input, *app.number_input] if field.label == label)


def visit(app, page):
    return gesture(app, page=page)


@pytest.mark.parametrize("method", ["refined", "paper"])
def test_the_example_runs_and_shows_in_every_view_with_its_labels(method):
    app = press(open_page("your_data"), "Find the sources")
    assert "The fit is sparse" in app.success[0].value
    assert "refined method answered, chosen by auto. Â has 3 sources" in prose(app)
    checked(app.selectbox(key="method").set_value(method).run())
    for page in VIEWS:
        shown = pictures(visit(app, page))
        assert "truth" not in shown
        assert page == "home" or not shown["stage"]["run"]["truth"]
        assert any(room in str(shown) for room in ("lounge", "kitchen", "bedroom"))
    assert "true A" in check_of(gesture(app, page="guarantees", proof="check"))["summary"]
    visit(app, "your_data").session_state["picture"] = True
    assert "own_estimate" in components(checked(app.run()))


def test_a_link_holds_none_of_the_data_and_says_so():
    app = press(open_page("your_data"), "Find the sources")
    query = {name: link_value(app, name) for name in address(app)}
    assert query.keys() == {"own", "data", "r", "s", "theta", "n", "noise", "seed", "method", "v"}
    other = open_page("covariance", **query)
    assert "the data is not included" in other.warning[0].value
    assert "lounge" not in str(components(other)) + prose(other)


def test_the_real_data_set_has_its_credit():
    app = start_from("real")
    assert "Alpaydin" in app.caption[0].value
    assert "1,797" in prose(app)


def test_a_covariance_that_is_not_sparse_is_no_finding():
    rows = text(cells(0.4 + np.kron(np.eye(2), 0.3 + 0.3 * np.eye(4)), spec=".1f"), " ")
    app = checked(start_from("paste").text_area[0].set_value(rows).run())
    assert "not sparse" in press(app, "Find the sources").warning[0].value
    assert "not sparse" in visit(app, "cones").warning[0].value


def test_a_refusal_names_the_place():
    app = upload(start_from("file"), "a.csv", b"a,b\n1,2\n3,inf\n5,7\n")
    assert "At line 3, column “b”, “inf” is infinite" in app.error[0].value.replace("\\", "")


def test_a_file_that_crashes_its_library_is_refused_and_the_next_is_read():
    app = upload(start_from("file"), "a.mat", crashing_mat())
    assert re.search("probably damaged|not a readable MATLAB", app.error[0].value)
    assert "2 variables" in prose(upload(app, "a.csv", b"2,1\n1,2\n"))


def test_a_file_that_is_not_small_after_all_gets_a_second_try_under_the_full_caps(monkeypatch):
    monkeypatch.setattr(waiting, "SMALL_FILE", Caps(0.01))
    content = text(cells(draw(5000), LABELS)).encode()
    assert "5,000 samples" in prose(upload(start_from("file"), "a.csv", content))
    monkeypatch.setattr(limits, "READING", Caps(60, memory=10**6))
    assert "more than 1 MB of memory" in upload(start_from("file"), "b", content).error[0].value


def test_codes_for_missing_values_take_one_click():
    X = answers(400)
    X[:10, 0], X[10:20, 1] = 98, 99
    app = upload(start_from("file"), "a.csv", text(cells(X, LABELS)).encode())
    press(app, "Treat 98 and 99 as missing")
    assert not app.error
    assert field(app, "Missing values").value == "98; 99"
    assert "380 of 400 remain" in " ".join(caption.value for caption in app.caption)


def test_a_column_of_counts_takes_one_click_and_doubts_reach_the_page():
    X = items(2, 6, 3000, 0, loading=0.9)[0] > np.tile(np.linspace(-1.5, 1.5, 6), 2)
    table = pd.DataFrame(X + 0).add_prefix("q").value_counts().rename("f").reset_index()
    app = upload(start_from("file"), "a.csv", table.to_csv(index=False).encode())
    press(app, "Weigh the rows by “f”")
    assert field(app, "Weights").value == "f"
    assert "add up to 3,000" in " ".join(caption.value for caption in app.caption)
    assert "unequal difficulty" in press(app, "Find the sources").warning[0].value


def test_a_scale_of_two_items_is_named_on_the_page():
    table = pd.DataFrame(items(3, 5, 1000, 0)[0][:, :12]).add_prefix("q")
    app = upload(start_from("file"), "a.csv", table.to_csv(index=False).encode())
    assert "“q10” and “q11”. Two items" in prose(press(app, "Find the sources"))


def test_a_warning_stands_above_the_result():
    X = draw(200)
    X[50] *= 10
    app = upload(start_from("file"), "a.csv", text(cells(X, LABELS)).encode())
    assert "line 52 lies far" in press(app, "Find the sources").warning[0].value


def test_the_download_tells_excel_its_encoding(monkeypatch):
    offered = []
    monkeypatch.setattr(
        "streamlit.download_button", lambda _, data, *__, **___: offered.append(data)
    )
    content = planted_example().text.replace("lounge", "Größe").encode()
    press(upload(start_from("file"), "a.csv", content), "Find the sources")
    assert offered[0]().startswith(codecs.BOM_UTF8 + b"variable,")
    assert offered[1]().startswith(codecs.BOM_UTF8 + b"variable,")
    assert all("\nGröße," in content().decode() for content in offered)


def test_the_number_of_sources_can_be_given_before_the_run_and_changed_after_it():
    app = open_page("your_data")
    assert "The eigenvalues suggest 3 sources" in prose(app)
    field(app, "Number of sources").set_value(2)
    press(app, "Find the sources")
    assert "Â has 2 " in prose(app)
    assert "**Doubt:** The residual is larger" in app.warning[0].value
    assert link_value(app, "n_sources") == "2"
    checked(field(app, "Number of sources").set_value(None).run())
    assert "Â has 3 sources" in prose(app)
    assert "lounge0.9590%" in prose(app)  # 1.5 / √2.5, and its square


def test_a_saved_trace_keeps_its_doubts():
    run = run_scenario(Scenario(method="refined", n_sources=2), 60)
    app = upload(start_from("trace"), "t.jsonl", run_to_bytes(run, None))
    shown = press(app, "Open this trace").warning[0].value
    assert run.result.doubts
    assert all(literal(doubt) in shown for doubt in run.result.doubts)


def test_options_change_the_reading():
    app = checked(field(open_page("your_data"), "Columns").set_value("lounge:hall").run())
    assert "5 variables" in prose(app)


def test_the_options_for_one_file_are_not_applied_to_the_next():
    app = upload(start_from("file"), "a.csv", text(cells(draw(300), LABELS)).encode())
    field(app, "Columns").set_value(f"{LABELS[0]}:{LABELS[2]}")
    field(app, "Number of sources").set_value(1)
    assert "3 variables" in prose(checked(app.run()))
    upload(app, "b.csv", planted_example().text.encode())
    assert "13 variables" in prose(app)
    assert field(app, "Number of sources").value is None
    assert "from 10,000 samples" in prose(
        checked(field(app, "n, samples").set_value("10.000").run())
    )


def test_a_reload_says_that_a_file_is_gone_and_brings_an_example_back():
    app = upload(start_from("file"), "a.csv", planted_example().text.encode())
    reloaded = open_page("your_data", **address(press(app, "Find the sources")))
    assert "bring it again" in reloaded.info[0].value
    assert "lounge" not in prose(reloaded)
    example = press(open_page("your_data"), "Find the sources")
    assert "Â has 3 sources" in prose(open_page("your_data", **address(example)))


def test_labels_stay_text():
    content = planted_example().text.replace("lounge", "<b>x</b>").replace("study", "$x$")
    app = press(upload(start_from("file"), "**a**.csv", content.encode()), "Find the sources")
    for page in ["your_data", *VIEWS]:
        visit(app, page)
        assert "<b>x</b>" not in " ".join(element.proto.body for element in app.get("html"))
        for chart in components(app).values():
            figure = json.loads(chart["figure"])
            figure["layout"].pop("meta", None)  # shown as text, never as markup
            assert "<b>x</b>" not in str(figure)
            assert "$x$" not in str(figure)


@pytest.mark.parametrize("method", ["refined", "paper"])
def test_a_saved_trace_opens_with_its_truth(method):
    scenario = Scenario(seed=7, method=method)
    run = run_scenario(scenario, 60)
    app = upload(start_from("trace"), "t.jsonl", run_to_bytes(run, scenario))
    press(app, "Open this trace")
    assert "truth" in pictures(visit(app, "home"))
    [opened] = app.session_state["session"].own_data.runs.values()
    assert (len(opened.trace), opened.truth.distance) == (len(run.trace), run.truth.distance)


def test_a_damaged_trace_names_the_cause():
    content = run_to_bytes(run_scenario(Scenario(), 60), None)
    later = re.sub(rb'"version": ?\d+', b'"version": 99', content, count=1)
    assert "version 99" in upload(start_from("trace"), "t.jsonl", later).error[0].value
    assert "line" in upload(start_from("trace"), "t.jsonl", content[:-400]).error[0].value


def test_the_simulation_is_as_it_was_left():
    app = press(visit(open_page(seed=9, r=70), "your_data"), "Find the sources")
    gesture(app, **setting(visit(app, "home"), "Back to simulations")["values"])
    assert app.session_state["session"].link.scenario == Scenario(r=70, seed=9)


def test_a_trace_offered_as_a_file_opens():
    run = run_scenario(Scenario(r=20, s=2, theta=0.4), None)
    app = upload(start_from("file"), "t.jsonl", run_to_bytes(run, None))
    assert f"A trace of {len(run.trace)} steps" in prose(press(app, "Open this trace"))


def test_shares_of_a_constant_are_no_finding():
    app = upload(start_from("file"), "shares.csv", text(cells(shares(0))).encode())
    warning, verdict = press(app, "Find the sources").warning
    assert "add to a constant" in warning.value and "not a finding" in verdict.value

"""The scenario's controls, behind one button in the header. web/settings.js builds them."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from sgica.drawing.bundle import asset
from sgica.runs.labels import ENTRY_NAMES, LAW_NAMES, PARAMETER_NAMES, changed_settings
from sgica.runs.link import SCENARIO, Link
from sgica.runs.presets import PICKED, PRESETS
from sgica.runs.scenario import DECIDED_BY_SIGNALS, OPENING, Scenario
from sgica.solvers.methods import METHOD_NAMES, METHODS
from sgica.theory.overlap import expected_density
from sgica.ui import state
from sgica.ui.components import Widget, mount
from sgica.ui.session import OwnData, session
from sgica.wording import counted, listing, number, percent

Control: TypeAlias = dict[str, Any]

SIZES = ("r", "s", "theta", "n")
SETTINGS = Widget("settings", "ui/web/settings.js", css=asset("ui/web/settings.css"))


def problem_settings() -> None:
    """For a page that runs its own methods on the scenario's problem."""
    scenario = state.link().scenario
    controls = [*_presets(scenario), *_problem(scenario, SIZES), _departures(scenario)]
    _menu([*controls, *_consequences(scenario)], SIZES, method="paper")


def setting_for_sweeps() -> None:
    """For a page that draws many random matrices like the scenario's, each on a seed of its own."""
    scenario = state.link().scenario
    fields = [control for control in _problem(scenario, SIZES) if control.get("name") != "seed"]
    rare = _rare_settings(scenario, simulated=True)
    _menu([*_presets(scenario), *fields, *_method(scenario), rare], SIZES)


def signal_settings() -> None:
    """For a page whose signals decide n and the sources' law."""
    scenario, sizes = state.link().with_values(**DECIDED_BY_SIGNALS).scenario, SIZES[:-1]
    controls = [*_problem(scenario, sizes), *_method(scenario)]
    controls += [_rare_settings(scenario, simulated=False), *_consequences(scenario)]
    _menu(controls, sizes, **DECIDED_BY_SIGNALS)


def run_settings(*, with_sizes: bool) -> None:
    """A page with sliders of its own does without r, s, θ and n."""
    scenario, own, sizes = state.link().scenario, state.own_data(), SIZES if with_sizes else ()
    controls = [*_own_data(own)] if own else [*_presets(scenario), *_problem(scenario, sizes)]
    controls += _method(scenario)
    if own is None or own.problem:
        about = "Overlay what only a simulation knows: A, its supports and the true slopes."
        controls.append(_switch("truth", "Show the truth", about, on="1", off="0"))
    controls.append(_rare_settings(scenario, simulated=own is None))
    if own is None:
        controls += [_departures(scenario), *_consequences(scenario)]
    if scenario.moves:
        label = f"Forget {counted(len(scenario.moves), 'picked pair')}"
        controls.append(_button(label, {"moves": None}))
    _menu(controls, sizes)


def _menu(controls: list[Control], sizes: Collection[str], **unused: Any) -> None:
    """Its button names whatever is out of sight and off its default.

    `unused` gives the defaults of the settings that this page ignores.
    """
    link = state.link()
    changed = changed_settings(link.with_values(**unused), sizes)
    if changed and not link.view.own:
        in_view = () if sizes else (*SIZES, "mixing")
        defaults = {name: text for name, text in _values(OPENING).items() if name not in in_view}
        controls.append(_note(f"Off their defaults: {listing(changed, most=len(changed))}."))
        controls.append(_button("Reset these", defaults | {"truth": None}))
    label = f"Settings: {listing(changed, most=3)}" if changed else "Settings"
    mount(SETTINGS, {"label": label, "controls": controls})


def _method(scenario: Scenario) -> Iterator[Control]:
    yield {"kind": "radios", "name": "method", "label": "Method", "options": dict(METHOD_NAMES)}
    if METHODS[scenario.method].has_papers_test:
        about = (
            "The paper accepts a column that leaves its block any sparser. This stricter test, "
            "which is not the paper's, asks that at most half of the block's nonzeros remain."
        )
        yield _switch("test", "The half test", about, on="half", off="sparser")


def _own_data(own: OwnData) -> Iterator[Control]:
    yield _note(
        f"Your data, {own.name}: {counted(len(own.covariance), 'variable')}. "
        "Only you can see it. A link to this page does not include it."
    )
    yield _button("Back to simulations", _values(session().simulation) | {"own": None})


def _presets(scenario: Scenario) -> Iterator[Control]:
    presets = {name: _values(preset) for name, preset in PRESETS.items()}
    yield {"kind": "presets", "label": "Preset", "presets": presets}
    for name, picked in PICKED.items():
        if PRESETS[name] == scenario:
            yield _note(picked)


def _problem(scenario: Scenario, sizes: Iterable[str]) -> Iterator[Control]:
    drawn = scenario.mixing is not None
    if drawn:
        yield {"kind": "random", "label": "Back to a random A", "values": _values(OPENING)}
    for name in sizes:
        yield _field(name, disabled=drawn and name != "n")
    yield _field("noise")
    yield _field("seed", counter=True)


def _consequences(scenario: Scenario) -> Iterator[Control]:
    """These are the means of a random A."""
    r, s, theta = scenario.r, scenario.s, scenario.theta
    rows = [
        ("rθ", number(r * theta), "nonzeros a column"),
        ("sθ²", number(s * theta**2, 2), "sources a pair shares"),
        ("θ√s", number(theta * s**0.5, 2), "should be far below 1"),
        (
            "AAᵀ" if scenario.correlations.names else "Σ",
            percent(expected_density(s, theta)),
            "nonzero, expected",
        ),
    ]
    if not scenario.mixing:
        yield {"kind": "facts", "label": "", "rows": rows}


def _rare_settings(scenario: Scenario, *, simulated: bool) -> Control:
    unused = not METHODS[scenario.method].runs_scip
    controls = [
        _note(
            "Only the paper's method takes c and ε."
            if unused
            else "Leave c and ε empty to have them follow from n."
        ),
        *(_field(name, placeholder="automatic", disabled=unused) for name in ("c", "epsilon")),
    ]
    if simulated:
        about = (
            "A new sensor then adds a row, a new source a column, and a larger θ only entries. "
            "Otherwise every change draws a new A."
        )
        controls += [
            {"kind": "menu", "name": "sources", "label": "Sources", "options": LAW_NAMES},
            _switch("draw", "Keep A as r, s and θ change", about, on="nested", off="plain"),
        ]
    label = "Thresholds, sources and the random A" if simulated else "Thresholds c and ε"
    return {"kind": "fold", "label": label, "controls": controls}


def _departures(scenario: Scenario) -> Control:
    label = PARAMETER_NAMES["entries"]
    entries = {"kind": "menu", "name": "entries", "label": label, "options": ENTRY_NAMES}
    controls = [
        _note(
            "The paper assumes Gaussian nonzeros, and no correlation between any two sources, or "
            "between the noise of neighbouring sensors."
        ),
        *([entries] if scenario.mixing is None else []),
        _field("source_correlation"),
        _field("noise_correlation"),
    ]
    return {"kind": "fold", "label": "Break the model", "controls": controls}


def _field(name: str, **more: Any) -> Control:
    label = PARAMETER_NAMES.get(name, name.capitalize())
    return {"kind": "field", "name": name, "label": label, **more}


def _switch(name: str, label: str, about: str, *, on: str, off: str) -> Control:
    return {"kind": "switch", "name": name, "label": label, "about": about, "on": on, "off": off}


def _button(label: str, values: Mapping[str, str | None]) -> Control:
    return {"kind": "button", "label": label, "values": values}


def _note(words: str) -> Control:
    return {"kind": "note", "label": words}


def _values(scenario: Scenario) -> dict[str, str | None]:
    link = Link(scenario)
    return {name: link.text(name) or None for name in SCENARIO}

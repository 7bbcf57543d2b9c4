"""The fields of a sweep. They show the link's sweep, and each edit is one gesture."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from sgica.features.sweeps.notation import (
    BASE,
    SweepText,
    as_text,
    read_design,
    typed_item,
    write_design,
    written,
)
from sgica.features.sweeps.ready_made import READY_MADE
from sgica.features.sweeps.sweep import EXPONENTS, SETTINGS, Sweep
from sgica.runs.labels import LAW_NAMES, PARAMETER_NAMES
from sgica.solvers.methods import METHOD_NAMES
from sgica.ui import state, text
from sgica.ui.session import remembered, watched

NOTHING = "nothing"
_SUGGESTED = {
    "r": "40,80,160",
    "s": "4,8,16,32",
    "theta": "0.05,0.1,0.2",
    "n": "1e3,1e5,1e7",
    "noise": "0,0.5,1,2",
    "c": "0.03,0.1,0.3",
    "epsilon": "0.03,0.1,0.3",
    "sources": ",".join(LAW_NAMES),
    "alpha": "0.5,0.7,0.9",
    "beta": "0.5,1,1.5",
}


@dataclass
class Draft:
    """Fields that make no sweep yet, and so cannot go into the link."""

    fields: SweepText | None = None
    made_from: tuple[str, str | None] | None = None  # the link's sweep and design


def sweep_in_form() -> Sweep:
    """If the fields make no sweep, a ValueError says why."""
    return _sweep_of(_fields())


def _fields() -> SweepText:
    view, draft = state.link().view, remembered(Draft)
    if draft.fields and draft.made_from == (view.sweep, view.design):
        return draft.fields
    draft.fields = None
    ready = READY_MADE[view.sweep].sweep_text
    fields = as_text(read_design(view.design) if view.design else ready.sweep())
    # With a space after each comma, a list reads back the same however its numbers are written.
    return replace(fields, vary=[item.replace(",", ", ") for item in fields.vary])


def _sweep_of(fields: SweepText) -> Sweep:
    vary = [typed_item(item, several=True) for item in fields.vary]
    return replace(fields, vary=vary, fixed=list(map(typed_item, fields.fixed))).sweep()


def _edit(edited: Callable[[SweepText, Any], SweepText], value: Any) -> None:
    view, draft = state.link().view, remembered(Draft)
    draft.fields, draft.made_from = edited(_fields(), value), (view.sweep, view.design)
    try:
        sweep = _sweep_of(draft.fields)
    except ValueError:
        return  # The page says why, and the fields keep what was typed.
    draft.fields = None
    unchanged = sweep == READY_MADE[view.sweep].sweep_text.sweep()
    state.change(design=None if unchanged else write_design(sweep))


def _key(name: str, value: Any, edited: Callable[[SweepText, Any], SweepText]) -> str:
    return watched(f"sweep {name}", value, partial(_edit, edited))


def _with_varied(place: int, fields: SweepText, name: str) -> SweepText:
    item = [] if name == NOTHING else [f"{name}={_SUGGESTED[name]}"]
    return replace(fields, vary=[*fields.vary[:place], *item, *fields.vary[place + 1 :]])


def _with_values(place: int, fields: SweepText, values: str) -> SweepText:
    vary = [
        f"{item.partition('=')[0]}={values}" if index == place else item
        for index, item in enumerate(fields.vary)
    ]
    return replace(fields, vary=vary)


def _with_fixed(name: str, fields: SweepText, value: str) -> SweepText:
    others = [item for item in fields.fixed if not item.startswith(f"{name}=")]
    is_automatic = not value.strip() and getattr(BASE, name) is None
    return replace(fields, fixed=others if is_automatic else [*others, f"{name}={value}"])


def _with_method(method: str, fields: SweepText, wanted: bool) -> SweepText:
    others = [other for other in fields.methods if other != method]
    return replace(fields, methods=[*others, method] if wanted else others)


def sweep_form() -> None:
    fields = _fields()
    for place, label in enumerate(("Vary", "And vary")):
        varied, _, values = [*fields.vary, NOTHING][place].partition("=")
        left, right = st.columns(2, gap="xsmall")
        left.selectbox(
            text.literal(label),
            [*([NOTHING] if place else []), *SETTINGS, *EXPONENTS],
            format_func=lambda option: PARAMETER_NAMES.get(option, option),
            key=_key(label, varied, partial(_with_varied, place)),
        )
        if varied != NOTHING:
            right.text_input(
                "over", key=_key(f"over {place}", values, partial(_with_values, place))
            )

    taken = {EXPONENTS.get(each, each) for each in (item.partition("=")[0] for item in fields.vary)}
    fixed = {name: written(getattr(BASE, name)) for name in SETTINGS}
    fixed |= {name: value for name, _, value in (item.partition("=") for item in fields.fixed)}
    with st.container(horizontal=True, gap="xsmall"):
        for name in (each for each in SETTINGS if each not in {*taken, "sources"}):
            st.text_input(
                text.literal(PARAMETER_NAMES[name].partition(",")[0]),
                placeholder="auto" if getattr(BASE, name) is None else None,
                width=72,
                key=_key(name, fixed[name], partial(_with_fixed, name)),
            )
    left, right = st.columns(2, gap="xsmall")
    seeds = _key("seeds", fields.seeds, lambda fields, seeds: replace(fields, seeds=seeds))
    left.number_input("Seeds", 1, 10**6, key=seeds)
    if "sources" not in taken:
        law = _key("sources", fixed["sources"], partial(_with_fixed, "sources"))
        right.selectbox("Sources", LAW_NAMES, format_func=LAW_NAMES.__getitem__, key=law)
    for method, label in METHOD_NAMES.items():
        key = _key(method, method in fields.methods, partial(_with_method, method))
        st.checkbox(text.literal(label), key=key)

"""The controls of a sweep: its axes, and the rest. Each edit is one gesture."""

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
from sgica.features.sweeps.own_map import METHOD, OWN_SCALES, SCALES, Axes, axes_of, with_axes
from sgica.features.sweeps.sweep import CHOICES, SETTINGS, Axis, Sweep, varied_settings
from sgica.features.sweeps.text import symbol_of
from sgica.runs.labels import PARAMETER_NAMES, value_name
from sgica.solvers.methods import METHOD_NAMES
from sgica.ui import state, text
from sgica.ui.session import remembered, watched


@dataclass
class Draft:
    """Fields that make no sweep yet, and so cannot go into the link."""

    fields: SweepText | None = None
    made_from: tuple[Sweep, str | None] | None = None  # the starting sweep, and the design


class Form:
    """The link's design is what the visitor has made of the `start`."""

    def __init__(self, start: Sweep) -> None:
        self.start = start

    @property
    def fields(self) -> SweepText:
        design, draft = state.link().view.design, remembered(Draft)
        if draft.fields and draft.made_from == (self.start, design):
            return draft.fields
        draft.fields = None
        fields = as_text(read_design(design) if design else self.start)
        # With a space after each comma, a list reads back the same however it is written.
        return replace(fields, vary=[item.replace(",", ", ") for item in fields.vary])

    def sweep(self) -> Sweep:
        """If the fields make no sweep, a ValueError says why."""
        fields = self.fields
        vary = [typed_item(item, several=True) for item in fields.vary]
        edge = fields.edge and typed_item(fields.edge)
        fixed = list(map(typed_item, fields.fixed))
        return replace(fields, vary=vary, fixed=fixed, edge=edge).sweep()

    def key(self, name: str, value: Any, edited: Callable[[SweepText, Any], SweepText]) -> str:
        """Ties a control to the fields."""

        def apply(new: Any) -> None:
            self._edit(edited(self.fields, new))

        is_typed = isinstance(value, str) and name not in (*CHOICES, *Axes._fields)
        return watched(f"sweep {name}", value, apply, is_typed=is_typed)

    def _edit(self, fields: SweepText) -> None:
        draft = remembered(Draft)
        draft.fields, draft.made_from = fields, (self.start, state.link().view.design)
        try:
            sweep = self.sweep()
        except ValueError:
            return  # The page says why, and the fields keep what was typed.
        draft.fields = None
        state.change(design=None if sweep == self.start else write_design(sweep))


def own_axes() -> Axes:
    text = state.link().view.axes
    return Axes(*text.split(",")) if text else Axes()


def axis_menus(form: Form, *, of_own_map: bool) -> None:
    """The own map's axes have a parameter to themselves, so that it goes on following Settings."""
    axes = own_axes() if of_own_map else axes_of(form.fields)
    scales = OWN_SCALES if of_own_map else SCALES
    is_search = bool(form.fields.edge)
    menus = {
        "up": ("Find the edge in", scales) if is_search else ("Up", ("", *scales, *CHOICES)),
        "across": ("Across", scales if is_search else (*scales, *CHOICES)),
        "panels": ("A panel for each", ("", *scales, *CHOICES, *[METHOD] * of_own_map)),
    }

    def choose_own(role: str, name: str) -> None:
        chosen = own_axes().with_axis(role, name)
        if not {chosen.across, chosen.up} <= {*OWN_SCALES}:
            spare = next(each for each in OWN_SCALES if each not in chosen)
            chosen = chosen._replace(**{"up" if chosen.across in OWN_SCALES else "across": spare})
        state.change(axes=None if chosen == Axes() else ",".join(filter(None, chosen)))

    def edited(role: str, fields: SweepText, name: str) -> SweepText:
        chosen = axes_of(fields).with_axis(role, name)
        return with_axes(
            fields, chosen if chosen.up in SCALES or not is_search else axes, form.start.base
        )

    for role, (label, options) in menus.items():
        chosen = getattr(axes, role)
        if of_own_map:
            key = watched(f"own {role}", chosen, partial(choose_own, role))
        else:
            key = form.key(role, chosen, partial(edited, role))
        st.selectbox(
            text.literal(label),
            dict.fromkeys([*options, chosen]),
            format_func=lambda name: PARAMETER_NAMES.get(name, name or "nothing"),
            width=150 if role == "panels" else 170,
            key=key,
        )


def _with_values(place: int, fields: SweepText, values: str) -> SweepText:
    vary = [
        f"{item.partition('=')[0]}={values}" if index == place else item
        for index, item in enumerate(fields.vary)
    ]
    return replace(fields, vary=vary)


def _with_range(fields: SweepText, ends: str) -> SweepText:
    return replace(fields, edge=f"{axes_of(fields).up}={ends}")


def _with_fixed(name: str, fields: SweepText, value: str) -> SweepText:
    others = [item for item in fields.fixed if not item.startswith(f"{name}=")]
    is_automatic = not value.strip() and getattr(BASE, name) is None
    return replace(fields, fixed=others if is_automatic else [*others, f"{name}={value}"])


def _with_method(method: str, fields: SweepText, wanted: bool) -> SweepText:
    others = [other for other in fields.methods if other != method]
    return replace(fields, methods=[*others, method] if wanted else others)


def other_fields(form: Form) -> None:
    fields = form.fields
    with st.container(horizontal=True):
        for place, item in enumerate(fields.vary):
            name, _, values = item.partition("=")
            key = form.key(f"over {place}", values, partial(_with_values, place))
            st.text_input(text.literal(f"Values of {symbol_of(name)}"), key=key)
        if fields.edge:
            name, _, ends = fields.edge.partition("=")
            key = form.key("range", ends, _with_range)
            st.text_input(text.literal(f"Search {symbol_of(name)} from : to"), key=key)
    with st.container(horizontal=True):
        _fixed_fields(form)
        seeds = form.key("seeds", fields.seeds, lambda fields, seeds: replace(fields, seeds=seeds))
        st.number_input("Seeds", 1, 10**6, width=130, key=seeds)
    with st.container(horizontal=True):
        for method, label in METHOD_NAMES.items():
            key = form.key(method, method in fields.methods, partial(_with_method, method))
            st.checkbox(text.literal(label), key=key)


def _fixed_fields(form: Form) -> None:
    fields = form.fields
    taken = varied_settings(Axis(name, ()) for name in axes_of(fields))
    fixed = {name: written(getattr(BASE, name)) for name in SETTINGS}
    fixed |= {name: value for name, _, value in (item.partition("=") for item in fields.fixed)}
    for name in (each for each in SETTINGS if each not in taken):
        key = form.key(name, fixed[name], partial(_with_fixed, name))
        if name in CHOICES:
            label = PARAMETER_NAMES[name]
            st.selectbox(
                text.literal(label), CHOICES[name], format_func=value_name, width=210, key=key
            )
        else:
            hint = "automatic" if getattr(BASE, name) is None else None
            st.text_input(text.literal(symbol_of(name)), placeholder=hint, width=130, key=key)

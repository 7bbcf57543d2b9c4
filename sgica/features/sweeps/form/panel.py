"""The controls of a sweep: its axes, and the rest. Each edit is one gesture."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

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
from sgica.runs.labels import PARAMETER_NAMES, symbol_of, value_name
from sgica.solvers.methods import METHOD_NAMES
from sgica.ui import state
from sgica.ui.form import Field, show_form
from sgica.ui.session import remembered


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

    def editor(self, edited: Callable[[SweepText, Any], SweepText]) -> Callable[[Any], None]:
        """Each edit applies to the fields as the edits before it have left them."""
        return lambda value: self._edit(edited(self.fields, value))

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


def axis_menus(form: Form, *, of_own_map: bool) -> Iterator[Field]:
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
        edit = partial(choose_own, role) if of_own_map else form.editor(partial(edited, role))
        names = {name: PARAMETER_NAMES.get(name, name or "nothing") for name in [*options, chosen]}
        yield Field(label, chosen, edit, names)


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


def _with_seeds(fields: SweepText, seeds: str) -> SweepText:
    """Text that is no whole number counts as no seeds, which the sweep refuses by name."""
    return replace(fields, seeds=int(seeds) if re.fullmatch(r"\s*\d{1,9}\s*", seeds) else 0)


def other_fields(form: Form) -> None:
    fields = form.fields
    seeds = Field("Seeds", str(fields.seeds), form.editor(_with_seeds))
    methods = [
        Field(label, method in fields.methods, form.editor(partial(_with_method, method)))
        for method, label in METHOD_NAMES.items()
    ]
    show_form("sweep fields", list(_varied_fields(form)), [*_fixed_fields(form), seeds], methods)


def _varied_fields(form: Form) -> Iterator[Field]:
    fields = form.fields
    for place, item in enumerate(fields.vary):
        name, _, values = item.partition("=")
        edit = form.editor(partial(_with_values, place))
        yield Field(f"Values of {symbol_of(name)}", values, edit)
    if fields.edge:
        name, _, ends = fields.edge.partition("=")
        yield Field(f"Search {symbol_of(name)} from : to", ends, form.editor(_with_range))


def _fixed_fields(form: Form) -> Iterator[Field]:
    fields = form.fields
    taken = varied_settings(Axis(name, ()) for name in axes_of(fields))
    fixed = {name: written(getattr(BASE, name)) for name in SETTINGS}
    fixed |= {name: value for name, _, value in (item.partition("=") for item in fields.fixed)}
    for name in (each for each in SETTINGS if each not in taken):
        edit = form.editor(partial(_with_fixed, name))
        if name in CHOICES:
            options = {choice: value_name(choice) for choice in CHOICES[name]}
            yield Field(PARAMETER_NAMES[name], fixed[name], edit, options)
        else:
            hint = "automatic" if getattr(BASE, name) is None else ""
            yield Field(symbol_of(name), fixed[name], edit, placeholder=hint)

"""The sidebar of the Experiments page: a ready-made sweep, to be changed at will."""

from typing import Any

import streamlit as st

from sgica.features.sweeps.notation import BASE, Spelling, spell, written
from sgica.features.sweeps.sweep import EXPONENTS, SETTINGS, Sweep
from sgica.runs.labels import LAW_NAMES, METHOD_NAMES, PARAMETER_NAMES
from sgica.ui import text


def sweep_form(name: str, sweep: Sweep) -> Spelling:
    """The fields start from `sweep`. Each `name` keeps its own edits."""
    start = spell(sweep)

    def kept(field: str) -> dict[str, Any]:
        return {"key": f"sweep {name} {field}", "persist_state": "session"}

    vary = []
    for place, label in enumerate(("Vary", "And vary")):
        options = [*SETTINGS, *EXPONENTS] if place == 0 else ["nothing", *SETTINGS, *EXPONENTS]
        given, _, values = [*start.vary, "nothing"][place].partition("=")
        left, right = st.columns(2, gap="xsmall")
        varied = left.selectbox(
            text.literal(label),
            options,
            options.index(given),
            lambda option: PARAMETER_NAMES.get(option, option),
            **kept(label),
        )
        if varied != "nothing":
            suggested = values if varied == given else _SUGGESTED[varied]
            vary.append(f"{varied}={right.text_input('over', suggested, **kept(label + varied))}")

    taken = {EXPONENTS.get(each, each) for each in (item.partition("=")[0] for item in vary)}
    fixed = []
    with st.container(horizontal=True, gap="xsmall"):
        for setting in (each for each in SETTINGS if each not in {*taken, "sources"}):
            value = st.text_input(
                text.literal(PARAMETER_NAMES[setting].partition(",")[0]),
                written(getattr(sweep.base, setting)),
                placeholder="auto" if getattr(BASE, setting) is None else None,
                width=72,
                **kept(setting),
            )
            if value.strip() or getattr(BASE, setting):
                fixed.append(f"{setting}={value}")
    left, right = st.columns(2, gap="xsmall")
    seeds = left.number_input("Seeds", 1, 1000, start.seeds, **kept("seeds"))
    if "sources" not in taken:
        law = right.selectbox(
            "Sources",
            LAW_NAMES,
            list(LAW_NAMES).index(sweep.base.sources),
            LAW_NAMES.__getitem__,
            **kept("sources"),
        )
        fixed.append(f"sources={law}")
    methods = [
        method
        for method, label in METHOD_NAMES.items()
        if st.checkbox(text.literal(label), method in start.methods, **kept(method))
    ]
    return Spelling(vary, fixed, seeds, methods, start.time_limit)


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

"""What a host hands to `Workbench.show`, in the app or on a page without a server."""

from functools import cache
from typing import Any

from sgica.caches import WeakCache
from sgica.runs.link import Link
from sgica.runs.run import Run
from sgica.views import palette
from sgica.views.drawing import drawing_view
from sgica.views.frame import frame
from sgica.views.shading import Scale
from sgica.views.sliders import CURVE_SEEDS, slider_note, sliders
from sgica.widgets.bundle import asset

_frames = WeakCache(15 * 10**6)


def workbench_scene(run: Run, link: Link) -> dict[str, Any]:
    """`run` is the run of `link`. The frames along its sliders come later: see views/ahead.py."""
    run = run if link.view.truth else run.blind
    at, simulated = link.scenario, not link.view.own
    return {
        "frame": _frames.get(run, lambda: frame(run, link, detailed=True)),
        "shades": _shades(),
        "sliders": sliders(at) if simulated else [],
        "seeds": CURVE_SEEDS if simulated and run.truth else 0,
        "note": slider_note(at) if simulated else "",
        "drawing": drawing_view(run, link) if simulated and run.truth else None,
        "hidden": "" if run.truth else _why_no_truth(link),
    }


@cache
def workbench_css() -> str:
    tones = {"found": palette.CLEAN, "missed": palette.CONTAMINATED, "spurious": palette.L}
    tones |= {"uncounted": palette.MUTED, "overlap": palette.I1}
    variables = " ".join(f"--{name}: {colour};" for name, colour in tones.items())
    sheets = asset("verdict/verdict.css"), asset("workbench/workbench.css")
    return "\n".join([f".sgica-workbench {{ {variables} }}", *sheets])


@cache
def _shades() -> dict[str, Any]:
    """The part of a scale that all pictures share."""
    scale = Scale(1, "").for_browser()
    return {"colours": scale["colours"], "ramp": scale["ramp"]}


def _why_no_truth(link: Link) -> str:
    if link.view.truth:
        return "This is your own data, so there is no true A to show."
    return "A is hidden, as it is from the solver. “Show the truth” reveals it."

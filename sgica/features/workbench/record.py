"""What the workbench is given, in the app or on a page without a server."""

from functools import cache
from typing import Any

from sgica.caches import WeakCache
from sgica.drawing import palette
from sgica.drawing.bundle import asset
from sgica.drawing.shading import SHARING_OPACITY, Scale, sharing_colours
from sgica.features.stage.prefetch import Prefetch, links_along
from sgica.features.verdict.text import verdict_css
from sgica.features.workbench.challenges import drawing_view
from sgica.features.workbench.frame import detailed_frame, frame
from sgica.runs.link import Link
from sgica.runs.run import Run, run_scenario
from sgica.runs.sliders import CURVE_SEEDS, slider_note, sliders

_frames = WeakCache(15 * 10**6)


def workbench_record(run: Run, link: Link) -> dict[str, Any]:
    """`run` is the run of `link`. Its "frame" is JSON. The others come later: see `plan_for`."""
    run = run if link.view.truth else run.without_truth
    scenario, simulated = link.scenario, not link.view.own
    return {
        "frame": run.prepared.get(detailed_frame)
        or _frames.get(run, lambda: detailed_frame(run, link)),
        "shades": _shades(),
        "sliders": sliders(scenario) if simulated else [],
        "seeds": CURVE_SEEDS if simulated and run.truth else 0,
        "note": slider_note(scenario) if simulated else "",
        "drawing": drawing_view(run, link) if simulated and run.truth else None,
        "hidden": "" if run.truth else _why_no_truth(link),
    }


def plan_for(link: Link, *, curves: bool = True) -> Prefetch:
    """With the truth hidden there are no curves, since they would give it away."""
    return Prefetch(links_along(link), _frame_at, curves=curves and link.view.truth)


def _frame_at(link: Link, seconds: float) -> dict[str, Any]:
    return frame(run_scenario(link.scenario, seconds), link)


@cache
def workbench_css() -> str:
    tones = {"found": "good", "missed": "bad", "spurious": "bad", "uncounted": "K", "overlap": "i1"}
    variables = " ".join(f"--{name}: {palette.css_tone(tone)};" for name, tone in tones.items())
    clean = palette.translucent(palette.CLEAN, max(SHARING_OPACITY[1]))
    fills = f"--clean: {clean}; --contaminated: {palette.CONTAMINATED};"
    sheets = verdict_css(), asset("features/workbench/web/workbench.css")
    return "\n".join([f".sgica-workbench {{ {variables} {fills} }}", *sheets])


@cache
def _shades() -> dict[str, Any]:
    """The part of a scale that all pictures share."""
    scale = Scale(1, "").for_browser()
    return {"colours": scale["colours"], "ramp": scale["ramp"], "sharing": sharing_colours()}


def _why_no_truth(link: Link) -> str:
    if link.view.truth:
        return "This is your own data, so there is no true A to show."
    return "A is hidden, as it is from the solver. “Show the truth”, under Settings, reveals it."

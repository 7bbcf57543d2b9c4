"""The computed caption of a sweep."""

from sgica.sweeps.notation import fixed_settings
from sgica.sweeps.summary import Cells, Measure, fitted_slope
from sgica.sweeps.sweep import Sweep
from sgica.views.names import PARAMETER_NAMES, value_name
from sgica.wording import counted, listing, number


def sweep_caption(sweep: Sweep, measure: Measure, by_method: dict[str, Cells]) -> str:
    fixed = [
        f"{PARAMETER_NAMES[name].partition(',')[0]} = {value_name(value)}"
        for name, value in fixed_settings(sweep).items()
        if name != "sources"
    ]
    every = [cell for cells in by_method.values() for cell in cells.values()]
    partly = "up to " * any(len(cell.values) < sweep.seeds for cell in every)
    average = "mean" if measure.is_share else "median"
    centre = f"the {average} of {partly}{counted(sweep.seeds, 'seed')}"
    sentences = [f"{listing(fixed, most=8)}."]
    if len(sweep.axes) == 1:
        sentences.append(f"Lines are {centre}, bands their range. Click a mark to open that run.")
    else:
        sentences.append(f"A cell is {centre}, darker for more. Click it to open its middle run.")
    if not measure.is_share:
        slopes = {method: fitted_slope(sweep, cells) for method, cells in by_method.items()}
        fitted = [f"{number(it, 2)} ({method})" for method, it in slopes.items() if it is not None]
        beside = ", beside the theorem's −½" * (
            (sweep.axes[0].name, measure.field) == ("n", "distance")
        )
        sentences += [f"Fitted slope: {listing(fitted)}{beside}."] * bool(fitted)
    if late := sum(len(cell.out_of_time) for cell in every):
        mark = "an hourglass" if len(sweep.axes) == 1 else "*"
        sentences.append(
            f"{counted(late, 'run')} hit the {sweep.time_limit:g} s budget: marked with {mark}, "
            "and not counted as failures."
        )
    if empty := sum(len(cell.empty) for cell in every):
        sentences.append(f"{counted(empty, 'run')} had no identifiable column to find.")
    return " ".join(sentences)

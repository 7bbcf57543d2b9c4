"""A short Python script that reproduces a scenario's run."""

import math
from pathlib import Path

from sgica.runs.run import Run
from sgica.runs.scenario import Scenario
from sgica.solvers.methods import METHODS
from sgica.wording import PAPER


def reproducing_script(scenario: Scenario, run: Run) -> str:
    n = 'float("inf")' if scenario.n == math.inf else str(int(scenario.n))
    warning = ""
    if run.result.status == "out_of_time":
        warning = "# The explorer cut this run short at its time budget. Here it goes further.\n"
    return f"""# After {PAPER}.
import sgica
{_own_steps(scenario)}
{warning}n = {n}
{_problem(scenario)}
result = sgica.recover({", ".join(_solver_arguments(scenario))})

print(f"{{result.status}}: {{result.mixing.shape[1]}} columns in {{result.attempts}} attempts")
print(f"d = {{sgica.distance(result.mixing, problem.mixing):.3g}}")
"""


def _own_steps(scenario: Scenario) -> str:
    method = METHODS[scenario.method]
    if not method.file:
        return ""
    given = ", ".join(f'{name}=own["{name}"]' for name in method.replaced)
    return f"""import runpy

own = runpy.run_path({Path(method.file).name!r})  # Run this script in that file's folder.
steps = own["steps"] if isinstance(own.get("steps"), sgica.Steps) else sgica.Steps({given})
"""


def _problem(scenario: Scenario) -> str:
    observed = f"n=n, noise={scenario.noise!r}, seed={scenario.seed}"
    if scenario.sources != "gaussian":
        observed += f', sources="{scenario.sources}"'
    for name in ("source_correlation", "noise_correlation"):
        if rho := getattr(scenario, name):
            observed += f", {name}={rho!r}"
    if scenario.mixing is not None:
        rows = "".join(f"    {list(row)},\n" for row in scenario.mixing)
        return f"A = [\n{rows}]\nproblem = sgica.observe(A, {observed})"
    if scenario.entries != "gaussian":
        observed += f', entries="{scenario.entries}"'
    if scenario.draw == "nested":
        observed += ", nested=True"
    sizes = f"r={scenario.r}, s={scenario.s}, theta={scenario.theta!r}"
    return f"problem = sgica.simulate({sizes}, {observed})"


def _solver_arguments(scenario: Scenario) -> list[str]:
    given = [
        f"{name}={value!r}".replace("Move(", "sgica.Move(")
        for name, value in scenario.options().items()
    ]
    return [
        "problem.covariance",
        "n=n",
        'method="paper", steps=steps'
        if METHODS[scenario.method].file
        else f'method="{scenario.method}"',
        f"seed={scenario.solver_seed}",
        *given,
    ]

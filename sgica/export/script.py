"""A short Python script that reproduces a scenario's run."""

import math

from sgica.runs.run import Run
from sgica.runs.scenario import Scenario
from sgica.wording import PAPER


def reproducing_script(scenario: Scenario, run: Run) -> str:
    n = 'float("inf")' if scenario.n == math.inf else str(int(scenario.n))
    warning = ""
    if run.result.status == "out_of_time":
        warning = "# The explorer cut this run short at its time budget. Here it goes further.\n"
    return f"""# After {PAPER}.
import sgica

{warning}n = {n}
{_problem(scenario)}
result = sgica.recover({", ".join(_solver_arguments(scenario))})

print(f"{{result.status}}: {{result.mixing.shape[1]}} columns in {{result.attempts}} attempts")
print(f"d = {{sgica.distance(result.mixing, problem.mixing):.3g}}")
"""


def _problem(at: Scenario) -> str:
    observed = f"n=n, noise={at.noise!r}, seed={at.seed}"
    if at.sources != "gaussian":
        observed += f', sources="{at.sources}"'
    if at.mixing is not None:
        rows = "".join(f"    {list(row)},\n" for row in at.mixing)
        return f"A = [\n{rows}]\nproblem = sgica.observe(A, {observed})"
    if at.draw == "nested":
        observed += ", nested=True"
    return f"problem = sgica.simulate(r={at.r}, s={at.s}, theta={at.theta!r}, {observed})"


def _solver_arguments(at: Scenario) -> list[str]:
    given = [
        f"{name}={value!r}".replace("Move(", "sgica.Move(") for name, value in at.options().items()
    ]
    return ["problem.covariance", "n=n", f'method="{at.method}"', f"seed={at.solver_seed}", *given]

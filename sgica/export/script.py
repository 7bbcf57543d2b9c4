"""A short Python script that reproduces a scenario's run."""

import math

from sgica.runs.run import Run
from sgica.runs.scenario import Scenario


def reproducing_script(scenario: Scenario, run: Run) -> str:
    paper = scenario.method == "paper"
    n = 'float("inf")' if scenario.n == math.inf else str(int(scenario.n))
    problem = [f"r={scenario.r}", f"s={scenario.s}", f"theta={scenario.theta!r}", "n=n"]
    problem += [f"noise={scenario.noise!r}", f"seed={scenario.seed}"]
    problem += [f'sources="{scenario.sources}"'] * (scenario.sources != "gaussian")

    solver = ["problem.covariance", "n=n", f'method="{scenario.method}"', f"seed={scenario.seed}"]
    thresholds = {"c": scenario.c, "epsilon": scenario.epsilon} if paper else {}
    solver += [f"{name}={value!r}" for name, value in thresholds.items() if value is not None]
    if scenario.moves and scenario.method != "rotation":
        moves = [f"sgica.{move!r}" if paper else repr(move.pair) for move in scenario.moves]
        solver.append(f"first_pairs=[{', '.join(moves)}]")

    warning = ""
    if run.result.status == "out_of_time":
        warning = "# The explorer cut this run short at its time budget. Here it goes further.\n"
    return f"""import sgica

{warning}n = {n}
problem = sgica.simulate({", ".join(problem)})
result = sgica.recover({", ".join(solver)})

print(f"{{result.status}}: {{result.mixing.shape[1]}} columns in {{result.attempts}} attempts")
print(f"d = {{sgica.distance(result.mixing, problem.mixing):.3g}}")
"""

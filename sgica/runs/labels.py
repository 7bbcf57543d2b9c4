"""What the options are called on screen."""

import math

from sgica.wording import number

METHOD_NAMES = {
    "paper": "The paper's method",
    "refined": "Refined: this project's own",
    "rotation": "Rotation: for a dense Σ",
    "auto": "Auto: refined or rotation",
}

LAW_NAMES = {
    "gaussian": "Gaussian",
    "laplace": "Laplace",
    "uniform": "Uniform",
    "sign": "±1",
    "dependent": "Dependent",
}

PARAMETER_NAMES = {
    "r": "r, sensors",
    "s": "s, sources",
    "theta": "θ, density of A",
    "n": "n, samples",
    "noise": "σ, noise",
    "c": "c, the smallest nonzero",
    "epsilon": "ε, a cone's half-width",
    "alpha": "α = logₛ(1/θ)",
    "beta": "β = ½ logₛ n",
    "sources": "The sources' law",
}


def value_name(value: float | str) -> str:
    """A setting's value, on an axis or in a caption."""
    if isinstance(value, str):
        return LAW_NAMES[value]
    return "exact" if value == math.inf else number(value, 4)

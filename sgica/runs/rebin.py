"""The same pair on the same residual, given to SCIP again with another c or ε."""

import math
from dataclasses import replace

from sgica.events import Event
from sgica.runs.attempt import Scene
from sgica.solvers.api import scip


def rebin(scene: Scene, c: float | None, epsilon: float | None) -> Scene:
    """None keeps the run's own value. The refined method has nothing to set."""
    if scene.refined or (c is None and epsilon is None):
        return scene
    started = replace(
        scene.started,
        c=scene.started.c if c is None else c,
        epsilon=scene.started.epsilon if epsilon is None else epsilon,
    )
    heard: list[Event] = []
    scip(
        scene.residual,
        scene.attempt.pair,
        math.inf,
        c=started.c,
        epsilon=started.epsilon,
        on_event=heard.append,
    )
    return replace(scene, started=started, attempt=replace(scene.attempt, later=heard[1:]))

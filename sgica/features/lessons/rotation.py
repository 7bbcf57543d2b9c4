"""What rotation.js is given."""

from collections.abc import Sequence
from typing import Any

from sgica.drawing.shading import covariance_scale, mixing_scale
from sgica.features.lessons.facts import Moment


def rotation_record(moments: Sequence[Moment], label: str, captions: list[str]) -> dict[str, Any]:
    """`moments` are the dial's settings, which differ only in their angles."""
    first = moments[0]
    return {
        "label": label,
        "mixing": first.truth.mixing.tolist(),
        "noise": first.run.noise_variance().tolist(),
        "angles": [moment.view.angle for moment in moments],
        "captions": captions,
        "weights": mixing_scale(first.truth.mixing).for_browser(),
        "products": covariance_scale(first.truth.population).for_browser(),
    }

"""What rotation.js is given."""

from collections.abc import Sequence
from typing import Any

from sgica.drawing.shading import covariance_scale, mixing_scale
from sgica.features.lessons.facts import LessonFacts


def rotation_record(
    all_facts: Sequence[LessonFacts], label: str, captions: list[str]
) -> dict[str, Any]:
    """`all_facts` are the dial's settings, which differ only in their angles."""
    first = all_facts[0]
    return {
        "label": label,
        "mixing": first.truth.mixing.tolist(),
        "noise": first.run.noise_variance().tolist(),
        "angles": [facts.view.angle for facts in all_facts],
        "captions": captions,
        "weights": mixing_scale(first.truth.mixing).for_browser(),
        "products": covariance_scale(first.truth.population).for_browser(),
    }

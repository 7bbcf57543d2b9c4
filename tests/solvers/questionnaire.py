"""A model that is only roughly true, as that of a real questionnaire is."""

import numpy as np

import sgica

SCALES, ITEMS_A_SCALE, MINOR_FACTORS = 5, 7, 60


def questionnaire(n, seed):
    """Σ̄, and each item's scale. No loading is zero, and many minor factors lie beneath."""
    rng = np.random.default_rng(seed)
    scales = np.repeat(np.arange(SCALES), ITEMS_A_SCALE)
    r = scales.size
    major = rng.uniform(-0.25, 0.25, (r, SCALES))
    major[np.arange(r), scales] = rng.uniform(0.5, 0.7, r) * rng.choice([-1, 1], r)
    minor = rng.normal(0, 0.06, (r, MINOR_FACTORS))
    return sgica.observe(np.hstack([major, minor]), n, 0.65, seed).covariance, scales

"""A model that is only roughly true, as that of a real questionnaire is."""

import numpy as np

import sgica

SCALES, ITEMS_A_SCALE, MINOR_FACTORS = 5, 12, 60


def questionnaire(n, seed):
    """Σ̄, and each item's scale. No loading is zero, and many minor factors lie beneath."""
    rng = np.random.default_rng(seed)
    scales = np.repeat(np.arange(SCALES), ITEMS_A_SCALE)
    r = scales.size
    major = rng.normal(0, 0.12, (r, SCALES))
    major[np.arange(r), scales] = rng.uniform(0.4, 0.7, r) * rng.choice([-1, 1], r)
    minor = rng.normal(0, 0.045, (r, MINOR_FACTORS))
    return sgica.observe(np.hstack([major, minor]), n, 0.65, seed).covariance, scales

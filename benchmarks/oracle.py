"""A yardstick that no solver can run: least squares, told where A is nonzero."""

import numpy as np

from sgica.arrays import Matrix, Vector

MAX_STEPS = 500  # it starts at the truth, and L-BFGS settles long before


def oracle(covariance: Matrix, truth: Matrix) -> Matrix:
    """Fit AAᵀ to the correlations off the diagonal, on the support of `truth` and starting there.

    Correlations have nearly equal noise, so this is more accurate than fitting the covariances.
    """
    from scipy.optimize import minimize
    from scipy.sparse import csr_array

    units = np.sqrt(covariance.diagonal())
    units = np.where(units > 0, units, 1.0)
    correlations = covariance / np.outer(units, units)
    start = truth / units[:, None]
    rows, columns = np.nonzero(truth)
    if rows.size == 0:
        return truth.copy()
    # Steps in units of each entry's curvature make the problem nearly round.
    curvature = (start**2).sum(axis=0)[columns]
    step_size = 1 / np.sqrt(curvature)

    def moved(steps: Vector) -> Vector:
        values: Vector = start[rows, columns] + step_size * steps
        return values

    def loss(steps: Vector) -> tuple[float, Vector]:
        A = csr_array((moved(steps), (rows, columns)), shape=truth.shape)
        error = (A @ A.T).toarray() - correlations
        np.fill_diagonal(error, 0)
        return float(np.vdot(error, error)) / 4, step_size * (A.T @ error)[columns, rows]

    options = {"maxiter": MAX_STEPS, "ftol": 0, "gtol": 1e-10}
    found = minimize(loss, np.zeros(rows.size), jac=True, method="L-BFGS-B", options=options)
    estimate = np.zeros_like(truth)
    estimate[rows, columns] = moved(found.x) * units[rows]
    return estimate

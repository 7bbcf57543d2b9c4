"""The solvers. They see a covariance matrix and a sample size, never the truth."""

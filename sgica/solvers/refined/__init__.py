"""The refined method: the outline of the paper's, with each fragile step replaced.

It is this project's own, and its constants were fitted to trials. Start reading at `search.py`, and
see docs/refined-method.md for the reasons. The modules share these terms:

  R       the residual: the correlations, less aaᵀ for each column a of Â, with a zero diagonal
  σ       the noise level of one entry of R
  block   the entries of R on a column's support, I × I
  clean   said of an entry of R that holds only noise
  cost    the length of a description of Â and R, in nats (units of natural logarithm)
  price   the part of the cost that one nonzero of Â adds
"""

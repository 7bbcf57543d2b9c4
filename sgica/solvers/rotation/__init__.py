"""The rotation method: every rotation of a factor fits Σ, so look for one that is sparse.

A factor is any matrix F with FFᵀ = Σ − D. The method needs zeros in A, but none in Σ. It is this
project's own, and its constants were fitted to trials. Start reading at `search.py`, and see
docs/rotation-method.md for the reasons.
"""

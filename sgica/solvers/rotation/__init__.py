"""The rotation method: every rotation of a factor fits Σ, so turn until the factor is sparse.

It needs no zeros in Σ. Start reading at `search.py`; docs/rotation-method.md has the reasons.
"""

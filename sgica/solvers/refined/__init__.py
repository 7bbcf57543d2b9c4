"""This project's own method: the paper's skeleton, with each fragile step replaced.

Start reading at `search.py`. docs/refined-method.md explains the stages.
"""

"""The method of Abrahamsen and Rigollet, "Sparse Gaussian ICA" (arXiv 1804.00408).

The numbers of procedures, lines and sections are that paper's. Start reading at `scip.py`.
"""

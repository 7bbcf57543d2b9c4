"""The paper's argument as a chain of claims, each held against the matrix at hand."""

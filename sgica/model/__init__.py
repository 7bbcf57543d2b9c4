"""The statistical model: A, Σ, Σ̄ and the sources' laws."""

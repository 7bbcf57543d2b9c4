"""All that knows the truth: distances, scores and diagnoses."""

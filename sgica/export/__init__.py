"""A run to take away: as an animation, as a script, or as a trace that opens again."""

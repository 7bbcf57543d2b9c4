"""Short lessons and the presets. The texts are data; their numbers are computed."""

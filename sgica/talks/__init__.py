"""A talk: scenes from the other features, with a lecturer's words, played in the player."""

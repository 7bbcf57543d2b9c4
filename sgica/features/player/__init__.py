"""One picture and a sentence or two at a time: for the tour, the lessons, the proof and talks."""

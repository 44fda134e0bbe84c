"""Local search for the fewest collisions under a zone, neighbours or a window."""

"""A shuffled table that meets the constraints, for the other engines to start from."""

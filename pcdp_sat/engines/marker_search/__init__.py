"""Local search for difference systems of sets."""

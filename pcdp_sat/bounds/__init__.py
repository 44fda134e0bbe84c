"""Lower bounds on the index, each with its reason."""

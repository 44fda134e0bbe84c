"""Lower bounds on the index, the collisions and the redundancy, each with its reason."""

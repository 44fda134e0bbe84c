"""Tabu search on the orbits of a symmetry."""

"""Grids of cells, for single sequences and for sets: solving, storing and checking them."""

"""The CNF and CP-SAT models. The pages in the top-level `encodings/` specify them."""

"""Encodings, and the two general solvers that run them. `encodings/` specifies each."""

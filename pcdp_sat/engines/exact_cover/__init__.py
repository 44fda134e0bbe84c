"""Difference matrices by exact cover."""

"""Immutable values. Those that make a mathematical claim are verified as they are created."""

"""Constructions of sets. A family has `offers(n)`: all that it gives for length n."""

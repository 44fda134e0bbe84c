"""Searches that try everything, and so can prove that there is no design."""

"""Putting a table back into the file that it came from.

The readers keep no positions, and need none. The places of the values are proposed here, from the
look of the text, and a proposal counts only if the reader finds in them what is put there.
"""

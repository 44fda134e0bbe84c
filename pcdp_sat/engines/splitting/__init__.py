"""The search that places the blocks two by two, and then splits each pair over GF(2)."""

"""Python, and Sage as far as it is Python. The standard library parses it."""

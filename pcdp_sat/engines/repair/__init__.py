"""The fewest changes that make a table meet the constraints."""

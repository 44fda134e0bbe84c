"""Lists of literal numbers, in the languages whose expressions are not worked out."""

"""Local search in linear memory, for long sequences and for radio constraints."""

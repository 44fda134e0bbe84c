"""`improve`: a better table, which keeps what the old one had."""

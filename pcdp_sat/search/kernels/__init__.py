"""The compiled loops. They use integers only, so every machine gets the same results."""

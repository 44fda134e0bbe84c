"""Local search for sets of sequences, also under symmetries that permute the sequences."""

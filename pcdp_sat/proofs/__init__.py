"""Evidence for a bound that does not rest on the search: DRAT proofs, and a second model."""

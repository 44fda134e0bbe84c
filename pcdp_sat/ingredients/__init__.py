"""Finding difference matrices directly."""

"""Everything that reads `instances/`, the data that comes with the package."""

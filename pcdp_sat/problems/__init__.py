"""The pipeline, and a file for each problem that it solves."""

"""One family of designs a file. `planner.py` asks each what it gives for a length n."""

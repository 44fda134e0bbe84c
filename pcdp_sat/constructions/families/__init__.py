"""One family of designs a file. Each has `plans(n)`: all that it gives for length n."""

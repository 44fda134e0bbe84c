"""The formats that are written, and the one place that writes files."""
